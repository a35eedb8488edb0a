// The nodes near a crease, whose own planes say nothing.
#include "core/parallel.h"
#include "core/statistics.h"
#include "segment/regions.h"

namespace pcl::lodd::detail::faces {
namespace {

// Normals are spoilt within a link or two of a crease, and a corner takes one more.
constexpr int kRounds = 3;
// A node so many tolerances from a surface is no noise. Fitted on the labelled CAD models.
constexpr double kFarthestNoise = 1.2;
// In spacings, and chosen: without noise, a fit may still miss a free surface by this much.
constexpr double kAlwaysNear = 0.25;
// In tolerances, and chosen. A node this near to two surfaces goes to the larger region.
constexpr double kOnBoth = 0.1;
// A node whose k-NN radius is this many times its neighbour's is a stray, even in line with that
// neighbour's surface. Chosen.
constexpr float kSparsest = 8;
// A free node with fewer free neighbours is an outlier, and no wall. Chosen.
constexpr int kFewestInWall = 2;

// The sine of the least angle at which a wall rises, 30 degrees. Chosen.
constexpr double kLeastRise = 0.5;

// A node that has this many neighbours in one region stays with them if it is within so many
// tolerances of their surface. Otherwise a wall would run on as a spur along its own plane, through
// the face that it ends at. Chosen.
constexpr int kSurrounded = 8;
constexpr double kWithinNoise = 0.6;

/// The region that surrounds a node and explains it, or kNone.
int surrounding(const Regions& regions, PointId node) {
  const Surfels& surfels = regions.surfels;
  const Surfels::Links& links = surfels.links[node];
  // Boyer and Moore's majority vote.
  int label = kNone, lead = 0;
  for (const PointId other : links) {
    if (lead == 0) label = regions.labels[other];
    lead += regions.labels[other] == label ? 1 : -1;
  }
  const auto isIn = [&](PointId other) { return regions.labels[other] == label; };
  if (label == kNone || std::count_if(links.begin(), links.end(), isIn) < kSurrounded) return kNone;
  const double distance = regions.list[label].surface.at(surfels.position(node)).distance;
  return std::abs(distance) < kWithinNoise * surfels.tolerance[node] ? label : kNone;
}

int bestRegion(const Regions& regions, PointId node) {
  const Surfels& surfels = regions.surfels;
  const Eigen::Vector3d position = surfels.position(node);
  const int own = regions.labels[node];
  int best = kNone, last = kNone;
  double least =
      std::max(kFarthestNoise, kAlwaysNear * surfels.spacing(node) / surfels.tolerance[node]);
  Eigen::Vector3d own_normal = Eigen::Vector3d::Zero();
  const auto consider = [&](int label) {
    if (label == kNone || label == best || label == std::exchange(last, label)) return;
    const auto [distance, normal] = regions.list[label].surface.at(position);
    // Noise alone would decide between surfaces that touch.
    if (best == own && std::abs(normal.dot(own_normal)) > kCreaseCosine &&
        least < kFarthestNoise / 2) {
      return;
    }
    if (label == own) own_normal = normal;
    const double cost = std::max(kOnBoth, std::abs(distance) / surfels.tolerance[node]);
    if (cost < least || (cost == least && best != kNone &&
                         regions.list[label].nodes.size() > regions.list[best].nodes.size())) {
      best = label, least = cost;
    }
  };
  consider(own);
  for (const PointId other : surfels.links[node]) {
    if (surfels.radius[node] < kSparsest * surfels.radius[other]) consider(regions.labels[other]);
  }
  const int around = best == kNone ? kNone : surrounding(regions, node);
  return around != kNone ? around : best;
}

}  // namespace

void Regions::collect() {
  for (Region& region : list) region.nodes.clear();
  for (PointId node = 0; node < labels.size(); ++node) {
    if (labels[node] != kNone) list[labels[node]].nodes.push_back(node);
  }
}

void assignNodes(Regions& regions) {
  using Changes = std::vector<std::pair<PointId, int>>;
  for (int round = 0; round < kRounds; ++round) {
    const auto change = [&](PointId node, Changes& changes) {
      // The last round lets a labelled node move too.
      if (regions.labels[node] != kNone && round + 1 < kRounds) return;
      if (!regions.isInner(node)) changes.emplace_back(node, bestRegion(regions, node));
    };
    for (const auto& [node, label] :
         parallelCollect<Changes>(regions.labels.size(), kLightGrain, change)) {
      regions.labels[node] = label;
    }
  }
  regions.collect();
}

std::vector<PointId> feetOfWalls(const Regions& regions) {
  const Surfels& surfels = regions.surfels;
  const auto isFree = [&](PointId node) { return regions.labels[node] == kNone; };
  return parallelCollect<std::vector<PointId>>(
      surfels.size(), kLightGrain, [&](PointId node, auto& feet) {
        const Surfels::Links& links = surfels.links[node];
        if (!isFree(node) || regions.isInner(node) ||
            std::count_if(links.begin(), links.end(), isFree) < kFewestInWall)
          return;
        // A foot is the node of its region that is nearest to the wall's node.
        std::array<double, Surfels::kLinks> apart{};
        for (std::size_t i = 0; i < links.size(); ++i) {
          apart[i] = (surfels.position(links[i]) - surfels.position(node)).norm();
        }
        for (std::size_t i = 0; i < links.size(); ++i) {
          bool nearest = !isFree(links[i]);
          for (std::size_t j = 0; j < links.size() && nearest; ++j) {
            nearest = regions.labels[links[j]] != regions.labels[links[i]] || apart[j] >= apart[i];
          }
          if (!nearest) continue;
          const double height = regions.surfaceAt(links[i]).at(surfels.position(node)).distance;
          if (std::abs(height) > kLeastRise * apart[i]) feet.push_back(links[i]);
        }
      });
}

void exposeNarrowFaces(Regions& regions) {
  for (const PointId foot : feetOfWalls(regions)) regions.labels[foot] = kNone;
  const auto isFree = [&](PointId node) { return regions.labels[node] == kNone; };
  parallelEach(regions.labels.size(), kLightGrain, [&](PointId node) {
    if (!isFree(node)) return;
    if (regions.isInner(node)) return;
    regions.surfels.fitPlane(node, isFree);
  });
}

}  // namespace pcl::lodd::detail::faces
