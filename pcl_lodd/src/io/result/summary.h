#pragma once

#include <pcl/lodd/fill.h>

#include "io/result/report.h"

namespace pcl::lodd::detail {

/// A few lines for a person: the counts, tables of the clearest holes and the main rims, and how
/// many depth steps and specks there are.
std::string summary(const Report& report);

/// What was filled, why each other hole stays open, and a table of the first few patches.
std::string summary(const Filling& filling);

/// A line with a mesh's counts and sizes.
std::string summary(const Mesh& mesh);

}  // namespace pcl::lodd::detail
