#include "mesh/grow.h"

#include <deque>
#include <queue>

#include "core/statistics.h"
#include "mesh/overlap.h"

namespace pcl::lodd::detail {
namespace {

constexpr float kNoMove = std::numeric_limits<float>::infinity();
// A triangle at over 84 degrees to a corner's tangent plane has no clear side there. Chosen.
constexpr float kLeastCosine = 0.1F;
// Where the normals turn by over 25 degrees, the front waits until it has covered all that is
// smooth, so that it does not carry the wrong side through a place where two sheets touch. Chosen.
constexpr float kSmoothCosine = 0.9F;

/// The third corner of the triangle that a cell proposes on one side of a neighbour, or kNone.
Node proposedBeside(const CellSides& cell, Node neighbour, bool clockwise) {
  const std::size_t side = cell.find(neighbour);
  if (side == cell.size) return Front::kNone;
  const std::size_t other = clockwise ? cell.before(side) : cell.after(side);
  return cell.proposes(clockwise ? other : side) ? cell.neighbours[other] : Front::kNone;
}

/// Whether a node proposes the triangle that runs on to a and b. A free one takes its side from it.
bool agrees(Front& front, Node node, Node a, Node b) {
  if (proposedBeside(front.cell(node), a, front.isFlipped(node)) == b) return true;
  if (!front.isFree(node)) return false;
  front.setFlipped(node, !front.isFlipped(node));
  return proposedBeside(front.cell(node), a, front.isFlipped(node)) == b;
}

/// 1 for each corner that proposes the triangle, and just under a half for each that finds it too
/// wide. So a triangle has 2 or more only if the detector may have counted it as surface.
float votesFor(const Front& front, const Triangle& triangle) {
  float votes = 0;
  for (std::size_t i = 0; i < 3; ++i) {
    const CellSides& cell = front.cell(triangle[i]);
    const std::size_t side = cell.find(triangle[(i + 1) % 3]);
    if (side == cell.size) continue;
    const Node third = triangle[(i + 2) % 3];
    const bool follows = cell.neighbours[cell.after(side)] == third;
    if (!follows && cell.neighbours[cell.before(side)] != third) continue;
    votes += cell.proposes(follows ? side : cell.before(side)) ? 1 : 0.45F;
  }
  return votes;
}

class Growth {
 public:
  Growth(Front& front, const LoopEdges& loops, std::size_t shortest_joined)
      : front_(front), loops_(loops), shortest_joined_(shortest_joined) {}

  std::size_t from(const std::vector<Node>& starts) {
    fresh_.assign(starts.begin(), starts.end());
    while (true) {
      takeAgreed();
      if (repairs_.empty()) return agreed_;
      const Move queued = repairs_.top();
      repairs_.pop();
      if (!front_.isOpen(queued.a) || front_.next(queued.a) != queued.b) continue;
      const Move best = bestMove(queued.a);
      if (best.cost <= queued.cost) {
        repair(best);
      } else if (best.cost < kNoMove) {
        repairs_.push(best);
      }
    }
  }

 private:
  /// The triangle a b c on the open edge from a to b. If c lies elsewhere on the front, the mesh
  /// would touch itself there, so a second triangle goes on the edge between c and d.
  struct Move {
    float cost;
    Node a, b, c = Front::kNone, d = Front::kNone;

    bool operator<(const Move& other) const {
      return std::tie(other.cost, other.a) < std::tie(cost, a);
    }
  };

  /// Takes all agreed triangles that can be reached, and queues a repair for each edge that is
  /// left.
  void takeAgreed() {
    for (; !fresh_.empty(); fresh_.pop_front()) {
      const Node a = fresh_.front();
      if (front_.isOpen(a) && !takeAgreedAt(a)) stalled_.push_back(a);
    }
    eraseIf(stalled_, [&](Node a) { return !front_.isOpen(a); });
    std::sort(stalled_.begin(), stalled_.end());
    stalled_.erase(std::unique(stalled_.begin(), stalled_.end()), stalled_.end());
    for (const Node a : stalled_) {
      if (const Move best = bestMove(a); best.cost < kNoMove) repairs_.push(best);
    }
    stalled_.clear();
  }

  /// Triangles that all of their corners propose cannot overlap, so this needs no geometry.
  bool takeAgreedAt(Node a) {
    const Node b = front_.next(a), c = proposedBeside(front_.cell(a), b, front_.isFlipped(a));
    if (c == Front::kNone || front_.isRepaired(a) || front_.isRepaired(b) || front_.isRepaired(c))
      return false;
    const Node tip = tipOf(a, c);
    if (crossesLoop({a, b, c}) || !(tip == Front::kNone ? front_.isFree(c) : front_.canClip(tip)) ||
        !agrees(front_, b, c, a) || !agrees(front_, c, a, b) ||
        front_.normal(c).dot(front_.normal(a)) < kSmoothCosine) {
      return false;
    }
    add(a, c);
    ++agreed_;
    return true;
  }

  /// The tip of the triangle, if it is an ear.
  Node tipOf(Node a, Node c) const {
    const Node b = front_.next(a);
    return c == front_.next(b) ? b : c == front_.previous(a) ? a : Front::kNone;
  }

  void add(Node a, Node c) {
    if (const Node tip = tipOf(a, c); tip != Front::kNone) {
      fresh_.push_back(front_.previous(tip));
      return front_.clip(tip);
    }
    front_.extend(a, c);
    fresh_.push_back(a);
    fresh_.push_back(c);
  }

  Triangle secondOf(const Move& move) const {
    return move.d == front_.next(move.c) ? Triangle{move.c, move.d, move.a}
                                         : Triangle{move.d, move.c, move.b};
  }

  void repair(const Move& move) {
    const auto note = [&](const Triangle& triangle) {
      if (votesFor(front_, triangle) == 3) return void(++agreed_);
      for (const Node node : triangle) front_.setRepaired(node);
    };
    const auto [cost, a, b, c, d] = move;
    note({a, b, c});
    if (front_.isFree(c))
      front_.setFlipped(c, normalOf(front_, {a, b, c}).dot(front_.cell(c).normal) < 0);
    if (d == Front::kNone) return add(a, c);
    const Triangle second = secondOf(move);
    note(second);
    front_.join({a, b, c}, second);
    fresh_.push_back(a);
    fresh_.push_back(second[0]);
  }

  /// Votes weigh most. Then comes Delaunay's choice, the widest angle opposite the edge, and how
  /// well the triangle follows the tangent planes. It is kNoMove unless it is below `limit`.
  float costOf(const Triangle& triangle, float limit) const {
    const auto [a, b, c] = triangle;
    const float votes = votesFor(front_, triangle);
    if (3 - votes >= limit) return kNoMove;
    if (crossesLoop(triangle) || (votes < 2 && breaksLoop(triangle))) return kNoMove;
    const float apex = (front_.place(a) - front_.place(c))
                           .normalized()
                           .dot((front_.place(b) - front_.place(c)).normalized());
    const float cosine = leastCosine(front_, triangle);
    const float cost = 3 - votes + (1 + apex) / 2 + 1 - cosine;
    const bool fits = cost < limit && cosine > kLeastCosine && liesInGap(front_, triangle) &&
                      (votes == 3 || !coversAny(front_, triangle, near_));
    return fits ? cost : kNoMove;
  }

  /// Whether joining two places of the front gives the mesh a handle that is too small to be real.
  bool makesSmallHandle(Node a, Node c) const {
    const auto short_without = [&](Node from, Node other) {
      const std::vector<Node> cycle = front_.cycleFrom(from, shortest_joined_ + 1);
      return cycle.size() <= shortest_joined_ && std::count(cycle.begin(), cycle.end(), other) == 0;
    };
    return short_without(a, c) || short_without(c, a);
  }

  /// Whether the triangle would lie on an open edge that is to stay open, whatever its votes.
  bool crossesLoop(const Triangle& triangle) const {
    const auto covers = [&](Node from, Node to) {
      return loops_.keeps(from, to) && front_.next(from) == to;
    };
    const auto [a, b, c] = triangle;
    return covers(a, b) || covers(b, c) || covers(c, a);
  }

  /// Whether a triangle that is no surface to the detector would lie on a loop's edge, or reach
  /// across its gap or to a stray in it.
  bool breaksLoop(const Triangle& triangle) const {
    const auto [a, b, c] = triangle;
    const auto covers = [&](Node from, Node to) {
      return front_.next(from) == to && loops_.has(from, to);
    };
    const bool reaches =
        tipOf(a, c) == Front::kNone &&
        (loops_.has(c) ? !loops_.has(a, c) && !loops_.has(b, c)
                       : front_.cell(c).proposed == 0 && (loops_.has(a) || loops_.has(b)));
    return (covers(a, b) || covers(b, c) || covers(c, a) || reaches) &&
           !loops_.cutsCorner(triangle);
  }

  void tryJoins(Move move, Move& best) const {
    const auto [first_cost, a, b, c, none] = move;
    if (front_.hasEdge(a, c) || front_.hasEdge(b, c) || makesSmallHandle(a, c)) return;
    for (const Node d : {front_.next(c), front_.previous(c)}) {
      move.d = d;
      const Triangle second = secondOf(move);
      if (front_.hasEdge(d, second[2])) continue;
      move.cost = std::max(first_cost, costOf(second, best.cost));
      if (move.cost < best.cost) best = move;
    }
  }

  Move bestMove(Node a) {
    const Node b = front_.next(a);
    Move best{kNoMove, a, b};
    near_.clear();
    for (const Node end : {a, b}) {
      const CellSides& cell = front_.cell(end);
      for (std::size_t side = 0; side < cell.size; ++side) {
        const Node c = cell.neighbours[side];
        if (c != Front::kNone && c != a && c != b &&
            (front_.isFree(c) ? front_.cell(c).size > 0 : front_.isOpen(c)) &&
            std::count(near_.begin(), near_.end(), c) == 0) {
          near_.push_back(c);
        }
      }
    }
    for (const Node c : near_) {
      const Node tip = tipOf(a, c);
      if (tip != Front::kNone && !front_.canClip(tip)) continue;
      const Move move{costOf({a, b, c}, best.cost), a, b, c};
      if (move.cost == kNoMove) continue;
      if (tip != Front::kNone || front_.isFree(c)) {
        best = move;
      } else {
        tryJoins(move, best);
      }
    }
    return best;
  }

  Front& front_;
  const LoopEdges& loops_;
  std::size_t shortest_joined_;
  std::size_t agreed_ = 0;
  /// The nodes whose open edge is new, and those at whose edge no agreed triangle could be added.
  std::deque<Node> fresh_;
  std::vector<Node> stalled_;
  std::priority_queue<Move> repairs_;
  /// The neighbours of the edge that is being looked at.
  std::vector<Node> near_;
};

}  // namespace

std::optional<Triangle> seedAt(Front& front, Node node) {
  const CellSides& cell = front.cell(node);
  for (std::size_t side = 0; front.isFree(node) && side < cell.size; ++side) {
    const Node a = cell.neighbours[side], b = cell.neighbours[cell.after(side)];
    if (a != Front::kNone && b != Front::kNone && front.isFree(a) && front.isFree(b) &&
        agrees(front, node, a, b) && agrees(front, a, b, node) && agrees(front, b, node, a)) {
      return Triangle{node, a, b};
    }
  }
  return std::nullopt;
}

std::size_t grow(Front& front, const LoopEdges& loops, const std::vector<Node>& starts,
                 std::size_t shortest_joined) {
  return Growth(front, loops, shortest_joined).from(starts);
}

}  // namespace pcl::lodd::detail
