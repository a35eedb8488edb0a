#pragma once

#include <list>

#include "common/command_line.h"
#include "io/cloud_file.h"

namespace pcl::lodd::app {

/// A command's output files. They are opened before the work, and all appear only after it.
class Outputs {
 public:
  explicit Outputs(const Arguments& arguments) : arguments_(arguments) {}

  /// The file that a flag names, or null. With no `extensions`, any will do.
  detail::OutputFile* open(const std::string& flag, const std::vector<std::string>& extensions);
  void commit();

 private:
  const Arguments& arguments_;
  std::list<detail::OutputFile> files_;
};

}  // namespace pcl::lodd::app
