// A stereo camera's or a lidar's errors are alike over many points. Neighbours then understate the
// noise, and only a large face shows how much there is.
#include <map>

#include "core/statistics.h"
#include "segment/divide.h"

namespace pcl::lodd::detail::faces {
namespace {

// A region of fewer nodes may lie on one bump. Chosen.
constexpr std::size_t kFewestToWiden = 200;
// The band about a surface, in its points' root mean square, and at most in k-NN radii. Chosen.
constexpr double kBandInRms = 4;
constexpr double kWidestBand = 2;
// Three of those four are the tolerance.
constexpr double kToleranceInBand = 0.75;
// A smaller region is a bump if this share of it lies in the band. Chosen.
constexpr double kShareInBand = 0.8;
// The band is measured so many times, and each time followed for so many links. Chosen.
constexpr int kWidenings = 3, kLinksPerWidening = 6;

void widen(Regions& regions, int label, double rms) {
  Surfels& surfels = regions.surfels;
  Region& region = regions.list[label];
  const auto bandAt = [&](PointId node) {
    return std::min<double>(kBandInRms * rms, kWidestBand * surfels.radius[node]);
  };
  const auto inBand = [&](PointId node) {
    return std::abs(region.surface.at(surfels.position(node)).distance) < bandAt(node);
  };
  std::map<int, bool> bumps;
  const auto isBump = [&](int other) {
    const auto [known, added] = bumps.emplace(other, false);
    const std::vector<PointId>& nodes = regions.list[other].nodes;
    if (added && 2 * nodes.size() < region.nodes.size()) {
      known->second =
          std::count_if(nodes.begin(), nodes.end(), inBand) > kShareInBand * nodes.size();
    }
    return known->second;
  };
  std::vector<PointId> front;
  const auto take = [&](PointId node) {
    regions.labels[node] = label;
    surfels.tolerance[node] =
        std::max<double>(surfels.tolerance[node], kToleranceInBand * bandAt(node));
    front.push_back(node);
  };
  for (const PointId node : region.nodes) {
    if (surfels.sight.hasEye()) {
      take(node);
    } else {
      front.push_back(node);
    }
  }
  for (int links = 0; links < kLinksPerWidening; ++links) {
    for (const PointId node : std::exchange(front, {})) {
      for (const PointId other : surfels.links[node]) {
        const int theirs = regions.labels[other];
        if (theirs == kNone) {
          if (inBand(other)) take(other);
        } else if (theirs != label && isBump(theirs)) {
          for (const PointId member : std::exchange(regions.list[theirs].nodes, {})) take(member);
        }
      }
    }
  }
}

}  // namespace

void widenRegions(Regions& regions, const PointTree& points, const Nodes& nodes) {
  std::vector<Region>& list = regions.list;
  // In a scan from all round, further rounds would run on into the other side of a thin wall.
  const int rounds = regions.surfels.sight.hasEye() ? kWidenings : 1;
  for (int round = 0; round < rounds; ++round) {
    std::vector<double> squares(list.size()), counts(list.size());
    for (PointId point = 0; point < points.size(); ++point) {
      const int label = regions.labels[nodes.of(point)];
      if (label == kNone) continue;
      squares[label] +=
          square(list[label].surface.at(points.position(point).cast<double>()).distance);
      ++counts[label];
    }
    std::vector<int> order = sequence<int>(list.size());
    std::stable_sort(order.begin(), order.end(),
                     [&](int a, int b) { return counts[a] > counts[b]; });
    for (const int label : order) {
      if (list[label].nodes.size() < kFewestToWiden || list[label].surface.type == FaceType::free)
        continue;
      widen(regions, label, std::sqrt(squares[label] / counts[label]));
    }
    regions.collect();
  }
}

}  // namespace pcl::lodd::detail::faces
