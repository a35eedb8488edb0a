#pragma once

#include "triangulate/cell.h"
#include "triangulate/star.h"

namespace pcl::lodd::detail {

/// The mesh of a resampled surface, computed where it is asked for. It is for one thread.
///
/// A triangle stands if two of its corners propose it, and the third has one of them as a
/// neighbour. Each corner can tell that from its own neighbours' cells, and all three tell alike.
class Triangulation {
 public:
  Triangulation(const Resampled& resampled, float widest_gap);

  /// The reference holds until the next call.
  const Cell& cell(Node node);
  void starOf(Node node, Star& star);

 private:
  const LocalGeometry& nodes_;
  CellMaker maker_;
  /// The cells that were last asked for, by the low bits of their nodes.
  std::vector<Node> cached_;
  std::vector<Cell> cells_;
};

}  // namespace pcl::lodd::detail
