#pragma once

#include <pcl/lodd/fill.h>

#include "io/result/report.h"

namespace pcl::lodd::detail {

/// A few lines for a person: the counts, and a table of the largest holes.
std::string summary(const Report& report);

/// What was filled, why each other hole stays open, and a table of the first few patches.
std::string summary(const Filling& filling);

/// A line with a mesh's counts and sizes.
std::string summary(const Mesh& mesh);

}  // namespace pcl::lodd::detail
