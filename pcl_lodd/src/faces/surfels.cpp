#include "faces/surfels.h"

#include <boost/sort/spreadsort/integer_sort.hpp>
#include <cstring>

#include "core/parallel.h"
#include "core/statistics.h"
#include "search/all_neighbours.h"
#include "faces/tune.h"

namespace pcl::lodd::detail::faces {
namespace {

// The cosine between a ray and a normal below which a plane is seen edge-on. Range noise spreads a
// lidar's ring into such a plane, and mixed pixels form one. Chosen: 2 degrees.
#define kEdgeOn TUNE(EDGEON, 0.035F)
// Any three points lie in a plane, and a few more may by chance. Chosen.
constexpr float kFewestInPlane = 6;
// The least thickness within two links is about 0.55 standard deviations of the noise.
#define kToleranceInThicknesses TUNE(TOLK, 5.5F)
// In k-NN radii, and chosen: a tenth of a spacing, and a whole one.
#define kLeastTolerance TUNE(TOLMIN, 0.05F)
#define kMostTolerance TUNE(TOLMAX, 0.55F)

}  // namespace

Surfels::Surfels(const PointTree& points, Eye sensor)
    : tree(points),
      eye(std::move(sensor)),
      links(size()),
      normal(size()),
      radius(size()),
      roughness(size()),
      tolerance(size()) {
  forEachLeaf(tree, kLinks, [&](const LeafNeighbours& leaf) {
    for (std::size_t i = 0; i < leaf.count; ++i) {
      const PointId id = leaf.first + i;
      std::copy_n(leaf.of(i), kLinks, links[id].begin());
      radius[id] = std::sqrt(leaf.squared_knn_radius[i]);
      tolerance[id] = fitPlane(id, [](PointId) { return true; });
    }
  });
}

float Surfels::setPlane(PointId id, const Moments& moments) {
  const Plane plane = moments.plane();
  normal[id] = plane.normal();
  const bool edge_on =
      eye && std::abs(normal[id].dot((tree.position(id) - *eye).normalized())) < kEdgeOn;
  const bool shown =
      moments.count() >= kFewestInPlane && plane.roundness() >= Plane::kRound && !edge_on;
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
