// Which regions adjoin, and how.
#include <Eigen/Geometry>
#include <map>
#include <utility>

#include "core/parallel.h"
#include "core/statistics.h"
#include "faces/regions.h"

namespace pcl::lodd::detail::faces {
namespace {

// In tolerances, and chosen: each of two surfaces may be one off where it ends.
constexpr double kSmoothStep = 2;

/// The centroid of a node and its neighbours in the same region, which lies well within that
/// region.
Eigen::Vector3d middleBeside(const Regions& regions, PointId node) {
  Eigen::Vector4d sum = regions.surfels.position(node).homogeneous();
  for (const PointId other : regions.surfels.links[node]) {
    if (regions.labels[other] == regions.labels[node])
      sum += regions.surfels.position(other).homogeneous();
  }
  return sum.hnormalized();
}

}  // namespace

bool Border::isSmooth() const {
  return cosines > kCreaseCosine * links && steps < kSmoothStep * links;
}

std::vector<Border> bordersOf(const Regions& regions) {
  const Surfels& surfels = regions.surfels;
  const auto cross = [&](PointId node, std::vector<Border>& found) {
    const int own = regions.labels[node];
    int last = own;
    for (const PointId other : surfels.links[node]) {
      const int theirs = regions.labels[other];
      if (own == kNone || theirs == kNone || theirs == own || theirs == std::exchange(last, theirs))
        continue;
      const Surface &mine = regions.surfaceAt(node), &next = regions.surfaceAt(other);
      const Eigen::Vector3d here = mine.project(surfels.position(node));
      const Eigen::Vector3d there = next.project(surfels.position(other));
      const Surface::Value a = mine.at((here + there) / 2), b = next.at((here + there) / 2);
      const double cosine = a.normal.dot(b.normal);
      const double step = (a.distance * a.normal - b.distance * b.normal).norm() /
                          std::max(surfels.tolerance[node], surfels.tolerance[other]);
      // At a crease, each surface is behind the other, or each is in front. Two sides of a thin
      // wall are behind each other too.
      const bool touch = std::abs(cosine) > kCreaseCosine && step < kSmoothStep;
      const double vote = touch ? cosine
                                : mine.at(middleBeside(regions, other)).distance *
                                      next.at(middleBeside(regions, node)).distance /
                                      square(surfels.spacing(node));
      found.push_back({std::min(own, theirs), std::max(own, theirs), 1, std::abs(cosine), step,
                       std::clamp(vote, -1.0, 1.0)});
    }
  };
  std::map<std::pair<int, int>, Border> sums;
  for (const Border& link :
       parallelCollect<std::vector<Border>>(surfels.size(), kLightGrain, cross)) {
    Border& sum =
        sums.try_emplace({link.first, link.second}, Border{link.first, link.second}).first->second;
    sum.links += 1, sum.cosines += link.cosines, sum.steps += link.steps;
    sum.agreement += link.agreement;
  }
  std::vector<Border> borders;
  borders.reserve(sums.size());
  for (const auto& [pair, border] : sums) borders.push_back(border);
  std::stable_sort(borders.begin(), borders.end(),
                   [](const Border& a, const Border& b) { return a.links > b.links; });
  return borders;
}

}  // namespace pcl::lodd::detail::faces
