#pragma once

#include "picture/first_view.h"

namespace pcl::lodd::picture {

/// Faces a hole from its open side, and cuts away whatever stands before it.
Shot holeView(const Trace& hole, const FirstView& first);

/// A hole's line in a plane in which it does not cross itself, for filling it with triangles.
std::vector<Eigen::Vector2f> flatLine(const Positions& line, const Trace& hole,
                                      const FirstView& first);

}  // namespace pcl::lodd::picture
