#pragma once

#include "io/cloud/cloud.h"

namespace pcl::lodd::detail {

/// Which columns are the coordinates. Columns are named, or numbered from 1; `last` is the last.
struct ColumnChoice {
  /// A list with commas, or `all`. Empty takes x, y and z, or else a table's first three.
  std::string columns;
  /// A column that `all` leaves out.
  std::string label;
};

/// The column that a user means by a name, a number from 1, or `last`. Throws FormatError.
std::size_t findColumn(const std::vector<std::string>& names, std::string_view wanted);

/// The coordinate columns. With `by_position`, the first three serve where none is named x and y.
std::vector<std::size_t> chooseAxes(const std::vector<std::string>& names,
                                    const ColumnChoice& choice, bool by_position);

}  // namespace pcl::lodd::detail
