#pragma once

#include <pcl/lodd/result.h>

namespace pcl::lodd::detail {

/// A CSV text with a header, and a row for each hole. An open hole's shape has empty cells.
std::string holesTable(const std::vector<Loop>& loops, bool with_faces);

}  // namespace pcl::lodd::detail
