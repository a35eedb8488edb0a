#include "segment/surfels.h"

#include <pcl/lodd/options.h>

#include <boost/sort/spreadsort/integer_sort.hpp>
#include <cstring>

#include "core/parallel.h"
#include "core/statistics.h"
#include "screen/screen_kernel.h"

namespace pcl::lodd::detail::faces {
namespace {

// LoDD is 0.875 on an even sheet, 0.56 on a right-angled crease and 0.25 on an edge.
constexpr float kInteriorLodd = 0.6F;
// Any three points lie in a plane, and a few more may by chance. Chosen.
constexpr float kFewestInPlane = 6;
// Three standard deviations, of which the least thickness within two links is taken to be 0.55.
constexpr float kToleranceInThicknesses = 5.5F;
// In k-NN radii. The first is chosen, and the second fitted on the labelled CAD models with noise.
constexpr float kLeastTolerance = 0.05F;
constexpr float kMostTolerance = 0.45F;

// The roughness below which a plane is exact. Chosen: noise seldom leaves seven points so flat.
constexpr float kExact = 0.03F;

// So many neighbours must have an exact plane too. Chosen.
constexpr int kFewestExact = 5;

/// In a thin wall, some neighbours lie on its other side. A point takes the plane of the half of
/// them that is level with it, if that plane is exact.
void fitOwnSide(Surfels& surfels, PointId id) {
  const Eigen::Vector3f normal = surfels.normal[id];
  const float roughness = surfels.roughness[id];
  if (roughness < Surfels::kSheet / 2) return;
  for (int round = 0; round < 2; ++round) {
    const Eigen::Vector3f up = surfels.normal[id];
    const auto height = [&](PointId other) {
      return std::abs(up.dot(surfels.tree.position(other) - surfels.tree.position(id)));
    };
    std::array<float, Surfels::kLinks> heights{};
    std::transform(surfels.links[id].begin(), surfels.links[id].end(), heights.begin(), height);
    // The two sides are far apart, beside the scatter of one.
    const float near = *std::max_element(heights.begin(), heights.end()) / 4;
    const auto level =
        std::count_if(heights.begin(), heights.end(), [&](float h) { return h <= near; });
    if (2 * level < static_cast<int>(Surfels::kLinks)) break;
    const float limit = quantile(heights, 0.45);
    const float thickness =
        surfels.fitPlane(id, [&](PointId other) { return height(other) <= limit; });
    if (surfels.roughness[id] < kExact) {
      surfels.tolerance[id] = thickness;
      return;
    }
  }
  surfels.normal[id] = normal, surfels.roughness[id] = roughness;
}

}  // namespace

Surfels::Surfels(const PointTree& points, Sight seen)
    : tree(points),
      sight(std::move(seen)),
      links(size()),
      normal(size()),
      radius(size()),
      roughness(size()),
      tolerance(size()),
      interior(size()) {
  const LoddFormula formula(3, Options().weight);
  forEachLeaf(tree, kLinks, [&](const LeafNeighbours& leaf) {
    std::array<float, PointTree::kLeafSize> lodd;
    std::array<BatchPlane, PointTree::kLeafSize> planes;
    fitPlanes(scoreLeaf(tree, leaf, formula, lodd.data(), &radius[leaf.first]),
              leaf.squared_knn_radius, planes.data());
    for (std::size_t i = 0; i < leaf.count; ++i) {
      const PointId id = leaf.first + i;
      std::copy_n(leaf.of(i), kLinks, links[id].begin());
      interior[id] = lodd[i] > kInteriorLodd;
      Plane plane;
      if (planes[i].normal.squaredNorm() > 0.5F) plane.axes.col(0) = planes[i].normal;
      plane.thickness = planes[i].thickness, plane.width = planes[i].width,
      plane.length = planes[i].length;
      tolerance[id] = setPlane(id, plane, kLinks + 1);
      if (!sight.hasEye()) fitOwnSide(*this, id);
    }
  });
  // A lone exact plane is chance, and would pass for a place without noise.
  const auto isExact = [&](PointId id) { return roughness[id] < kExact; };
  const auto lone =
      parallelCollect<std::vector<PointId>>(size(), kLightGrain, [&](PointId id, auto& found) {
        if (isExact(id) &&
            std::count_if(links[id].begin(), links[id].end(), isExact) < kFewestExact)
          found.push_back(id);
      });
  for (const PointId id : lone) tolerance[id] = fitPlane(id, [](PointId) { return true; });
}

float Surfels::setPlane(PointId id, Plane plane, float points) {
  plane.thickness = std::max(plane.thickness, sight.roundingAt(tree.position(id)));
  normal[id] = plane.normal();
  const bool edge_on = sight.isEdgeOn(tree.position(id), normal[id]);
  const bool shown = points >= kFewestInPlane && plane.roundness() >= Plane::kRound && !edge_on;
  roughness[id] = shown ? plane.roughness() : 1;
  return shown ? plane.thickness : radius[id];
}

void Surfels::estimateNoise() {
  // A crease thickens the planes beside it, so the noise is the lower envelope of the thickness.
  for (int pass = 0; pass < 2; ++pass) {
    Buffer<float> least(size());
    parallelEach(size(), kLightGrain, [&](PointId id) {
      least[id] = tolerance[id];
      for (const PointId other : links[id]) least[id] = std::min(least[id], tolerance[other]);
    });
    tolerance.swap(least);
  }
  tolerance = smoothed(tolerance);
  parallelEach(size(), kLightGrain, [&](PointId id) {
    tolerance[id] = std::clamp(kToleranceInThicknesses * tolerance[id],
                               kLeastTolerance * radius[id], kMostTolerance * radius[id]);
  });
}

Observations Surfels::observe(const std::vector<PointId>& ids, std::size_t wanted) const {
  Observations sample;
  const std::size_t count = std::min(wanted, ids.size());
  sample.reserve(count);
  for (std::size_t i = 0; i < count; ++i) {
    const PointId id = ids[i * ids.size() / count];
    sample.push_back({position(id), normal[id].cast<double>(), tolerance[id]});
  }
  return sample;
}

Buffer<float> Surfels::smoothed(const Buffer<float>& values) const {
  Buffer<float> means(size());
  parallelEach(size(), kLightGrain, [&](PointId id) {
    float sum = values[id];
    for (const PointId other : links[id]) sum += values[other];
    means[id] = sum / (kLinks + 1);
  });
  return means;
}

std::vector<PointId> orderedBy(const Buffer<float>& values, std::vector<PointId> ids) {
  // The bits of floats that are not negative sort as their values do.
  std::vector<std::uint64_t> keys(ids.size());
  for (std::size_t i = 0; i < ids.size(); ++i) {
    std::uint32_t bits = 0;
    std::memcpy(&bits, &values[ids[i]], sizeof bits);
    keys[i] = std::uint64_t{bits} << 32U | ids[i];
  }
  boost::sort::spreadsort::integer_sort(keys.begin(), keys.end());
  for (std::size_t i = 0; i < ids.size(); ++i) ids[i] = static_cast<PointId>(keys[i]);
  return ids;
}

}  // namespace pcl::lodd::detail::faces
