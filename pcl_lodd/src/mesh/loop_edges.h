#pragma once

#include <unordered_map>

#include "view/node_cells.h"

namespace pcl::lodd::detail {

/// The edges at which a mesh stays open.
class LoopEdges {
 public:
  /// Each loop is a cycle of nodes. Where two share a node, the sharper one cuts its corner, since
  /// the open edges of a manifold do not touch.
  LoopEdges(const std::vector<NodeCell>& cells, const std::vector<std::vector<Node>>& loops);

  bool has(Node node) const { return on_loop_[node]; }
  /// In either direction.
  bool has(Node a, Node b) const;
  /// Whether a cycle of open nodes is a loop, and no mere gap beside one.
  bool follows(const std::vector<Node>& cycle) const;
  /// Lets the mesh close over these nodes.
  void release(const std::vector<Node>& nodes);

 private:
  struct Place {
    Node previous, next;
    std::size_t loop;
  };

  std::vector<bool> on_loop_;
  std::unordered_map<Node, Place> places_;
  std::vector<std::size_t> sizes_;
};

}  // namespace pcl::lodd::detail
