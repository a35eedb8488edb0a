// The first half of finding data voids, which is local: where the land ends.
#pragma once

#include <pcl/lodd/matrix.h>

#include "boundary/contour.h"

namespace pcl::lodd::detail {

/// A return beside a void or at the survey's edge.
struct ShorePoint {
  Vertex vertex;
  /// The land lies counter-clockwise from the first of these offsets, in ticks, to the last. Both
  /// are zero for a return that touches no land. One that touches it twice is listed twice.
  Eigen::Vector2d first, last;
};

/// Whether a return is on the shore depends on the returns within this distance in x and in y.
double shoreMargin(double pulse_spacing);

/// The shore among the first `own` rows that are finite; the others only surround them. Land is
/// each Delaunay cell of the returns whose middle no empty square of four spacings can cover.
std::vector<ShorePoint> shoreOf(const MatrixRef<double>& points, std::size_t own,
                                double pulse_spacing);

}  // namespace pcl::lodd::detail
