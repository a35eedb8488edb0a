#pragma once

#include "search/gather.h"

namespace pcl::lodd::detail {

/// Picks the k nearest of a leaf's gathered candidates for one query after another.
struct Selection {
  Selection(std::size_t neighbours, std::size_t capacity)
      : k(neighbours),
        candidates(capacity),
        distances(capacity + Gathered::kSlack),
        ids(capacity + Gathered::kSlack) {}

  std::size_t k;
  /// Followed by kPadding points at infinity.
  Gathered candidates;
  /// Every point within this squared distance of a query is among the candidates.
  float complete_within = 0;
  Buffer<float> distances;
  Buffer<PointId> ids;
};

/// Writes the k nearest candidates at a distance above zero to `nearest`, in id order, and may
/// overwrite kPadding more. Returns the squared k-NN radius, or 0 if that exceeds
/// `complete_within`. `guess` is a squared distance that probably holds a few more than k.
float selectNearest(Selection& selection, const Eigen::Vector3f& query, float guess,
                    PointId* nearest);

/// The largest k that selectInLanes() takes, which is the default k.
constexpr std::size_t kMaxInLanes = 20;

/// selectNearest() with one query in each SIMD lane, for the points of a leaf whose `knn_radius` is
/// still 0. Point i gets its list at `lists + i * stride`, and its squared k-NN radius in
/// `knn_radius[i]`. That stays 0 where the candidates are too few or too many.
void selectInLanes(const Selection& selection, const PointTree& tree, const PointTree::Leaf& leaf,
                   PointId* lists, std::size_t stride, float* knn_radius);

}  // namespace pcl::lodd::detail
