#pragma once

#include "boundary/outline.h"
#include "search/site_tree.h"

namespace pcl::lodd::detail {

/// Tells which vertices lie beside the closed ones among some outlines.
class Vicinity {
 public:
  explicit Vicinity(const std::vector<Outline>& outlines);

  bool holds(const Vertex& vertex) const;
  bool holdsHalfOf(const Outline& outline) const;

 private:
  std::vector<Eigen::Vector3d> positions_;
  Points points_;
  SiteTree tree_;
};

}  // namespace pcl::lodd::detail
