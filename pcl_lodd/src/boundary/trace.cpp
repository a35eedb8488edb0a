#include "boundary/trace.h"

#include <algorithm>
#include <utility>

#include "boundary/contour.h"
#include "core/parallel.h"
#include "core/statistics.h"
#include "search/point_tree.h"

namespace pcl::lodd::detail {
namespace {

/// Twice a corner's number for its `from` end, and one more for its `to` end.
using End = std::uint32_t;
constexpr End kLoose = UINT32_MAX;
constexpr std::uint32_t kNoCorner = UINT32_MAX;

/// The corners at each vertex, in their order. It is a hash table with linear probing.
class CornersAt {
 public:
  explicit CornersAt(const std::vector<Corner>& corners)
      : shift_(leadingZeros(2 * corners.size() + 1)),
        slots_(std::size_t{1} << (64 - shift_), {0, kNoCorner}),
        next_(corners.size()) {
    for (auto i = static_cast<std::uint32_t>(corners.size()); i-- > 0;) {
      auto& [vertex, first] = slots_[slotOf(corners[i].vertex)];
      vertex = corners[i].vertex;
      next_[i] = std::exchange(first, i);
    }
  }

  std::uint32_t first(Row vertex) const { return slots_[slotOf(vertex)].second; }
  std::uint32_t next(std::uint32_t corner) const { return next_[corner]; }

 private:
  std::size_t slotOf(Row vertex) const {
    std::size_t slot = vertex * 0x9E3779B97F4A7C15U >> shift_;
    while (slots_[slot].second != kNoCorner && slots_[slot].first != vertex)
      slot = (slot + 1) & (slots_.size() - 1);
    return slot;
  }

  int shift_;
  std::vector<std::pair<Row, std::uint32_t>> slots_;
  std::vector<std::uint32_t> next_;
};

/// The corners as a graph, in which each end is joined to one other.
class Links {
 public:
  explicit Links(const std::vector<Corner>& corners)
      : corners_(corners), joined_(2 * corners.size(), kLoose), vertex_(corners.size()) {
    const CornersAt at(corners);
    parallelEach(corners.size(), 4 * kHeavyGrain, [&](std::size_t i) {
      vertex_[i] = at.first(corners[i].vertex);
      for (const End end : {End(2 * i), End(2 * i + 1)}) {
        for (auto far = at.first(leadsTo(end)); far != kNoCorner; far = at.next(far)) {
          for (const End other : {2 * far, 2 * far + 1}) {
            if (other != end && leadsTo(other) == corners[i].vertex) joined_[end] = other;
          }
        }
      }
    });
    joinLooseEnds();
  }

  End joined(End end) const { return joined_[end]; }
  /// A number below that of the corners, which is the same for all corners at one vertex.
  std::uint32_t vertex(const Corner* corner) const { return vertex_[corner - corners_.data()]; }

 private:
  Row leadsTo(End end) const {
    return end % 2 == 0 ? corners_[end / 2].from : corners_[end / 2].to;
  }

  /// One mesh has no loose ends. Two tiles may round differently and disagree on a triangle at
  /// their seam; then each end is joined to the nearest other, closest pairs first.
  void joinLooseEnds() {
    std::vector<End> loose;
    for (End end = 0; end < joined_.size(); ++end) {
      if (joined_[end] == kLoose || joined_[joined_[end]] != end) loose.push_back(end);
    }
    for (const End end : loose) joined_[end] = kLoose;
    while (!loose.empty()) {
      for (const auto& [distance, a, b] : closePairs(loose)) {
        if (joined_[a] != kLoose || joined_[b] != kLoose) continue;
        joined_[a] = b;
        joined_[b] = a;
      }
      eraseIf(loose, [&](End end) { return joined_[end] != kLoose; });
    }
  }

  /// Each end with the few that are nearest to it, closest pairs first.
  std::vector<std::tuple<float, End, End>> closePairs(const std::vector<End>& ends) const {
    constexpr std::size_t kChoices = 8;
    std::vector<Eigen::Vector3d> places;
    places.reserve(ends.size());
    for (const End end : ends) places.push_back(corners_[end / 2].place);
    const Points points{MatrixRef<double>(asRows(places))};
    const PointTree tree(points);
    std::vector<std::tuple<float, End, End>> pairs;
    std::vector<Neighbour> near;
    for (PointId id = 0; id < tree.size(); ++id) {
      tree.nearest(tree.position(id), kChoices, near);
      tree.forEachRow(id, [&](std::uint32_t own) {
        for (const Neighbour& n : near) {
          tree.forEachRow(n.id, [&](std::uint32_t other) {
            if (own != other) pairs.emplace_back(n.squared_distance, ends[own], ends[other]);
          });
        }
      });
    }
    std::stable_sort(pairs.begin(), pairs.end(),
                     [](const auto& a, const auto& b) { return std::get<0>(a) < std::get<0>(b); });
    return pairs;
  }

  const std::vector<Corner>& corners_;
  std::vector<End> joined_;
  std::vector<std::uint32_t> vertex_;
};

/// Gives a walk a start and a direction that depend on its places alone.
void normalise(Cycle& walk) {
  const auto place = [&](std::size_t i) { return walk[i % walk.size()].corner->place; };
  const auto key = [&](std::size_t i) {
    const Eigen::Vector3d sides = place(i + 1) + place(i + walk.size() - 1);
    return std::array{place(i).x(), place(i).y(), place(i).z(), sides.x(), sides.y(), sides.z()};
  };
  std::size_t first = 0;
  for (std::size_t i = 1; i < walk.size(); ++i) {
    if (walk[i].corner->place.x() <= walk[first].corner->place.x() && key(i) < key(first))
      first = i;
  }
  std::rotate(walk.data(), walk.data() + first, walk.data() + walk.size());
  if (comesFirst(place(1), walk.back().corner->place)) return;
  std::reverse(walk.begin() + 1, walk.end());
  for (Pass& pass : walk) pass.backwards = !pass.backwards;
}

}  // namespace

std::vector<Cycle> traceCycles(const std::vector<Corner>& corners) {
  constexpr std::uint32_t kUnseen = UINT32_MAX;
  const Links links(corners);
  std::vector<Cycle> cycles;
  std::vector<bool> walked(corners.size(), false);
  std::vector<std::uint32_t> place_in_path(corners.size(), kUnseen);
  Cycle walk, path;
  const auto close_from = [&](std::size_t place) {
    if (path.size() >= place + 3)
      cycles.emplace_back(path.data() + place, path.data() + path.size());
    for (; path.size() > place; path.pop_back()) {
      place_in_path[links.vertex(path.back().corner)] = kUnseen;
    }
  };
  for (std::size_t start = 0; start < corners.size(); ++start) {
    walk.clear();
    for (End entry = 2 * start; !walked[entry / 2]; entry = links.joined(entry ^ 1U)) {
      walked[entry / 2] = true;
      walk.push_back({&corners[entry / 2], entry % 2 == 1});
    }
    if (walk.empty()) continue;
    normalise(walk);
    // A walk that returns to a vertex has gone round something that only touches the rest there.
    for (const Pass& pass : walk) {
      const std::uint32_t vertex = links.vertex(pass.corner);
      if (place_in_path[vertex] != kUnseen) close_from(place_in_path[vertex]);
      place_in_path[vertex] = path.size();
      path.push_back(pass);
    }
    close_from(0);
  }
  return cycles;
}

}  // namespace pcl::lodd::detail
