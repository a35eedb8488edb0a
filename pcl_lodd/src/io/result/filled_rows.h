#pragma once

#include <pcl/lodd/fill.h>

#include "io/cloud/cloud.h"

namespace pcl::lodd::detail {

/// The fields in which a filled range image keeps each row's pixel. They are -1 for an added point.
constexpr const char* kPixelRowField = "lodd_row";
constexpr const char* kPixelColumnField = "lodd_column";

/// Appends the patches' points, with lodd_filled = 1, and drops an earlier detection's fields.
/// Colours and floating-point fields are interpolated. Other fields, such as ids and classes, are
/// those of the nearest point on the hole's edge. LAS's flags say only that a point is synthetic.
void appendPatches(Cloud& cloud, const Filling& filling);

}  // namespace pcl::lodd::detail
