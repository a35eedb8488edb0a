#include "picture/discs.h"

#include "core/parallel.h"
#include "core/statistics.h"
#include "geometry/plane.h"
#include "search/all_neighbours.h"

namespace pcl::lodd::picture {
namespace {

using detail::Plane;
using detail::PointId;
using detail::PointTree;

// The number for which Plane::kFlat is set.
constexpr std::size_t kNeighbours = 20;
// The k-NN radius is 2.5 spacings. Discs of 1.7 spacings cover 99.99% of a random sampling.
constexpr float kRadiusInKnnRadii = 0.68F;
// Points on no surface are drawn smaller, so that what lies among them shows.
constexpr float kLooseShare = 0.5F;
// Each copy keeps one point in this many, which doubles a surface's spacing.
constexpr PointId kThinning = 4;
// Four copies find the next scan line, though it is two thousand steps away.
constexpr int kCopies = 4;
// Points that are this close in the tree's order share their sampling.
constexpr std::size_t kRun = 64;

struct Scale {
  std::vector<Disc> discs;
  /// For each disc that has a plane, the neighbours' spread in its narrow direction.
  std::vector<float> widths;
};

/// Beside a gap the neighbours lie to one side, and so reach farther. The median of a run is that
/// of the sampling.
void limitToSampling(std::vector<Disc>& discs) {
  detail::parallelFor(discs.size(), detail::kLightGrain, [&](std::size_t from, std::size_t to) {
    std::vector<float> radii;
    for (std::size_t begin = from; begin < to; begin += kRun) {
      const std::size_t end = std::min(begin + kRun, to);
      radii.clear();
      for (std::size_t i = end - std::min(end, kRun); i < end; ++i) {
        radii.push_back(discs[i].radius);
      }
      const float usual = detail::quantile(radii, 0.5);
      for (std::size_t i = begin; i < end; ++i) {
        discs[i].radius = std::min(discs[i].radius, usual);
      }
    }
  });
}

Scale scaleOf(const PointTree& tree, int copies) {
  Scale own{std::vector<Disc>(tree.size()), std::vector<float>(tree.size())};
  std::vector<std::uint8_t> on_line(tree.size());
  forEachLeaf(tree, kNeighbours, [&](const detail::LeafNeighbours& leaf) {
    for (PointId i = 0; i < leaf.count; ++i) {
      const PointId id = leaf.first + i;
      detail::Moments moments;
      for (std::size_t j = 0; j < leaf.k; ++j) {
        moments.add(tree.position(leaf.of(i)[j]) - tree.position(id));
      }
      const Plane plane = moments.plane();
      on_line[id] = plane.roundness() < Plane::kRound ? 1 : 0;
      if (on_line[id] == 0 && plane.roughness() < Plane::kFlat) {
        own.discs[id].normal = plane.normal();
      }
      own.discs[id].radius = kRadiusInKnnRadii * std::sqrt(leaf.squared_knn_radius[i]);
      own.widths[id] = plane.width;
    }
  });
  limitToSampling(own.discs);
  if (copies == 0 || tree.size() < kThinning * kNeighbours) return own;

  std::vector<Eigen::Vector3f> kept;
  for (PointId id = 0; id < tree.size(); id += kThinning) kept.push_back(tree.position(id));
  const PointTree subsampled(detail::Points::ofLocal(detail::asRows(kept)));
  const Scale coarse = scaleOf(subsampled, copies - 1);
  detail::parallelEach(tree.size(), detail::kLightGrain, [&](std::size_t id) {
    Disc& disc = own.discs[id];
    if (!disc.normal.isZero()) return;
    const PointId near = subsampled.closest(tree.position(static_cast<PointId>(id))).id;
    disc.normal = coarse.discs[near].normal;
    own.widths[id] = coarse.widths[near];
    if (disc.normal.isZero()) {
      disc.radius *= kLooseShare;
    } else if (on_line[id] != 0) {
      // Two or three scan lines spread by 0.5 to 0.8 of their distance, so such discs just meet.
      disc.radius = std::max(disc.radius, coarse.widths[near]);
    }
  });
  return own;
}

}  // namespace

std::vector<Disc> discsOf(const PointTree& tree) { return scaleOf(tree, kCopies).discs; }

}  // namespace pcl::lodd::picture
