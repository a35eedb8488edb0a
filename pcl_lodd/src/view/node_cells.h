#pragma once

#include "triangulate/cell.h"

namespace pcl::lodd::detail {

/// A node's cell, and its place in the view's space.
struct NodeCell : CellSides {
  Eigen::Vector3f place = Eigen::Vector3f::Zero();
};

/// The cells of all of a view's nodes, from which a whole mesh is made.
struct NodeCells {
  explicit NodeCells(std::size_t size = 0) : cells(size), rows(size) {}

  std::vector<NodeCell> cells;
  /// The input's row that stands for each node.
  std::vector<std::uint32_t> rows;
  /// The nodes that resampling has moved off those rows, and their positions in the input's frame.
  std::vector<std::pair<Node, Eigen::Vector3d>> centroids;
};

}  // namespace pcl::lodd::detail
