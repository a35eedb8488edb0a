#pragma once

#include "io/result/report.h"

namespace pcl::lodd::detail {

/// Metres in the unit of this name, or 0 for the empty name. Throws io::UsageError for any other.
double metresIn(const std::string& unit);

/// A pulse spacing in the unit of a system's lengths. Throws io::UsageError if it has a unit and
/// the system has none.
double spacingIn(const Crs& crs, double spacing, const std::string& unit);

/// Empty unless the report has data voids, for a pulse spacing that is far below the data's.
std::string spacingWarning(const Report& report);

}  // namespace pcl::lodd::detail
