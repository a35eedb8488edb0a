#pragma once

#include <pcl/lodd/options.h>

namespace pcl::lodd::app {

/// Shows a detection's progress on standard error, if that is a terminal, until it is destroyed.
class ProgressBar {
 public:
  ProgressBar() = default;
  ~ProgressBar();
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;

  /// The options, with this bar as their `progress`.
  Options follow(Options options);

 private:
  void show(double share);

  int percent_ = -1;
};

}  // namespace pcl::lodd::app
