#pragma once

#include "io/formats.h"

namespace pcl::lodd::detail {

/// The column that a user means by a name, a number from 1, or `last`. Throws FormatError.
std::size_t findColumn(const std::vector<std::string>& names, std::string_view wanted);

/// The coordinate columns. With `by_position`, the first three serve where none is named x and y.
std::vector<std::size_t> chooseAxes(const std::vector<std::string>& names,
                                    const ColumnChoice& choice, bool by_position);

}  // namespace pcl::lodd::detail
