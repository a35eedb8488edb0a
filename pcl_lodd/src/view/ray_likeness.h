#pragma once

#include "view/ray_chart.h"

namespace pcl::lodd::detail {

enum class Likeness { none, some, clear };

/// How much more even a cloud's sampling looks from a viewpoint than it is in space. A sensor's
/// rays are even, while its spacing grows with the range and is shaken by noise.
Likeness likenessToRays(const Eigen::Vector3d& viewpoint, const Points& points,
                        const PointTree& tree);

/// Whether a chart's points lie in even rows, as the pixels of a camera do.
bool isLattice(const Chart& chart);

/// Whether most of a sensor chart's points have neighbours at another range, so that the viewpoint
/// cannot have seen them all.
bool isLayered(const RayChart& rays);

}  // namespace pcl::lodd::detail
