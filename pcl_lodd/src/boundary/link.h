#pragma once

#include "boundary/gaps.h"

namespace pcl::lodd::detail {

/// Strings gaps together into closed and open outlines, which are not yet tidied or measured.
/// The result does not depend on the order of the gaps.
std::vector<Outline> linkGaps(std::vector<Gap> gaps);

}  // namespace pcl::lodd::detail
