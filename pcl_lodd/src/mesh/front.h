#pragma once

#include "mesh/topology.h"
#include "view/node_cells.h"

namespace pcl::lodd::detail {

/// An oriented manifold mesh that grows, and its open edges. Each open node has one open edge that
/// leaves it and one that enters it, with the gap on their left. Every change keeps that so.
class Front {
 public:
  static constexpr Node kNone = Cell::kNone;

  /// The cells must outlive it.
  explicit Front(const std::vector<NodeCell>& cells);

  std::size_t size() const { return states_.size(); }
  /// Whether the node has no triangle yet, and whether it has open edges.
  bool isFree(Node node) const { return states_[node].next == kNone; }
  bool isOpen(Node node) const { return states_[node].next < kDone; }
  Node next(Node node) const { return states_[node].next; }
  Node previous(Node node) const { return states_[node].previous; }
  /// It knows only of edges between nodes that are not finished.
  bool hasEdge(Node a, Node b) const;
  /// The open nodes from this one round, or the first `most` of them.
  std::vector<Node> cycleFrom(Node node, std::size_t most = SIZE_MAX) const;

  const NodeCell& cell(Node node) const { return cells_[node]; }
  const Eigen::Vector3f& place(Node node) const { return cells_[node].place; }
  /// Whether the mesh runs clockwise in the node's cell.
  bool isFlipped(Node node) const { return states_[node].flipped; }
  Eigen::Vector3f normal(Node node) const {
    return isFlipped(node) ? Eigen::Vector3f(-cells_[node].normal) : cells_[node].normal;
  }
  void setFlipped(Node node, bool flipped) { states_[node].flipped = flipped; }
  /// Whether the node has an edge that its cell may not know of.
  bool isRepaired(Node node) const { return states_[node].repaired; }
  void setRepaired(Node node) { states_[node].repaired = true; }

  /// Starts a piece with a triangle of free nodes.
  void start(const Triangle& triangle);
  /// Starts from a cycle of free nodes that another mesh has left open.
  void startAlong(const std::vector<Node>& cycle);
  /// Notes an edge of that mesh.
  void addEdge(Node a, Node b);
  /// Puts a triangle on the edge that leaves `a`, with a free node.
  void extend(Node a, Node apex);
  /// Whether the two open edges at a node can be the sides of a triangle, which is called an ear.
  bool canClip(Node tip) const;
  void clip(Node tip);
  /// Joins two open edges with two triangles that share a side. Each starts with its open edge, and
  /// their other three edges must be new.
  void join(const Triangle& first, const Triangle& second);
  /// Closes a cycle with a fan about a new node, which is numbered on from size().
  void fan(const std::vector<Node>& cycle);
  /// Ends the growth at a node, whose edges stay as they are.
  void finish(Node node);

  std::vector<Triangle> triangles;
  /// The cycle around each new node.
  std::vector<std::vector<Node>> fans;

 private:
  static constexpr Node kDone = kNone - 1;
  static constexpr std::uint32_t kLast = UINT32_MAX;

  struct State {
    Node next = kNone;
    Node previous = kNone;
    /// The head of the list of its edges to higher nodes.
    std::uint32_t first_edge = kLast;
    bool flipped = false;
    bool repaired = false;
  };
  struct Edge {
    Node to;
    std::uint32_t following;
  };

  /// Makes a new edge, which is open.
  void link(Node from, Node to);

  const std::vector<NodeCell>& cells_;
  std::vector<State> states_;
  std::vector<Edge> edges_;
  /// The head of the list of the entries that finished nodes have given back.
  std::uint32_t spare_edge_ = kLast;
};

}  // namespace pcl::lodd::detail
