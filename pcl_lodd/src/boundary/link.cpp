#include "boundary/link.h"

#include <algorithm>
#include <tuple>

#include "core/disjoint_sets.h"
#include "core/parallel.h"

namespace pcl::lodd::detail {
namespace {

/// Each gap has two ports, 2 i and 2 i + 1, one toward each of its ends. A link joins two ports, so
/// whatever is linked forms simple paths and cycles.
using Port = std::uint32_t;
constexpr Port kFree = UINT32_MAX;

/// Bridges are built in rounds: between long chains first, so that a crumb does not lead one
/// astray.
struct Round {
  std::size_t shortest_chain;
  /// In disc radii.
  double longest_bridge;
};
constexpr std::array<Round, 5> kRounds = {{{6, 2}, {3, 3}, {8, 5}, {40, 8}, {120, 14}}};
constexpr std::size_t kLongChain = 40;
constexpr std::size_t kBridgeChoices = 10;
// In wide gaps: the shortest chain that a bridge may close on itself, and that is worth an outline.
constexpr std::size_t kShortestRing = 6;
constexpr std::size_t kShortestOutline = 3;
// The least agreement of two normals: across a sharp edge, and where only one gap names the other.
constexpr double kOpposed = -0.3;
constexpr double kAlike = 0.2;
// Puts every mutual link before the others, whose costs are cosines.
constexpr double kMutualCost = -2;

struct Candidate {
  double cost;
  Port a;
  Port b;
  bool operator<(const Candidate& other) const {
    return std::tie(cost, a, b) < std::tie(other.cost, other.a, other.b);
  }
};

class Linker {
 public:
  explicit Linker(std::vector<Gap> gaps)
      : gaps_(std::move(gaps)), links_(2 * gaps_.size(), kFree), chains_(gaps_.size()) {
    std::sort(gaps_.begin(), gaps_.end(), [](const Gap& a, const Gap& b) {
      return a.at.position == b.at.position ? comesFirst(a.ends[0], b.ends[0])
                                            : comesFirst(a.at.position, b.at.position);
    });
  }

  std::vector<Outline> run() {
    linkNeighbours();
    for (const Round& round : kRounds) bridge(round);
    std::vector<Outline> outlines;
    std::vector<bool> done(gaps_.size(), false);
    for (const bool open : {true, false}) {
      for (Port port = 0; port < links_.size(); ++port) {
        if (!done[port / 2] && (links_[port] == kFree) == open) walk(port, done, outlines);
      }
    }
    return outlines;
  }

 private:
  const Vertex& at(Port port) const { return gaps_[port / 2].at; }
  const Eigen::Vector3d& end(Port port) const { return gaps_[port / 2].ends[port % 2]; }
  /// The normal that has the empty side on the left of a walk out through the port.
  Eigen::Vector3f normalOut(Port port) const {
    return at(port).normal * (port % 2 == 0 ? 1.0F : -1.0F);
  }
  /// 1 where the ports have the empty side on the same side of their link, -1 where they do not.
  double agreement(Port a, Port b) const { return -normalOut(a).dot(normalOut(b)); }
  Eigen::Vector3d heading(Port port) const { return (end(port) - at(port).position).normalized(); }

  void accept(std::vector<Candidate> candidates) {
    std::sort(candidates.begin(), candidates.end());
    for (const auto& [cost, a, b] : candidates) {
      if (links_[a] != kFree || links_[b] != kFree) continue;
      links_[a] = b;
      links_[b] = a;
      chains_.join(a / 2, b / 2);
    }
  }

  /// Links each port to a gap at the point that it names; first where that gap names it back.
  void linkNeighbours() {
    accept(parallelCollect<std::vector<Candidate>>(
        links_.size(), 4 * kHeavyGrain, [&](std::size_t index, std::vector<Candidate>& found) {
          const auto port = static_cast<Port>(index);
          const auto first = std::lower_bound(gaps_.begin(), gaps_.end(), end(port),
                                              [](const Gap& gap, const Eigen::Vector3d& position) {
                                                return comesFirst(gap.at.position, position);
                                              });
          for (auto other = static_cast<Port>(2 * (first - gaps_.begin()));
               other < links_.size() && at(other).position == end(port); ++other) {
            const bool mutual = end(other) == at(port).position;
            if (agreement(port, other) < (mutual ? kOpposed : kAlike) || (mutual && other < port)) {
              continue;
            }
            found.push_back(
                {mutual ? kMutualCost - agreement(port, other) : heading(port).dot(heading(other)),
                 port, other});
          }
        }));
  }

  /// Joins the free ends of chains across short breaks, nearest first.
  void bridge(const Round& round) {
    std::vector<std::size_t> sizes(gaps_.size(), 0);
    for (std::size_t gap = 0; gap < gaps_.size(); ++gap) {
      sizes[chains_.find(gap)] += gaps_[gap].wide ? 1 : 0;
    }
    std::vector<Port> free;
    std::vector<Eigen::Vector3d> positions;
    for (Port port = 0; port < links_.size(); ++port) {
      if (links_[port] != kFree || sizes[chains_.find(port / 2)] < round.shortest_chain) continue;
      free.push_back(port);
      positions.push_back(at(port).position);
    }
    const Points points{MatrixRef<double>(asRows(positions))};
    const SiteTree tree(points);
    std::vector<Candidate> candidates;
    std::vector<Neighbour> near;
    for (std::size_t i = 0; i < free.size(); ++i) {
      tree.nearest(points.local(i), kBridgeChoices, near);
      for (const Neighbour& neighbour : near) {
        tree.forEachRow(neighbour.site, [&](std::uint32_t j) {
          const Port a = free[i];
          const Port b = free[j];
          const double length =
              (positions[i] - positions[j]).norm() / std::max(at(a).radius, at(b).radius);
          const bool ring = chains_.find(a / 2) == chains_.find(b / 2);
          if (a == b || length > round.longest_bridge ||
              (ring && sizes[chains_.find(a / 2)] < kShortestRing)) {
            return;
          }
          // Round an acute edge the normals oppose each other, so long chains may ignore them.
          if (agreement(a, b) < kOpposed && round.shortest_chain < kLongChain) return;
          candidates.push_back({length + 1 - agreement(a, b), std::min(a, b), std::max(a, b)});
        });
      }
    }
    accept(std::move(candidates));
  }

  void walk(Port entry, std::vector<bool>& done, std::vector<Outline>& outlines) const {
    Outline outline;
    outline.loop.closed = links_[entry] != kFree;
    std::size_t wide = 0;
    for (; entry != kFree && !done[entry / 2]; entry = links_[entry ^ 1U]) {
      done[entry / 2] = true;
      outline.vertices.push_back(at(entry));
      outline.vertices.back().normal = normalOut(entry ^ 1U);
      wide += gaps_[entry / 2].wide ? 1 : 0;
    }
    if (wide >= kShortestOutline && 2 * wide > outline.vertices.size()) {
      outlines.push_back(std::move(outline));
    }
  }

  std::vector<Gap> gaps_;
  std::vector<Port> links_;
  DisjointSets chains_;
};

}  // namespace

std::vector<Outline> linkGaps(std::vector<Gap> gaps) { return Linker(std::move(gaps)).run(); }

}  // namespace pcl::lodd::detail
