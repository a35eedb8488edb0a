#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "os/output_target.h"

struct stat;

namespace pcl::lodd::detail {

/// A file that is written beside its target, and takes the target's place only when it is whole.
/// A device, a pipe or an open descriptor is written to directly. Throws FileError.
class OutputFile {
 public:
  /// Fails at once if the target cannot be written. An `extension` overrides that of the path.
  explicit OutputFile(const std::string& path, const std::string& extension = "");
  /// Removes the draft unless it was committed.
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  const std::string& path() const { return path_; }
  const OutputTarget& target() const { return target_; }
  /// Names the format to write.
  const std::string& extension() const { return extension_; }
  void write(std::string_view bytes);
  void commit();

  /// For a program's main(): removes the drafts when a signal ends the process, and makes a file
  /// size limit an error and not a signal.
  static void removeDraftsOnSignals();

 private:
  void openStream();
  void openDraft();
  /// These two are for POSIX alone.
  void inheritRights(const struct stat& old);
  void copyOverTarget();
  [[noreturn]] void fail() const;

  std::string path_;
  std::string extension_;
  OutputTarget target_;
  std::filesystem::path draft_;
  int file_ = -1;
  bool replaces_ = false;
  bool has_owner_ = true;
};

/// In lower case, with its dot.
std::string extensionOf(const std::string& path);

}  // namespace pcl::lodd::detail
