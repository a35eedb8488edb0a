#pragma once

#include "view/scan.h"

namespace pcl::lodd::detail {

/// The joined frames of a still sensor repeat each ray, with noise in range. This gives the scan's
/// rows with one return for each ray, the median by range, and NaN for the others. It is empty if
/// the rays do not repeat, which a few neighbourhoods suffice to tell.
Matrix<double> oneReturnPerRay(Scan& scan);

}  // namespace pcl::lodd::detail
