#pragma once

#include "view/ray_chart.h"

namespace pcl::lodd::detail {

enum class Likeness { none, some, clear };

/// How much more even a cloud's sampling looks from its viewpoint than it is in space. A sensor's
/// rays are even, while its spacing grows with the range and varies with noise.
Likeness likenessToRays(Scan& scan);

/// Whether a chart's points lie in even rows, as the pixels of a camera do. The sample is of the
/// chart.
bool isLattice(const Chart& chart, const Sample& sample);

/// Whether most of a sensor chart's points have neighbours at another range, so that the viewpoint
/// cannot have seen them all.
bool isLayered(const RayChart& rays, const Sample& sample);

}  // namespace pcl::lodd::detail
