#pragma once

#include <list>
#include <ostream>

#include "common/command_line.h"
#include "io/cloud_file.h"

namespace pcl::lodd::app {

/// Whether two paths lead to one file, which need not exist.
bool sameFile(const std::string& a, const std::string& b);

/// The --floats flag.
Flag floatsFlag();

/// A command's output files. They are opened before the work, and all appear only after it.
class Outputs {
 public:
  explicit Outputs(const Arguments& arguments) : arguments_(arguments) {}

  /// The file that a flag names, or null. With no `extensions`, any will do. A stream whose name
  /// has none of them gets the first.
  detail::OutputFile* open(const std::string& flag, const std::vector<std::string>& extensions);
  /// The same for a cloud. Such a stream gets the format that outputExtensionFor names.
  detail::OutputFile* openCloud(const std::string& flag);
  /// Writes a cloud with the user's --floats, and prints any warning about it.
  void write(detail::Cloud cloud, detail::OutputFile& file) const;
  /// Has commit() take this step before it puts the files in place.
  void commitFirst(std::function<void()> step) { steps_.push_back(std::move(step)); }
  void commit();
  /// Where the summary goes: standard output, unless a file goes there.
  std::ostream& console() const;

 private:
  const Arguments& arguments_;
  std::list<detail::OutputFile> files_;
  std::vector<std::function<void()>> steps_;
};

}  // namespace pcl::lodd::app
