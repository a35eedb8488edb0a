#include "view/sample.h"

#include <cstring>

#include "core/parallel.h"
#include "screen/local_geometry.h"

namespace pcl::lodd::detail {
namespace {

/// Fibonacci hashing of the coordinates without their sign bits.
std::uint64_t unsignedHash(const Eigen::Vector3d& point) {
  std::uint64_t hash = 0;
  for (const double coordinate : {point.x(), point.y(), point.z(), 1.0}) {
    std::uint64_t bits = 0;
    std::memcpy(&bits, &coordinate, sizeof bits);
    hash = (hash ^ hash >> 32U ^ bits << 1U) * 0x9E3779B97F4A7C15U;
  }
  return hash;
}

}  // namespace

Sample sampleOf(const Points& points, const PointTree& tree, std::size_t most) {
  const std::size_t count = std::min(tree.size() / (kScreenK + 1), most);
  if (count == 0) return {};
  // About 2 * count + 16 hashes lie below it, which is over five standard deviations to spare.
  const std::uint64_t limit = UINT64_MAX / tree.size() * (2 * count + 16);
  using Hashed = std::vector<std::pair<std::uint64_t, std::uint32_t>>;
  auto lowest = parallelCollect<Hashed>(points.size(), kLightGrain, [&](auto row, Hashed& found) {
    const std::uint64_t hash = unsignedHash(points.world(row));
    if (hash < limit && points.valid(row)) found.emplace_back(hash, row);
  });
  std::sort(lowest.begin(), lowest.end());
  Sample sample;
  for (auto at = lowest.begin(); at != lowest.end() && sample.size() < count;) {
    // Copies and mirror images share a hash, and the lowest id stands for them.
    PointId id = kNoPointId;
    for (const std::uint64_t hash = at->first; at != lowest.end() && at->first == hash; ++at) {
      id = std::min(id, tree.closest(points.local(at->second), 0).id);
    }
    sample.push_back(id);
  }
  return sample;
}

}  // namespace pcl::lodd::detail
