#pragma once

#include "common/input.h"

namespace pcl::lodd::app {

/// A table whose columns are all coordinates, but for the one that --label-column names.
struct Table {
  explicit Table(const Arguments& arguments);

  detail::Cloud cloud;
  /// Each row's label as a number from 0; empty without --label-column.
  std::vector<int> labels;
};

}  // namespace pcl::lodd::app
