#include "coverage/ground.h"

#include <Eigen/Geometry>
#include <tuple>

#include "core/disjoint_sets.h"
#include "core/parallel.h"
#include "coverage/coverage.h"
#include "coverage/empty_square.h"

namespace pcl::lodd::detail {
namespace {

/// Whether the land at a return lies to the left of this direction from it.
bool hasLandAt(const ShorePoint& point, const Eigen::Vector2d& direction) {
  if (point.first.isZero(0)) return false;
  const auto in_second_half = [&](const Eigen::Vector2d& offset) {
    const double side = cross(point.first, offset);
    return side < 0 || (side == 0 && point.first.dot(offset) < 0);
  };
  return in_second_half(direction) == in_second_half(point.last) ? cross(direction, point.last) > 0
                                                                 : in_second_half(point.last);
}

/// Places along the hull's edges, where a square over the probe could meet them.
std::vector<Eigen::Vector2d> fenceNear(const Eigen::Vector2d& probe, const Delaunay& mesh,
                                       const std::vector<Delaunay::Id>& hull) {
  // A square's corner can pass between two of them by half of this, an eighth of a spacing.
  constexpr double kStep = kTicksInSide / 16.0;
  std::vector<Eigen::Vector2d> fence;
  for (const Delaunay::Id edge : hull) {
    const Eigen::Vector2d& from = mesh.places[mesh.edges[edge].from];
    const double length = mesh.along(edge).norm();
    const Eigen::Vector2d direction = mesh.along(edge) / length;
    if (std::abs(cross(direction, probe - from)) > kSquareDiagonal) continue;
    const double foot = direction.dot(probe - from);
    const double first = std::max(0.0, foot - kSquareDiagonal);
    const double span = std::min(length, foot + kSquareDiagonal) - first;
    for (int step = 0; step * kStep < span; ++step) {
      fence.emplace_back(from + (first + step * kStep) * direction);
    }
  }
  return fence;
}

}  // namespace

Ground::Ground(std::vector<ShorePoint> shore, double pulse_spacing) {
  const Lattice lattice(pulse_spacing);
  Eigen::AlignedBox2d box;
  for (const ShorePoint& point : shore) box.extend(point.vertex.position.head<2>() / lattice.tick);
  if (!(box.sizes().maxCoeff() < UINT32_MAX - 4 && box.center().cwiseAbs().maxCoeff() < 0x1p51)) {
    throw std::invalid_argument(
        "the pulse spacing is too small: the survey spans millions of them");
  }
  const LatticePoint origin = {std::llround(box.center().x()), std::llround(box.center().y())};
  // Of the returns at one place, the lowest and then the first stands for all.
  const auto key = [&](const ShorePoint& point) {
    const Eigen::Vector3d& p = point.vertex.position;
    return std::tuple(lattice.snap(p), p.x(), p.y(), p.z(), point.vertex.row);
  };
  std::sort(shore.begin(), shore.end(),
            [&](const ShorePoint& a, const ShorePoint& b) { return key(a) < key(b); });
  std::vector<Eigen::Vector2d> places;
  std::vector<const ShorePoint*> starts;
  for (const ShorePoint& point : shore) {
    const Eigen::Vector2d place = offsetOf(lattice.snap(point.vertex.position), origin);
    if (!places.empty() && places.back() == place) continue;
    places.push_back(place);
    returns.push_back(point.vertex);
    starts.push_back(&point);
  }
  starts.push_back(shore.data() + shore.size());

  // The shore's edges are Delaunay edges of all returns, and so of these few too.
  mesh = Delaunay(std::move(places));
  const LandTest has_land = [&](Delaunay::Id place, const Eigen::Vector2d& direction) {
    return std::any_of(starts[place], starts[place + 1],
                       [&](const ShorePoint& point) { return hasLandAt(point, direction); });
  };
  for (const Delaunay::Id edge : mesh.cells) {
    kinds.push_back(has_land(mesh.edges[edge].from, mesh.along(edge)) ? Kind::land
                                                                      : Kind::enclosed_void);
  }
  findPieces();
  trimOpenVoids(has_land);
  absorbCrumbs(Kind::open_void, Kind::outside);
  absorbCrumbs(Kind::enclosed_void, Kind::land);
}

void Ground::findPieces() {
  DisjointSets sets(kinds.size());
  for (Delaunay::Id edge = 0; edge < mesh.edges.size(); edge += 2) {
    const Delaunay::Id left = mesh.edges[edge].left, right = mesh.right(edge);
    if (left == Delaunay::kOutside || right == Delaunay::kOutside) continue;
    if (kinds[left] == kinds[right]) sets.join(left, right);
  }
  pieces.resize(kinds.size());
  for (std::size_t cell = 0; cell < kinds.size(); ++cell) pieces[cell] = sets.find(cell);
}

/// A cell or two that only a square's corner reaches are no void.
void Ground::absorbCrumbs(Kind kind, Kind into) {
  // Fitted: the voids about 430 squares of 4.1 spacings all had more than the square's area.
  constexpr double kLargest = 0.75 * square(kSquareSide);
  std::vector<double> areas(kinds.size());
  for (Delaunay::Id cell = 0; cell < kinds.size(); ++cell) {
    if (kinds[cell] == kind) areas[pieces[cell]] += signedArea(mesh.cornersOf(cell));
  }
  for (std::size_t cell = 0; cell < kinds.size(); ++cell) {
    if (kinds[cell] == kind && areas[pieces[cell]] < kLargest) kinds[cell] = into;
  }
  findPieces();
}

/// Between the land and its hull, only what a square within the hull can cover is a void.
void Ground::trimOpenVoids(const LandTest& has_land) {
  std::vector<Delaunay::Id> hull;
  std::vector<bool> open(kinds.size());
  for (Delaunay::Id edge = 0; edge < mesh.edges.size(); ++edge) {
    if (mesh.right(edge) != Delaunay::kOutside || pieceAt(edge) == Delaunay::kOutside) continue;
    hull.push_back(edge);
    open[pieceAt(edge)] = kinds[pieceAt(edge)] != Kind::land;
  }
  const PointTree tree = treeInPlane(mesh.places);
  const auto bars_centre = [&](const Eigen::Vector2d& position) {
    const auto is_beyond = [&](Delaunay::Id edge) {
      return cross(mesh.along(edge), position - mesh.places[mesh.edges[edge].from]) < 0;
    };
    const Delaunay::Id nearest = tree.row(tree.closest(inPlane(position)).id);
    return has_land(nearest, position - mesh.places[nearest]) ||
           std::any_of(hull.begin(), hull.end(), is_beyond);
  };
  parallelEach(kinds.size(), kHeavyGrain, [&](Delaunay::Id cell) {
    if (!open[pieces[cell]]) return;
    const Polygon corners = mesh.cornersOf(cell);
    const Eigen::Vector2d centroid =
        mesh.firstCorner(cell) + asRows(corners).colwise().mean().transpose();
    const Obstacles obstacles{fenceNear(centroid, mesh, hull), bars_centre};
    const bool is_void = obstacles.fence.empty() ||
                         emptySquareCovers(centroid, corners, mesh.places, tree, obstacles);
    kinds[cell] = is_void ? Kind::open_void : Kind::outside;
  });
  findPieces();
}

}  // namespace pcl::lodd::detail
