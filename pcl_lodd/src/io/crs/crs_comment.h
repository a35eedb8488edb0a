#pragma once

#include "io/crs/crs.h"

namespace pcl::lodd::detail {

/// The comments that record a system in a header, each after `marker`; empty if it has no WKT.
std::string crsComments(const Crs& crs, const std::string& marker);

/// Appends the text of such a comment to `wkt`. False for any other comment.
bool takeCrsComment(std::string_view text, std::string& wkt);

}  // namespace pcl::lodd::detail
