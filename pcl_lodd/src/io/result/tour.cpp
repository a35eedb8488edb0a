#include "io/result/tour.h"

#include <utility>

#include "core/disjoint_sets.h"
#include "core/statistics.h"
#include "search/point_tree.h"

namespace pcl::lodd::detail {
namespace {

// A step this many times as long as any other is where an open loop ends.
constexpr float kOpenStep = 5;
// A swap must gain more than rounding could.
constexpr float kShorter = 0.9999F;

/// Joins the closest pairs first into paths, and then walks from each path to the nearest other.
std::vector<PointId> greedyTour(const PointTree& tree) {
  constexpr std::size_t kChoices = 8;
  constexpr PointId kNone = UINT32_MAX;
  std::vector<std::tuple<float, PointId, PointId>> edges;
  std::vector<Neighbour> near;
  for (PointId a = 0; a < tree.size(); ++a) {
    tree.nearest(tree.position(a), kChoices, near);
    for (const auto& [squared, b] : near) edges.emplace_back(squared, a, b);
  }
  std::sort(edges.begin(), edges.end());
  std::vector<std::array<PointId, 2>> links(tree.size(), {kNone, kNone});
  DisjointSets paths(tree.size());
  for (const auto& [squared, a, b] : edges) {
    if (links[a][1] != kNone || links[b][1] != kNone || paths.find(a) == paths.find(b)) continue;
    links[a][links[a][0] == kNone ? 0 : 1] = b;
    links[b][links[b][0] == kNone ? 0 : 1] = a;
    paths.join(a, b);
  }
  std::vector<PointId> ends, tour;
  for (PointId id = 0; id < tree.size(); ++id) {
    if (links[id][1] == kNone) ends.push_back(id);
  }
  while (!ends.empty()) {
    const Eigen::Vector3f from = tree.position(tour.empty() ? ends[0] : tour.back());
    const PointId start = *std::min_element(ends.begin(), ends.end(), [&](PointId a, PointId b) {
      return (tree.position(a) - from).squaredNorm() < (tree.position(b) - from).squaredNorm();
    });
    for (PointId at = start, before = kNone; at != kNone;
         before = std::exchange(at, links[at][links[at][0] == before ? 1 : 0])) {
      tour.push_back(at);
    }
    ends.erase(std::remove_if(ends.begin(), ends.end(),
                              [&](PointId end) { return end == start || end == tour.back(); }),
               ends.end());
  }
  return tour;
}

/// 2-opt. A swap that shortens the tour has a new edge shorter than an old one at the same point.
void shorten(const PointTree& tree, std::vector<PointId>& tour) {
  constexpr int kMostPasses = 20;
  const std::size_t n = tour.size();
  const auto length = [&](std::size_t i, std::size_t j) {
    return (tree.position(tour[i % n]) - tree.position(tour[j % n])).norm();
  };
  std::vector<std::size_t> place(n);
  std::vector<Neighbour> near;
  for (int pass = 0, idle = 0; pass < kMostPasses && idle < 2; ++pass, ++idle) {
    std::reverse(tour.begin(), tour.end());
    for (std::size_t i = 0; i < n; ++i) place[tour[i]] = i;
    for (std::size_t i = 0; i < n; ++i) {
      tree.within(tree.position(tour[i]), square(length(i, i + 1)), near);
      for (const Neighbour& other : near) {
        const std::size_t j = place[other.id];
        if (i == j || length(i, j) + length(i + 1, j + 1) >=
                          kShorter * (length(i, i + 1) + length(j, j + 1))) {
          continue;
        }
        std::reverse(tour.data() + std::min(i, j) + 1, tour.data() + std::max(i, j) + 1);
        for (std::size_t at = std::min(i, j); at <= std::max(i, j); ++at) place[tour[at]] = at;
        idle = -1;
        break;
      }
    }
  }
}

}  // namespace

Loop tourThrough(const Matrix<double>& points, const std::vector<int>& rows) {
  const Matrix<double> own = points(rows, Eigen::indexing::all);
  const Points cloud{MatrixRef<double>(own)};
  const PointTree tree(cloud);
  if (tree.size() < 3) return {};
  std::vector<PointId> tour = greedyTour(tree);
  shorten(tree, tour);
  std::vector<float> steps;
  for (std::size_t i = 0; i < tour.size(); ++i) {
    steps.push_back(
        (tree.position(tour[i]) - tree.position(tour[(i + tour.size() - 1) % tour.size()])).norm());
  }
  const auto longest = std::max_element(steps.begin(), steps.end());
  std::rotate(tour.begin(), tour.begin() + (longest - steps.begin()), tour.end());
  const float last_step = std::exchange(*longest, 0);
  Loop loop;
  loop.closed = last_step < kOpenStep * *std::max_element(steps.begin(), steps.end());
  for (const PointId id : tour) loop.indices.push_back(rows[tree.row(id)]);
  return loop;
}

}  // namespace pcl::lodd::detail
