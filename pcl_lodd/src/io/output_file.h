#pragma once

#include <string>
#include <string_view>

namespace pcl::lodd::detail {

/// A file that is written beside its target, and takes the target's place only when it is whole.
/// Throws FileError.
class OutputFile {
 public:
  /// Fails at once if the target cannot be written.
  explicit OutputFile(const std::string& path);
  /// Removes the draft unless it was committed.
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  const std::string& path() const { return path_; }
  void write(std::string_view bytes);
  void commit();

  /// For a program's main(): removes the drafts when a signal ends the process, and makes a file
  /// size limit an error and not a signal.
  static void removeDraftsOnSignals();

 private:
  [[noreturn]] void fail() const;

  std::string path_;
  std::string target_;
  std::string draft_;
  int file_ = -1;
  bool replaces_ = false;
};

}  // namespace pcl::lodd::detail
