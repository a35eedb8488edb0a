#include "view/corner_maker.h"

#include "core/statistics.h"
#include "view/range_jump.h"

namespace pcl::lodd::detail {
namespace {

// A wide but ordinary gap is this many standard deviations above the mean: one in a hundred.
constexpr float kDeviations = 2.4F;
// Resampling widens gaps by half a cluster's radius, which is taken off again, down to the 1.4
// spacings of a random sampling.
constexpr float kRandomGap = 1.4F;
// That of a surface at 70 degrees to the rays. The smallest hole is not promised beyond it.
constexpr double kMostSlant = 3;
// Corner::irregularity, as measured in a random sampling.
constexpr float kRandomIrregularity = 0.2F;
// A gap is empty space only if the neighbours' limits, up to this factor on the node's own, do not
// allow it either. Without that, a step of 9 to 1 in density is full of holes.
constexpr float kSparserSide = 1.5F;

}  // namespace

void CornerMaker::addCorners(Node node, std::vector<Corner>& corners, std::vector<Node>& next) {
  const bool at_jump = loadStar(node);
  emptySectors(star_, sectors_);
  if (sectors_.empty()) return;
  Corner corner = measure(node);
  const LocalPlane* plane = resampled_.planeOf(resampled_.cluster(node).id);
  const bool beside_gap = at_jump || besideEmptySpace(node);
  corner.flat = resampled_.nodes().spread[node] != Spread::volume;
  for (const auto& [to, from] : sectors_) {
    corner.from = rowOf(from.to);
    corner.to = rowOf(to.to);
    corner.outward = outwardOf(star_, {to, from});
    corner.open =
        at_jump || (clearance_.probe(resampled_.nodes().tree.position(node), mesh_.cell(node).limit,
                                     plane != nullptr ? plane->face_height : 0, corner) &&
                    beside_gap);
    placeOnEdge(node, from.offset, to.offset, corner);
    corners.push_back(corner);
    next.insert(next.end(), {from.to, to.to});
  }
}

std::pair<Sampling, Sampling> CornerMaker::samplingAt(Node node) {
  loadStar(node);
  if (star_.triangles.empty()) return {};
  const Corner corner = measure(node);
  const Sampling own{std::sqrt(corner.area / corner.points), corner.gap};
  if (jumps_ == nullptr) return {own, own};
  const double range = jumps_->range(node) / chart_.cloud().scale();
  const double solid_angle =
      cornerOf(star_, node, 1, [&](Node of) { return jumps_->ray(of); }).input_area;
  // Unrolling rings has shrunk the gaps between them by as much as it has the area.
  const double across = range * corner.gap * std::max(1.0, solid_angle / corner.area);
  // On a surface that slants away, a hole must be longer to span that gap.
  const double slant =
      std::clamp(corner.input_area / (square(range) * solid_angle), 1.0, kMostSlant);
  return {{range * std::sqrt(solid_angle / corner.points), slant * across}, own};
}

bool CornerMaker::loadStar(Node node) {
  mesh_.starOf(node, star_);
  return jumps_ != nullptr && jumps_->cut(node, star_);
}

bool CornerMaker::besideEmptySpace(Node node) {
  const Cell& own = mesh_.cell(node);
  float limit = own.limit;
  for (std::size_t side = 0; side < own.size; ++side) {
    if (own.neighbours[side] != Cell::kNone)
      limit = std::max(limit, mesh_.cell(own.neighbours[side]).limit);
  }
  return own.openness * own.limit > std::min(limit, kSparserSide * own.limit);
}

Corner CornerMaker::measure(Node node) {
  const auto scale = static_cast<float>(1 / chart_.points().scale());
  Corner corner = cornerOf(star_, node, scale, [&](Node of) {
    return jumps_ != nullptr ? chart_.cloud().world(rowOf(of)) : Eigen::Vector3d::Zero().eval();
  });
  const Cluster cluster = resampled_.cluster(node);
  corner.vertex = rowOf(node);
  corner.place = chart_.points().toWorld(resampled_.nodes().tree.position(node).cast<double>());
  corner.weight = static_cast<float>(cluster.count);
  corner.points = 0;
  for (const auto& [a, b] : star_.triangles) {
    corner.points += static_cast<float>(cluster.count + resampled_.cluster(a.to).count +
                                        resampled_.cluster(b.to).count) /
                     6;
  }
  const Cell& cell = mesh_.cell(node);
  corner.bulk = cell.bulk;
  corner.irregularity = cell.usual_gap > 0 ? cell.gap_deviation / cell.usual_gap : 0;
  corner.gap = scale * (cell.usual_gap + kDeviations * cell.gap_deviation);
  if (cluster.radius > 0) {
    // Resampling evens out any points, but only those on scan lines are known to be regular.
    if (!resampled_.onLines(node))
      corner.irregularity = std::max(corner.irregularity, kRandomIrregularity);
    corner.gap =
        std::min(corner.gap, std::max(corner.gap - scale * cluster.radius / 2,
                                      kRandomGap * std::sqrt(corner.area / corner.points)));
  }
  return corner;
}

/// The point nearest to a place, on the node's side of any jump.
PointId CornerMaker::pointNear(const Eigen::Vector3f& place, Node node) {
  chart_.geometry().tree.nearest(place, jumps_ != nullptr ? kScreenK / 2 : 1, near_);
  const Cluster cluster = resampled_.cluster(node);
  for (const Neighbour& n : near_) {
    if (jumps_ == nullptr ||
        closeInRange(jumps_->rays().range(n.id), jumps_->range(node), cluster.radius)) {
      return n.id;
    }
  }
  return cluster.id;
}

/// A cluster's centroid lies half a cluster inside the edge. The path runs through the point that
/// is nearest to the edge there, and through any that lie in line a third of the way to the next.
void CornerMaker::placeOnEdge(Node node, const Eigen::Vector3f& from, const Eigen::Vector3f& to,
                              Corner& corner) {
  const Cluster cluster = resampled_.cluster(node);
  corner.path_size = 0;
  const auto add = [&](PointId id) { corner.path[corner.path_size++] = chart_.row(id); };
  if (cluster.radius == 0) return add(cluster.id);
  const PointTree& unique = chart_.geometry().tree;

  const PointId middle =
      pointNear(resampled_.nodes().tree.position(node) + cluster.radius / 2 * corner.outward, node);
  const auto add_towards = [&](const Eigen::Vector3f& neighbour) {
    const Eigen::Vector3f place = unique.position(middle) + neighbour / 3;
    const PointId id = pointNear(place, node);
    if ((unique.position(id) - place).norm() < neighbour.norm() / 7) add(id);
  };
  add_towards(from);
  add(middle);
  add_towards(to);
}

}  // namespace pcl::lodd::detail
