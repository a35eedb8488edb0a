#pragma once

#include "boundary/outline.h"
#include "view/view.h"

namespace pcl::lodd::detail {

struct ViewBoundary {
  Boundary boundary;
  /// Sites, or rows of an organised cloud, that adjoin no other.
  std::vector<std::uint32_t> strays;
};

/// Meshes adjacent rays at like ranges, and follows the mesh's edges, which close by construction.
/// `tree` is needed only for a recovered view.
ViewBoundary traceView(const View& view, const Points& points, const SiteTree* tree,
                       double sensitivity);

}  // namespace pcl::lodd::detail
