#pragma once

#include <pcl/lodd/fill.h>

#include "io/result/report.h"

namespace pcl::lodd::detail {

/// A few lines for a person: the counts, and a table of the largest holes.
std::string summary(const Report& report);

/// What was filled, and why each of the first few other holes stays open.
std::string summary(const Filling& filling, std::size_t most_reasons = SIZE_MAX);

/// The kind, size and estimated error of the first few patches; empty if there is none.
std::string patchTable(const Filling& filling);

std::string patchKindName(PatchKind kind);

}  // namespace pcl::lodd::detail
