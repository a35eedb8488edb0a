#pragma once

#include <set>
#include <unordered_map>

#include "mesh/topology.h"
#include "view/node_cells.h"

namespace pcl::lodd::detail {

/// The edges at which a mesh stays open.
class LoopEdges {
 public:
  /// Each loop is a cycle of nodes. The open edges of a manifold do not touch, so where two loops
  /// share a node, the one that turns more sharply there may cut its corner.
  LoopEdges(const std::vector<NodeCell>& cells, const std::vector<std::vector<Node>>& loops);

  bool has(Node node) const { return on_loop_[node]; }
  /// In either direction.
  bool has(Node a, Node b) const;
  /// The same once the corners are cut.
  bool keeps(Node a, Node b) const {
    return has(a) && has(b) && (passes_.at(a)[0].previous == b || passes_.at(a)[0].next == b);
  }
  /// Whether the triangle is such a corner.
  bool cutsCorner(const Triangle& triangle) const;
  /// The index of the loop that keeps a node, which must be on one.
  std::size_t loopOf(Node node) const { return passes_.at(node)[0].loop; }
  /// The loops that have most of their nodes, or a long stretch, on a cycle.
  std::set<std::size_t> followedBy(const std::vector<Node>& cycle) const;
  /// Lets the mesh close over these nodes.
  void release(const std::vector<Node>& nodes);

 private:
  /// A way in which a loop passes a node.
  struct Passage {
    Node previous, next;
    std::size_t loop;
  };

  std::vector<bool> on_loop_;
  /// The first is that of the loop that keeps the node, once the corners are cut.
  std::unordered_map<Node, std::vector<Passage>> passes_;
  std::vector<std::size_t> sizes_;
};

}  // namespace pcl::lodd::detail
