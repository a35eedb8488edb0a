#pragma once

#include "io/cloud/cloud.h"

namespace pcl::lodd::detail {

/// A sweep of KITTI or nuScenes.
Cloud parseKitti(std::string_view content);

}  // namespace pcl::lodd::detail
