// What lies in a hole of a face.
#include <unordered_set>

#include "core/statistics.h"
#include "faces/loops.h"
#include "geometry/interior.h"

namespace pcl::lodd::detail::faces {
namespace {

using Eigen::Vector2d;
using Eigen::Vector3d;

// The cosine with a face's normal above which a surface is a floor, and no wall. Chosen.
constexpr double kFloor = 0.25;
// A floor shows a depth if it covers this share of the hole, and a volume from this one. Chosen.
constexpr double kSomeFloor = 0.1, kWholeFloor = 0.9;
// Chance leaves no place of a floor a k-NN radius from its nodes, so one that covers less has a way
// through, as in a counterbore. Chosen.
constexpr double kUnbrokenFloor = 0.99;
// The cells along each side of the grid over which a volume is summed. Chosen.
constexpr int kCells = 48;

// In tolerances, and chosen: what is shallower is a rough spot of the face.
constexpr double kLeastRelief = 2.5;

/// The space above and below a hole.
class Prism {
 public:
  Prism(const Segmentation& faces, const Edge& edge, const Loop& hole)
      : surface_(faces.parts[hole.face].surface) {
    for (const Vector3d& place : edge.places) centre_ += place / edge.places.size();
    for (const PointId node : edge.nodes) {
      if (faces.regions.faceAt(node) != hole.face) continue;
      up += faces.regions.surfaceAt(node).at(faces.regions.surfels.position(node)).normal;
    }
    up = surface_ != nullptr && surface_->type == FaceType::plane ? surface_->at(centre_).normal
         : up.dot(hole.normal) < 0                                ? -hole.normal
                                                                  : hole.normal;
    axes_ = planeAxes(up);
    for (const Vector3d& place : edge.places) box.extend(polygon_.emplace_back(flat(place)));
    interior_.emplace(polygon_);
    for (std::size_t i = 0; i < polygon_.size(); ++i)
      area += cross(polygon_[i], polygon_[(i + 1) % polygon_.size()]) / 2;
    area = std::abs(area);
  }

  Vector2d flat(const Vector3d& position) const { return axes_ * (position - centre_); }
  double height(const Vector3d& position) const {
    return surface_ != nullptr ? surface_->at(position).distance : up.dot(position - centre_);
  }
  bool contains(const Vector2d& point) const {
    return box.contains(point) && interior_->contains(point);
  }
  bool isNear(const Vector2d& point, double margin) const {
    return contains(point) ||
           (box.exteriorDistance(point) < margin &&
            std::any_of(polygon_.begin(), polygon_.end(), [&](const Vector2d& vertex) {
              return (vertex - point).squaredNorm() < square(margin);
            }));
  }

  Vector3d up = Vector3d::Zero();
  Eigen::AlignedBox2d box;
  double area = 0;

 private:
  const Surface* surface_;
  Vector3d centre_ = Vector3d::Zero();
  Eigen::Matrix<double, 2, 3> axes_;
  Polygon polygon_;
  std::optional<Interior> interior_;
};

/// The nodes of other faces, or of none, that links within the prism join to the hole's edge.
std::vector<PointId> flood(const Regions& regions, const Edge& edge, const Prism& prism, int face) {
  std::unordered_set<PointId> seen;
  std::vector<PointId> found;
  const auto visit = [&](PointId node) {
    for (const PointId other : regions.surfels.links[node]) {
      if (regions.faceAt(other) != face && seen.insert(other).second &&
          prism.isNear(prism.flat(regions.surfels.position(other)), edge.radius)) {
        found.push_back(other);
      }
    }
  };
  for (const PointId node : edge.nodes) visit(node);
  // A breadth-first search, so the list grows while it is read.
  for (std::size_t next = 0; next < found.size();) visit(found[next++]);
  return found;
}

/// The nodes of the largest region that lies wholly over or under the hole, as a floor does whose
/// walls were not scanned.
std::vector<PointId> detachedFloor(const Regions& regions, const Edge& edge, const Prism& prism) {
  const Region* best = nullptr;
  // What is seen through an opening from far off may fit into it too. Chosen.
  const double farthest = 2 * prism.box.sizes().maxCoeff();
  for (const Region& region : regions.list) {
    if (region.nodes.size() <= (best != nullptr ? best->nodes.size() : 0)) continue;
    const Vector3d first = regions.surfels.position(region.nodes[0]);
    const double distance = std::abs(prism.height(first));
    if (distance < farthest && region.surface.at(first).normal.dot(prism.up) > kFloor &&
        std::all_of(region.nodes.begin(), region.nodes.end(), [&](PointId node) {
          return prism.isNear(prism.flat(regions.surfels.position(node)), edge.radius);
        })) {
      best = &region;
    }
  }
  return best != nullptr ? best->nodes : std::vector<PointId>();
}

/// The nodes in a hole, by the way that they face.
struct Contents {
  void add(const Regions& regions, const Prism& prism, PointId node) {
    const Surfels& surfels = regions.surfels;
    Vector3d position = surfels.position(node);
    double facing = std::abs(surfels.normal[node].cast<double>().dot(prism.up));
    const bool in_face = regions.labels[node] != kNone;
    if (in_face) {
      const auto [distance, normal] = regions.surfaceAt(node).at(position);
      position -= distance * normal;
      facing = normal.dot(prism.up);
    }
    const double height = all.emplace_back(prism.height(position));
    const Vector2d place = prism.flat(position);
    if (facing < -kFloor && height < 0 && in_face) exits.push_back(-height);
    if (facing < kFloor || !prism.contains(place)) return;
    floor.emplace_back(place.x(), place.y(), 0);
    cells.push_back({height, surfels.radius[node], in_face});
  }

  struct Cell {
    double height, radius;
    bool in_face;
  };
  std::vector<double> all, exits;
  std::vector<Eigen::Vector3f> floor;
  std::vector<Cell> cells;
};

/// A hole's floor as a height field, by nearest neighbours.
struct Floor {
  Floor(const Contents& contents, const Prism& prism) {
    if (contents.floor.empty()) return;
    const PointTree tree(Points::ofLocal(asRows(contents.floor)));
    std::vector<double> heights, fitted;
    double cells = 0;
    for (int i = 0; i < kCells * kCells; ++i) {
      const Vector2d share((i % kCells + 0.5) / kCells, (std::floor(i / kCells) + 0.5) / kCells);
      const Vector2d place = prism.box.min() + share.cwiseProduct(prism.box.sizes());
      if (!prism.contains(place)) continue;
      ++cells;
      const Neighbour nearest = tree.closest(Eigen::Vector3f(place.x(), place.y(), 0));
      const Contents::Cell& cell = contents.cells[tree.row(nearest.id)];
      if (nearest.squared_distance > square(cell.radius)) continue;
      mean += heights.emplace_back(cell.height);
      if (cell.in_face) fitted.push_back(cell.height);
    }
    if (heights.empty()) return;
    mean /= heights.size();
    covered = heights.size() / cells;
    on_faces = fitted.size() / cells;
    // Heights on a fitted surface have no noise, so their extreme is sound.
    const bool smooth = 2 * fitted.size() > heights.size();
    const double extreme = smooth ? 1 : 0.95;
    depth = std::abs(quantile(smooth ? fitted : heights, mean > 0 ? extreme : 1 - extreme));
  }

  /// The shares of the hole that it covers, and that faces do.
  double covered = 0, on_faces = 0;
  double mean = 0, depth = 0;
};

}  // namespace

bool findRelief(const Segmentation& faces, const Edge& edge, Loop& hole) {
  const Regions& regions = faces.regions;
  const Prism prism(faces, edge, hole);
  Contents contents;
  for (const PointId node : flood(regions, edge, prism, hole.face))
    contents.add(regions, prism, node);
  Floor floor(contents, prism);
  if (floor.on_faces < kSomeFloor && contents.exits.empty()) {
    for (const PointId node : detachedFloor(regions, edge, prism))
      contents.add(regions, prism, node);
    floor = Floor(contents, prism);
  }
  std::vector<double> tolerances;
  for (const PointId node : edge.nodes) tolerances.push_back(regions.surfels.tolerance[node]);
  const double noise = kLeastRelief * quantile(tolerances, 0.5), scale = faces.points.scale();
  const bool whole = floor.covered >= kWholeFloor;
  if (whole && floor.depth < noise) return false;

  const bool pierced = floor.on_faces < kWholeFloor || floor.covered < kUnbrokenFloor;
  if (pierced && 4 * contents.exits.size() > edge.nodes.size() &&
      quantile(contents.exits, 0.5) > noise) {
    hole.relief = Relief::through;
    hole.depth = quantile(contents.exits, 0.5) / scale;
    // A bore that takes up most of its face is the end of a tube.
    if (hole.shape.type == ShapeType::circle && prism.area > faces.parts[hole.face].area) {
      hole.kind = LoopKind::rim, hole.missing = 0, hole.cause = Cause::unknown;
      hole.relief.reset(), hole.depth.reset();
    }
  } else if ((whole || floor.on_faces >= kSomeFloor) && floor.depth >= noise) {
    hole.relief = floor.mean > 0 ? Relief::raised : Relief::recess;
    hole.depth = floor.depth / scale;
    const double area = hole.shape.type == ShapeType::circle ? kPi * square(hole.shape.width / 2)
                        : hole.shape.type == ShapeType::rectangle
                            ? hole.shape.width * hole.shape.length
                            : prism.area / square(scale);
    if (whole) hole.volume = std::abs(floor.mean) / scale * area;
  } else if (contents.all.size() > edge.nodes.size() &&
             quantile(contents.all, 0.5) > std::max(noise, edge.radius)) {
    hole.relief = Relief::raised;
  } else {
    // Rays that end on the hole's own wall do not show that it has no floor.
    const bool passes = hole.cause == Cause::opening && contents.all.size() < edge.nodes.size();
    hole.relief = passes ? Relief::through : Relief::gap;
  }
  return true;
}

}  // namespace pcl::lodd::detail::faces
