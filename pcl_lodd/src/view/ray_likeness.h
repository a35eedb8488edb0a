#pragma once

#include "view/ray_chart.h"

namespace pcl::lodd::detail {

enum class Likeness { none, some, clear };

/// How much more even a cloud's sampling looks from its viewpoint than it is in space. A sensor's
/// rays are even, while its spacing grows with the range and varies with noise.
Likeness likenessToRays(Scan& scan);

/// Whether the rays lie in even rows, as the pixels of a camera do.
bool isLattice(const RayChart& rays);

/// If the rays are the pixels of a range image: a circumradius above that of its triangles, and
/// below that of a missing pixel.
std::optional<float> widestGapInImage(const RayChart& rays);

/// Whether most of a sensor chart's points have neighbours at another range, so that the viewpoint
/// cannot have seen them all.
bool isLayered(const RayChart& rays);

}  // namespace pcl::lodd::detail
