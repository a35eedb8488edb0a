#include "view/chart_mesh.h"

#include <atomic>

#include "core/parallel.h"
#include "core/statistics.h"
#include "view/corner_maker.h"
#include "view/denoise.h"

namespace pcl::lodd::detail {
namespace {

// LoDD is 0.875 inside an even sampling and 0.25 on a straight edge. The edge of the smallest hole
// in a grid stays below this, and has a gap of this many k-NN radii.
constexpr float kSeedScore = 0.72F, kSeedGap = 0.7F;
// A seed's gap is this much wider than any triangle, which one place in 100,000 is by chance.
constexpr float kSeedOpenness = 1.2F;
// The median of this many places gives the cloud's spacing to a few percent.
constexpr std::size_t kSamplingPlaces = 200, kFewestPlaces = 16;
// Fitted on a line scan of a drilled table.
constexpr float kLineEase = 0.8F;

/// The share of the usual evidence from which a node is looked at. Where scan lines are cut, a
/// narrower gap may already be a hole.
float easeAt(Node node, const Resampled& resampled, const MeshRules& rules) {
  return (resampled.onLines(node) ? kLineEase : 1) /
         std::sqrt(std::max(1.0F, static_cast<float>(rules.sensitivity)));
}

bool atJump(Node node, const MeshRules& rules) {
  return rules.jumps != nullptr && rules.jumps->atJump(node);
}

/// The screen: the nodes with a low LoDD score and a wide gap, and those at a jump in range.
std::vector<Node> seedsOf(const Resampled& resampled, const MeshRules& rules) {
  const LocalGeometry& nodes = resampled.nodes();
  const float most_ease =
      kLineEase / std::sqrt(std::max(1.0F, static_cast<float>(rules.sensitivity)));
  return parallelCollect<std::vector<Node>>(
      nodes.tree.size(), kLightGrain, [&](Node node, auto& found) {
        // The gap is tested first, since it is the rarer.
        const auto low = [&](float ease) {
          return nodes.gap[node] > ease * kSeedGap * nodes.knn_radius[node] &&
                 nodes.lodd[node] * ease < kSeedScore;
        };
        if ((low(most_ease) && low(easeAt(node, resampled, rules))) ||
            nodes.gap[node] > rules.widest_gap || atJump(node, rules)) {
          found.push_back(node);
        }
      });
}

/// The corners along every boundary that passes a seed with an open cell.
std::vector<Corner> cornersFrom(const std::vector<Node>& seeds, const Chart& chart,
                                const Resampled& resampled, const MeshRules& rules,
                                CellStore& cells) {
  std::vector<std::atomic<bool>> visited(resampled.nodes().tree.size());
  const std::size_t grain = std::clamp<std::size_t>(seeds.size() / 8, 64, 1024);
  return parallelCollect<std::vector<Corner>>(
      pieceCount(seeds.size(), grain), 1, [&](std::size_t piece, std::vector<Corner>& corners) {
        CornerMaker maker(chart, resampled, rules, cells);
        std::vector<Node> next;
        for (std::size_t i = piece * grain; i < std::min(seeds.size(), (piece + 1) * grain); ++i) {
          const Node seed = seeds[i];
          if (visited[seed]) continue;
          if (atJump(seed, rules) ||
              maker.openness(seed) >
                  std::max(1.0F, easeAt(seed, resampled, rules) * kSeedOpenness)) {
            next.push_back(seed);
          }
          while (!next.empty()) {
            const Node node = next.back();
            next.pop_back();
            if (!visited[node].exchange(true)) maker.addCorners(node, corners, next);
          }
        }
      });
}

/// The typical sampling of the chart's points: in the input's units, and in the view's.
std::pair<Sampling, Sampling> samplingOf(const Chart& chart, const Resampled& resampled,
                                         const MeshRules& rules, CellStore& cells) {
  const PointTree &points = chart.geometry().tree, &nodes = resampled.nodes().tree;
  const std::size_t places =
      std::clamp<std::size_t>(points.size() / 200, kFewestPlaces, kSamplingPlaces);
  std::vector<Sampling> in_input(places), in_chart(places);
  parallelFor(places, (places + 1) / 2, [&](std::size_t begin, std::size_t end) {
    CornerMaker maker(chart, resampled, rules, cells);
    for (std::size_t i = begin; i < end; ++i) {
      const Node node = nodes.closest(points.position((2 * i + 1) * points.size() / places / 2)).id;
      std::tie(in_input[i], in_chart[i]) = maker.samplingAt(node);
    }
  });
  return {typicalOf(in_input), typicalOf(in_chart)};
}

void noteShifts(const Points& points, NodeCells& all) {
  std::atomic<bool> any = false;
  all.shifts.resize(all.cells.size());
  parallelEach(all.cells.size(), kLightGrain, [&](Node node) {
    all.shifts[node] = (all.cells[node].place - points.local(all.rows[node])) / points.scale();
    if (!all.shifts[node].isZero(0) && !any) any = true;
  });
  if (!any) all.shifts = decltype(all.shifts)();
}

}  // namespace

NodeCells cellsOf(const Chart& chart, const Resampled& resampled, const MeshRules& rules) {
  const PointTree& nodes = resampled.nodes().tree;
  NodeCells all(nodes.size());
  parallelFor(nodes.size(), 4 * kHeavyGrain, [&](Node begin, Node end) {
    CellMaker maker(resampled, rules.widest_gap);
    for (Node node = begin; node < end; ++node) {
      all.cells[node] = {maker.cellOf(node), nodes.position(node)};
      if (rules.jumps != nullptr) rules.jumps->cut(node, all.cells[node]);
      all.rows[node] = chart.row(resampled.cluster(node).id);
    }
  });
  return all;
}

Edges meshEdges(const Chart& chart, const Resampled& resampled, const MeshRules& rules,
                std::size_t own_rows, NodeCells* cells) {
  Edges edges;
  Promise promise;
  if (resampled.nodes().tree.size() > kScreenK) {
    CellStore store(resampled, rules.widest_gap);
    const std::vector<Node> seeds = seedsOf(resampled, rules);
    edges.corners = cornersFrom(seeds, chart, resampled, rules, store);
    const auto [in_input, in_chart] = samplingOf(chart, resampled, rules, store);
    edges.work = {chart.geometry().tree.size(), resampled.mergedPoints(), seeds.size(),
                  store.size()};
    edges.sampling = in_input;
    const double scale = chart.points().scale();
    promise = {scale * in_chart.spacing, scale * smallestHole(in_chart.gap, 1)};
  }
  findUnchecked(chart.cloud(), chart.geometry(), resampled, promise, own_rows, edges.skipped,
                edges.unchecked);
  edges.long_knn_radius = longKnnRadius(resampled.nodes()) / chart.points().scale();
  if (cells != nullptr && resampled.nodes().tree.size() > kScreenK) {
    *cells = cellsOf(chart, resampled, rules);
    if (chart.space() == Space::solid) denoise(cells->cells);
    // Among rays, a cluster's centroid has no range, so its middle point stands for it.
    if (rules.jumps == nullptr) noteShifts(chart.points(), *cells);
  }
  return edges;
}

}  // namespace pcl::lodd::detail
