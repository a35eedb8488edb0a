#include "coverage/shore.h"

#include <map>
#include <tuple>

#include "core/parallel.h"
#include "core/statistics.h"
#include "coverage/delaunay.h"
#include "coverage/empty_square.h"

namespace pcl::lodd::detail {
namespace {

// The work is done in blocks of this side, so that most land needs no triangulation and empty space
// needs nothing. Chosen.
constexpr Tick kBlock = 16 * kTicksInSide;
// Very dense land is thinned to one return in each square of this side.
constexpr Tick kThinned = kTicksInSide / 8;
// Derived: a cell's middle lies within half a diagonal of its corners, and a square over it reaches
// a diagonal farther. Thinning looks three of its squares farther still.
constexpr Tick kHalo = 21 * kThinned;

struct Return {
  LatticePoint place;
  Vertex vertex;
};

/// A block's returns and those in its halo.
struct Block {
  LatticePoint origin;
  std::vector<Return> returns;
};

/// Sorts the returns and keeps one of each place: the lowest of those that are `own`. It also thins
/// them where the 5 by 5 squares around one are all occupied, since no empty square reaches there.
void thin(Block& block, std::size_t own) {
  constexpr Tick kWidth = (kBlock + 2 * kHalo) / kThinned, kRings = 2,
                 kStride = kWidth + 2 * kRings;
  const auto square_of = [&](const Return& r) {
    return ((r.place[1] - block.origin[1] + kHalo) / kThinned + kRings) * kStride +
           (r.place[0] - block.origin[0] + kHalo) / kThinned + kRings;
  };
  std::vector<const Return*> least(kStride * kStride);
  for (const Return& r : block.returns) {
    const Return*& first = least[square_of(r)];
    if (first == nullptr || r.place < first->place) first = &r;
  }
  const auto is_needed = [&](const Return& r) {
    const Tick at = square_of(r);
    if (least[at]->place == r.place) return true;
    for (Tick y = -kRings; y <= kRings; ++y) {
      for (Tick x = -kRings; x <= kRings; ++x) {
        if (least[at + y * kStride + x] == nullptr) return true;
      }
    }
    return false;
  };
  std::vector<Return> kept;
  std::copy_if(block.returns.begin(), block.returns.end(), std::back_inserter(kept), is_needed);
  const auto key = [&](const Return& r) {
    const Eigen::Vector3d& p = r.vertex.position;
    return std::tuple(r.place[0], r.place[1], r.vertex.row >= own, p.x(), p.y(), p.z(),
                      r.vertex.row);
  };
  std::sort(kept.begin(), kept.end(),
            [&](const Return& a, const Return& b) { return key(a) < key(b); });
  const auto same = [](const Return& a, const Return& b) { return a.place == b.place; };
  kept.erase(std::unique(kept.begin(), kept.end(), same), kept.end());
  block.returns = std::move(kept);
}

/// False if no empty disc as wide as the square has its centre within `half` of this one.
bool mayHoldDisc(const PointTree& tree, const Eigen::Vector2d& centre, double half) {
  const double clearance = std::sqrt(tree.closest(inPlane(centre)).squared_distance);
  if (clearance + M_SQRT2 * half < kSquareSide / 2) return false;
  if (clearance >= kSquareSide / 2 || half < kSquareSide / 64) return true;
  for (const double x : {-half / 2, half / 2}) {
    for (const double y : {-half / 2, half / 2}) {
      if (mayHoldDisc(tree, centre + Eigen::Vector2d(x, y), half / 2)) return true;
    }
  }
  return false;
}

/// Of a cell whose first corner is the origin.
Eigen::Vector2d circumcentreOf(const Polygon& cell) {
  const Eigen::Vector2d mixed = cell[1].squaredNorm() * cell[2] - cell[2].squaredNorm() * cell[1];
  return Eigen::Vector2d(mixed.y(), -mixed.x()) / (2 * cross(cell[1], cell[2]));
}

/// The centre of its smallest enclosing circle. Unlike a centroid, that stays where it is when
/// rounding splits a grid's square into two triangles.
Eigen::Vector2d middleOf(const Polygon& cell) {
  Eigen::Vector2d centre = circumcentreOf(cell);
  for (std::size_t i = 0; i < cell.size(); ++i) {
    const Eigen::Vector2d &from = cell[i], &to = cell[(i + 1) % cell.size()];
    if (!isLeft(from, to, centre)) return (from + to) / 2;
  }
  return centre;
}

/// Which cells are land. Only those with a corner that is `wanted` are sure.
std::vector<bool> landOf(const Delaunay& mesh, const PointTree& tree,
                         const std::vector<bool>& wanted) {
  std::vector<double> radii(mesh.cells.size());
  for (Delaunay::Id cell = 0; cell < radii.size(); ++cell) {
    radii[cell] = circumcentreOf(mesh.cornersOf(cell)).norm();
  }
  // An empty square holds a disc as wide as itself. So all of it lies within half a diagonal and a
  // radius of some return that such a disc touches.
  std::vector<Eigen::Vector2d> touched;
  std::vector<bool> matters(radii.size());
  for (const Delaunay::Edge& edge : mesh.edges) {
    const bool inside = edge.left != Delaunay::kOutside;
    if (!inside || radii[edge.left] >= kSquareSide / 2) touched.push_back(mesh.places[edge.from]);
    if (inside && wanted[edge.from]) matters[edge.left] = true;
  }
  const PointTree touched_tree = treeInPlane(touched);
  constexpr auto kSquaredReach = static_cast<float>(square((kSquareDiagonal + kTicksInSide) / 2));
  std::vector<bool> land(radii.size());
  for (Delaunay::Id cell = 0; cell < radii.size(); ++cell) {
    // A wider empty circle holds the square at any angle.
    if (!matters[cell] || radii[cell] >= kSquareDiagonal / 2) continue;
    const Polygon corners = mesh.cornersOf(cell);
    const Eigen::Vector2d middle =
        mesh.firstCorner(cell) + middleOf(corners).array().round().matrix();
    land[cell] = touched_tree.closest(inPlane(middle), kSquaredReach).id == kNoPointId ||
                 !emptySquareCovers(middle, corners, mesh.places, tree);
  }
  return land;
}

void addShore(Block block, std::size_t own, std::vector<ShorePoint>& shore) {
  thin(block, own);
  std::vector<Eigen::Vector2d> places;
  std::vector<bool> wanted;
  for (const Return& r : block.returns) {
    const Eigen::Array2d place = places.emplace_back(offsetOf(r.place, block.origin));
    wanted.push_back(r.vertex.row < own && (place >= 0).all() && (place < kBlock).all());
  }
  const PointTree tree = treeInPlane(places);
  constexpr double kHalf = kBlock / 2.0;
  if (!mayHoldDisc(tree, {kHalf, kHalf}, kHalf + kSquareDiagonal)) return;

  const Delaunay mesh(std::move(places));
  const std::vector<bool> land = landOf(mesh, tree, wanted);
  const auto is_land = [&](Delaunay::Id cell) { return cell != Delaunay::kOutside && land[cell]; };
  std::vector<bool> lone = wanted;
  for (Delaunay::Id first = 0; first < mesh.edges.size(); ++first) {
    const Delaunay::Edge& edge = mesh.edges[first];
    if (!wanted[edge.from] || !is_land(edge.left)) continue;
    lone[edge.from] = false;
    if (is_land(mesh.right(first))) continue;
    Delaunay::Id last = first;
    while (is_land(mesh.edges[last].left)) last = mesh.edges[last].turn;
    shore.push_back({block.returns[edge.from].vertex, mesh.along(first), mesh.along(last)});
  }
  for (std::size_t i = 0; i < lone.size(); ++i) {
    if (lone[i]) shore.push_back({block.returns[i].vertex, {0, 0}, {0, 0}});
  }
}

}  // namespace

double shoreMargin(double pulse_spacing) { return (kHalo + 1) * Lattice(pulse_spacing).tick; }

std::vector<ShorePoint> shoreOf(const MatrixRef<double>& points, std::size_t own,
                                double pulse_spacing) {
  const Lattice lattice(pulse_spacing);
  const Points cloud(points);
  std::map<LatticePoint, std::vector<std::uint32_t>> rows_of_block;
  for (std::uint32_t row = 0; row < cloud.size(); ++row) {
    if (!cloud.valid(row)) continue;
    const auto [x, y] = lattice.snap(cloud.world(row));
    rows_of_block[{x & -kBlock, y & -kBlock}].push_back(row);
  }
  std::vector<LatticePoint> origins;
  for (const auto& [origin, rows] : rows_of_block) {
    if (rows.front() < own) origins.push_back(origin);
  }
  return parallelCollect<std::vector<ShorePoint>>(
      origins.size(), 1, [&](std::size_t i, auto& shore) {
        Block block{origins[i], {}};
        for (const Tick x : {-kBlock, Tick{0}, kBlock}) {
          for (const Tick y : {-kBlock, Tick{0}, kBlock}) {
            const auto found = rows_of_block.find({origins[i][0] + x, origins[i][1] + y});
            if (found == rows_of_block.end()) continue;
            for (const std::uint32_t row : found->second) {
              const Return r{lattice.snap(cloud.world(row)), {cloud.world(row), row}};
              const Eigen::Array2d offset = offsetOf(r.place, block.origin);
              if ((offset >= -kHalo).all() && (offset < kBlock + kHalo).all())
                block.returns.push_back(r);
            }
          }
        }
        addShore(std::move(block), own, shore);
      });
}

}  // namespace pcl::lodd::detail
