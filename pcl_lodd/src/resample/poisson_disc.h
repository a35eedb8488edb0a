#pragma once

#include "search/point_tree.h"

namespace pcl::lodd::detail {

/// A ball that claims the points in it.
struct Claim {
  Eigen::Vector3f centre;
  float radius;
  /// It is added to a point's distance from the centre, in quadrature, as in a power diagram.
  float handicap = 0;
  /// Beyond this distance, it yields to any claim that holds the point within its own core.
  float core = std::numeric_limits<float>::infinity();
};

/// Thins `candidates` until no two are within the smaller of their radii, `scale` times `radius`.
/// The result is that of a greedy choice by falling `priority`, on any number of threads. Where the
/// priority is a property of the points alone, so is the result.
std::vector<PointId> poissonDiscSample(const PointTree& tree,
                                       const std::vector<PointId>& candidates,
                                       const Buffer<float>& radius, float scale,
                                       const Buffer<float>& priority);

constexpr std::uint32_t kUnclaimed = UINT32_MAX;

/// For each point, the nearest of the claims that reach it, or kUnclaimed.
Buffer<std::uint32_t> nearestClaims(const PointTree& tree, const std::vector<Claim>& claims);

}  // namespace pcl::lodd::detail
