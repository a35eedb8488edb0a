// For readers that know only LAS 1.2 and 1.3, LASzip's compatibility mode stores the points of
// version 1.4 in an older point format, and what does not fit there in extra bytes.
#pragma once

#include <optional>

#include "io/las/las_header.h"

namespace pcl::lodd::detail {

/// If the file is in that mode, it returns the original records, and makes the header theirs.
std::optional<Buffer<char>> undoCompatibilityMode(const char* records, std::size_t rows,
                                                  LasHeader& header);

}  // namespace pcl::lodd::detail
