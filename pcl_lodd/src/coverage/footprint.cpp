#include "coverage/footprint.h"

#include "core/parallel.h"
#include "coverage/lattice.h"

namespace pcl::lodd::detail {
namespace {

// A point's square covers its own cell of this size, and reaches only the eight around it.
constexpr Tick kCell = kHalfSide;

/// Neighbouring cells in a row that all hold a point: the row, and the first and last column.
using Run = std::array<Tick, 3>;

std::vector<Run> runsOf(std::vector<LatticePoint> rows_and_columns) {
  std::sort(rows_and_columns.begin(), rows_and_columns.end());
  std::vector<Run> runs;
  for (const auto& [row, column] : rows_and_columns) {
    if (runs.empty() || runs.back()[0] != row || runs.back()[2] + 1 < column) {
      runs.push_back({row, column, column});
    }
    runs.back()[2] = column;
  }
  return runs;
}

/// Whether all the cells around this one hold points.
bool isSurrounded(const std::vector<Run>& runs, Tick row, Tick column) {
  for (const Tick near : {row - 1, row, row + 1}) {
    const auto after = std::lower_bound(runs.begin(), runs.end(), Run{near, column, INT64_MIN});
    if (after == runs.begin() || after[-1][0] != near || after[-1][2] <= column) return false;
  }
  return true;
}

}  // namespace

Footprint footprintOf(const MatrixRef<double>& points, double pulse_spacing) {
  const Lattice lattice(pulse_spacing);
  const auto forValid = [&](const auto& add) {
    return [&](std::size_t row, auto& list) {
      Eigen::Vector3d position = Eigen::Vector3d::Zero();
      position.head(points.cols()) = points.row(static_cast<Eigen::Index>(row));
      if (!position.allFinite()) return;
      const auto [x, y] = lattice.snap(position);
      add(Vertex{position, row}, LatticePoint{floorDivide(y, kCell), floorDivide(x, kCell)}, list);
    };
  };
  const std::vector<Run> runs = runsOf(parallelCollect<std::vector<LatticePoint>>(
      points.rows(), kLightGrain,
      forValid([](const Vertex& /*vertex*/, const LatticePoint& cell, auto& cells) {
        cells.push_back(cell);
      })));
  // The occupied cells stand for most points. Only those beside an empty cell need their squares.
  const auto exposed = parallelCollect<std::vector<Vertex>>(
      points.rows(), kLightGrain,
      forValid([&](const Vertex& vertex, const LatticePoint& cell, auto& kept) {
        if (!isSurrounded(runs, cell[0], cell[1])) kept.push_back(vertex);
      }));

  LatticeSet covered;
  for (const auto& [row, first, last] : runs) {
    covered.insert(LatticeBox(first * kCell, row * kCell, (last + 1) * kCell, (row + 1) * kCell));
  }
  for (const Vertex& vertex : exposed) {
    const auto [x, y] = lattice.snap(vertex.position);
    covered.insert(LatticeBox(x - kHalfSide, y - kHalfSide, x + kHalfSide, y + kHalfSide));
  }
  Footprint footprint;
  std::vector<LatticeBox> boxes;
  covered.get_rectangles(boxes);
  for (const LatticeBox& box : boxes)
    footprint.boxes.push_back({xl(box), yl(box), xh(box), yh(box)});

  std::vector<LatticeRing> rings;
  for (const auto& polygon : polygonsOf(covered))
    rings.insert(rings.end(), polygon.begin(), polygon.end());
  const EdgeIndex edges(rings);
  for (const Vertex& vertex : exposed) {
    bool on_edge = false;
    edges.forEachAlong(lattice.snap(vertex.position), kHalfSide,
                       [&](const auto& /*edge*/) { on_edge = true; });
    if (on_edge) footprint.vertices.push_back(vertex);
  }
  return footprint;
}

}  // namespace pcl::lodd::detail
