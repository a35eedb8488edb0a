#pragma once

#include <pcl/lodd/fill.h>

#include <list>

#include "common/command_line.h"
#include "io/cloud_file.h"

namespace pcl::lodd::app {

/// The --columns flag.
Flag columnsFlag();

/// Reads a cloud with the user's --columns, and prints any warning about it.
detail::Cloud readInput(const std::string& path, const Arguments& arguments);

Result detectIn(const detail::Cloud& cloud, const Options& options);
Filling fillIn(const detail::Cloud& cloud, const std::vector<Loop>& loops,
               const FillOptions& options);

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

/// A bar on standard error, if that is a terminal. It is wiped when it goes out of scope.
class ProgressBar {
 public:
  explicit ProgressBar(std::string label);
  ~ProgressBar();
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;

  void show(double share);

 private:
  std::string label_;
  bool on_terminal_;
  int percent_ = -1;
};

/// Detects with a progress bar.
Result detectWithProgress(const detail::Cloud& cloud, Options options);

}  // namespace pcl::lodd::app
