#include "boundary/prune.h"

#include <algorithm>

#include "search/point_tree.h"

namespace pcl::lodd::detail {
namespace {

/// Where a cut leaves a corner without its next or its last.
struct CutEnd {
  std::size_t corner;
  Row Corner::*side;
  /// The end that it is to be joined to.
  std::size_t partner;
};

/// For each corner of a cycle, whether the input's points bear out enough of the corners around it.
std::vector<bool> borneOut(const Cycle& cycle) {
  // A true edge in a random sampling has bays of a few corners with no room beside them.
  // Chosen: an open corner stays if a third of the nine around it are, and another needs one more.
  constexpr std::size_t kHalfWindow = 4;
  constexpr int kFewestOpen = 3;
  const std::size_t size = cycle.size();
  std::vector<bool> kept(size);
  for (std::size_t i = 0; i < size; ++i) {
    int open = cycle[i].corner->open ? 0 : -1;
    for (std::size_t j = 0; j <= 2 * kHalfWindow; ++j) {
      open += cycle[(i + j + (size - 1) * kHalfWindow) % size].corner->open ? 1 : 0;
    }
    kept[i] = open >= kFewestOpen;
  }
  // So many in a row with no room are a spur, however open the corners around them are.
  constexpr std::size_t kSpur = 4;
  for (std::size_t i = 0, run = 0; i < size + kSpur; ++i) {
    run = cycle[i % size].corner->open ? 0 : run + 1;
    for (std::size_t back = 0; run >= kSpur && back < kSpur; ++back)
      kept[(i - back) % size] = false;
  }
  return kept;
}

/// Lets two pairs of ends change partners wherever that halves the joins, as 2-opt does. The two
/// sides of a crack then close its mouths, in place of running beside each other.
void shortenJoins(const std::vector<Corner>& corners, std::vector<CutEnd>& ends) {
  constexpr std::size_t kChoices = 6;
  // A slight gain would join or part loops by chance, and differently in each pose.
  constexpr double kClearGain = 0.5;
  std::vector<Eigen::Vector3d> places;
  places.reserve(ends.size());
  for (const CutEnd& end : ends) places.push_back(corners[end.corner].place);
  const Points points{MatrixRef<double>(asRows(places))};
  const PointTree tree(points);
  const auto apart = [&](std::size_t a, std::size_t b) { return (places[a] - places[b]).norm(); };
  std::vector<std::tuple<float, std::size_t, std::size_t>> pairs;
  std::vector<Neighbour> near;
  for (PointId id = 0; id < tree.size(); ++id) {
    tree.nearest(tree.position(id), kChoices, near);
    for (const Neighbour& n : near) {
      tree.forEachRow(id, [&](std::size_t a) {
        tree.forEachRow(n.id, [&](std::size_t b) { pairs.emplace_back(n.squared_distance, a, b); });
      });
    }
  }
  std::stable_sort(pairs.begin(), pairs.end(),
                   [](const auto& a, const auto& b) { return std::get<0>(a) < std::get<0>(b); });
  for (bool changed = true; std::exchange(changed, false);) {
    for (const auto& [distance, a, b] : pairs) {
      const std::size_t c = ends[a].partner, d = ends[b].partner;
      if (a == b || !(apart(a, b) + apart(c, d) < kClearGain * (apart(a, c) + apart(b, d))))
        continue;
      std::tie(ends[a].partner, ends[b].partner, ends[c].partner, ends[d].partner) =
          std::tuple(b, a, d, c);
      changed = true;
    }
  }
}

}  // namespace

std::optional<std::vector<Corner>> withoutCracks(const std::vector<Cycle>& cycles) {
  const auto is_open = [](const Cycle& cycle) {
    return std::all_of(cycle.begin(), cycle.end(), [](const Pass& at) { return at.corner->open; });
  };
  if (std::all_of(cycles.begin(), cycles.end(), is_open)) return std::nullopt;
  std::vector<Corner> corners;
  std::vector<CutEnd> ends;
  for (const Cycle& cycle : cycles) {
    const std::vector<bool> kept = borneOut(cycle);
    const std::size_t size = cycle.size(), first_end = ends.size();
    for (std::size_t i = 0; i < size; ++i) {
      if (!kept[i]) continue;
      const bool backwards = cycle[i].backwards;
      if (!kept[(i + size - 1) % size])
        ends.push_back({corners.size(), backwards ? &Corner::to : &Corner::from, 0});
      if (!kept[(i + 1) % size])
        ends.push_back({corners.size(), backwards ? &Corner::from : &Corner::to, 0});
      corners.push_back(*cycle[i].corner);
    }
    // At first each cut is bridged from its own start to its own end.
    const std::size_t count = ends.size() - first_end, start = kept.front() && kept.back() ? 0 : 1;
    for (std::size_t i = start; i < count + start; i += 2) {
      const std::size_t a = first_end + i % count, b = first_end + (i + 1) % count;
      ends[a].partner = b;
      ends[b].partner = a;
    }
  }
  if (ends.empty()) return std::nullopt;
  shortenJoins(corners, ends);
  for (const CutEnd& end : ends) {
    corners[end.corner].*end.side = corners[ends[end.partner].corner].vertex;
    corners[end.corner].bridges = true;
  }
  return corners;
}

}  // namespace pcl::lodd::detail
