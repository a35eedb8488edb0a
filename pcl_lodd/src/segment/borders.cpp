// Which regions adjoin, and how.
#include <Eigen/Geometry>
#include <tuple>
#include <utility>

#include "core/parallel.h"
#include "core/statistics.h"
#include "segment/regions.h"

namespace pcl::lodd::detail::faces {
namespace {

// In tolerances, and chosen: each of two surfaces may be one off where it ends.
constexpr double kSmoothStep = 2;

// A border is a smooth bend if a paraboloid leaves less than this share of the squared residuals
// that its two surfaces do. Noise alone leaves four fifths. Fitted on scans of smooth objects.
constexpr double kGainOfBend = 0.5;
// The places along a border at which that is tried. Chosen.
constexpr std::size_t kPlacesOnBorder = 5;

/// Whether the nodes within two links of some places on a border bend smoothly across it.
bool isBend(const Regions& regions, const Border& border, const std::vector<PointId>& along) {
  const Surfels& surfels = regions.surfels;
  double bent = 0, creased = 0;
  std::vector<PointId> near;
  for (std::size_t i = 0; i < along.size(); i += strideFor(along.size(), kPlacesOnBorder)) {
    near.clear();
    for (const PointId other : surfels.links[along[i]]) {
      near.insert(near.end(), surfels.links[other].begin(), surfels.links[other].end());
    }
    std::sort(near.begin(), near.end());
    near.erase(std::unique(near.begin(), near.end()), near.end());
    eraseIf(near, [&](PointId node) {
      return regions.labels[node] != border.first && regions.labels[node] != border.second;
    });
    if (near.size() < 3 * Surfels::kLinks / 2) continue;
    const Observations points = surfels.observe(near, near.size());
    bent += square(misfit(refit({FaceType::free}, points), points)) * near.size();
    for (const PointId node : near) {
      creased += square(regions.surfaceAt(node).at(surfels.position(node)).distance /
                        surfels.tolerance[node]);
    }
  }
  return bent < kGainOfBend * creased;
}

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

std::vector<Border> bordersOf(const Regions& regions, bool with_agreement) {
  const Surfels& surfels = regions.surfels;
  const auto cross = [&](PointId node, std::vector<Border>& found) {
    const int own = regions.labels[node];
    if (own == kNone || regions.isInner(node)) return;
    int last = own;
    for (const PointId other : surfels.links[node]) {
      const int theirs = regions.labels[other];
      if (theirs == kNone || theirs == own || theirs == std::exchange(last, theirs)) continue;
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
      const double vote = touch || !with_agreement
                              ? cosine
                              : mine.at(middleBeside(regions, other)).distance *
                                    next.at(middleBeside(regions, node)).distance /
                                    square(surfels.spacing(node));
      found.push_back({std::min(own, theirs), std::max(own, theirs), 1, std::abs(cosine), step,
                       std::clamp(vote, -1.0, 1.0)});
    }
  };
  std::vector<Border> borders;
  // For each region, where its borders with the later ones are in that list.
  std::vector<std::vector<std::pair<int, std::size_t>>> places(regions.list.size());
  for (const Border& link :
       parallelCollect<std::vector<Border>>(surfels.size(), kLightGrain, cross)) {
    auto& known = places[link.first];
    const auto place = std::find_if(known.rbegin(), known.rend(),
                                    [&](const auto& one) { return one.first == link.second; });
    if (place == known.rend()) {
      known.emplace_back(link.second, borders.size());
      borders.push_back(link);
      continue;
    }
    Border& sum = borders[place->second];
    sum.links += 1, sum.cosines += link.cosines, sum.steps += link.steps;
    sum.agreement += link.agreement;
  }
  std::sort(borders.begin(), borders.end(), [](const Border& a, const Border& b) {
    return std::tuple(-a.links, a.first, a.second) < std::tuple(-b.links, b.first, b.second);
  });
  return borders;
}

std::vector<Border> smoothBorders(const Regions& regions) {
  const std::vector<Border> borders = bordersOf(regions);
  return parallelCollect<std::vector<Border>>(borders.size(), 16, [&](std::size_t i, auto& smooth) {
    const Border& border = borders[i];
    if (border.isSmooth()) return smooth.push_back(border);
    int small = border.first, large = border.second;
    if (regions.list[small].nodes.size() > regions.list[large].nodes.size())
      std::swap(small, large);
    std::vector<PointId> along = regions.list[small].nodes;
    eraseIf(along, [&](PointId node) {
      const Surfels::Links& links = regions.surfels.links[node];
      return std::none_of(links.begin(), links.end(),
                          [&](PointId other) { return regions.labels[other] == large; });
    });
    // The order of the ids depends on the pose, and that of the radii does not.
    if (isBend(regions, border, orderedBy(regions.surfels.radius, std::move(along))))
      smooth.push_back(border);
  });
}

}  // namespace pcl::lodd::detail::faces
