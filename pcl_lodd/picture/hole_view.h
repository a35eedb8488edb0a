#pragma once

#include "picture/first_view.h"

namespace pcl::lodd::picture {

/// Faces a hole from its open side, and cuts away whatever stands before it.
Shot holeView(const Trace& hole, const FirstView& first);

}  // namespace pcl::lodd::picture
