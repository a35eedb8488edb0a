#include "pipeline/queries.h"

#include "core/parallel.h"
#include "core/statistics.h"
#include "paper/ratio.h"
#include "pipeline/crop.h"
#include "pipeline/pipeline.h"
#include "score/query_scores.h"

namespace pcl::lodd::detail {
namespace {

constexpr int kNoRow = -1;

/// Gives each query the label of its row of the surface, and the result all else that the surface's
/// has.
void copyLabels(const std::vector<int>& nearest, Result surface, Result& result) {
  for (std::size_t i = 0; i < nearest.size(); ++i) {
    if (nearest[i] == kNoRow) continue;
    result.classes[i] = surface.classes[nearest[i]];
    if (!surface.loop_ids.empty()) result.loop_ids[i] = surface.loop_ids[nearest[i]];
  }
  surface.scores = std::move(result.scores);
  surface.classes = std::move(result.classes);
  surface.loop_ids = std::move(result.loop_ids);
  surface.ratio = result.ratio;
  result = std::move(surface);
}

}  // namespace

Result Queries::labelledAs(Result surface) const {
  if (areTheSurface() && !(task_.needs_scores && needOwnScores())) return surface;
  const std::vector<int> nearest = nearestRows(surface);
  Result result = unlabelled(scores(nearest, surface));
  copyLabels(nearest, std::move(surface), result);
  return result;
}

Result Queries::byRatio() const {
  const Options& options = task_.options;
  GraphSource graphs;
  if (task_.search && task_.radius == 0)
    graphs = [&](const DistinctRows& rows) { return graphBySearch(rows); };
  Result surface = needOwnScores() ? unscored(scan_.points()) : cutScores(scan_, options, graphs);
  surface.loop_ids.resize(surface.classes.size(), -1);
  const double ratio = options.method != Method::alodd ? options.ratio
                       : needOwnScores()               ? adaptiveRatio(scan_, options, graphs)
                                                       : surface.ratio;
  std::vector<int> nearest = nearestRows(surface);
  Result result = cutAtRatio(scores(nearest, surface), options.method, ratio);
  std::replace(surface.classes.begin(), surface.classes.end(), PointClass::boundary,
               PointClass::interior);
  for (std::size_t i = 0; i < nearest.size(); ++i) {
    if (isBoundary(result.classes[i])) {
      surface.classes[nearest[i]] = PointClass::boundary;
    } else {
      nearest[i] = kNoRow;
    }
  }
  complete(traceScan(scan_, options), scan_, options, surface);
  copyLabels(nearest, std::move(surface), result);
  return result;
}

/// For each query, the surface's row that stands for it.
std::vector<int> Queries::nearestRows(const Result& surface) const {
  // A downsampled input passes between the few points of a loop, so one of those is preferred.
  constexpr std::size_t kChoices = 3;
  const Points& points = scan_.points();
  const PointTree* tree = task_.onSurface() ? nullptr : &scan_.tree();
  const Crop crop(task_.options, task_.sensor);
  std::vector<int> nearest(task_.indices ? task_.indices->size() : task_.input.rows(), kNoRow);
  parallelEach(nearest.size(), kHeavyGrain, [&](std::size_t i) {
    if (tree == nullptr && points.valid(rowOf(i))) nearest[i] = rowOf(i);
    if (tree == nullptr || tree->size() == 0 || !position(i).allFinite()) return;
    if (has_no_returns_ && position(i).isZero(0)) return;
    if (!crop.keeps(position(i))) return;
    thread_local std::vector<Neighbour> near;
    tree->nearest(points.toLocal(position(i)), kChoices, near);
    const auto on_loop = std::find_if(near.begin(), near.end(), [&](const Neighbour& n) {
      const PointClass kind = surface.classes[tree->row(n.id)];
      return kind == PointClass::hole || kind == PointClass::rim;
    });
    const bool takes_loop = near[0].squared_distance > 0 && on_loop != near.end();
    nearest[i] = static_cast<int>(tree->row(takes_loop ? on_loop->id : near[0].id));
  });
  return nearest;
}

std::vector<float> Queries::scores(const std::vector<int>& nearest, const Result& surface) const {
  const Options& options = task_.options;
  const bool automatic = options.method == Method::automatic;
  const bool own = needOwnScores() && (task_.needs_scores || !automatic);
  const PointTree* tree = own && !task_.search ? &scan_.tree() : nullptr;
  const Neighbourhood wanted{static_cast<std::size_t>(options.k), task_.radius};
  const LoddFormula formula = formulaFor(scan_, options);
  std::vector<float> scores(nearest.size(), std::numeric_limits<float>::quiet_NaN());
  parallelEach(nearest.size(), kHeavyGrain, [&](std::size_t i) {
    if (nearest[i] == kNoRow) return;
    if (!own) {
      scores[i] = surface.scores.empty() ? 0 : surface.scores[nearest[i]];
    } else if (tree != nullptr) {
      scores[i] = scoreByTree(scan_.points(), *tree, position(i), wanted, formula,
                              automatic ? Copies::count_once : Copies::count_each);
    } else {
      const auto near = [&](int count, std::vector<int>& found) {
        search(false, rowOf(i), count, found);
      };
      scores[i] = scoreBySearch(scan_.points(), near, position(i), wanted, formula);
    }
  });
  return scores;
}

/// The user's search, whose answer is checked.
void Queries::search(bool of_surface, int row, int count, std::vector<int>& found) const {
  task_.search(of_surface, row, count, found);
  const auto outside = [&](int other) { return other < 0 || other >= task_.surface.rows(); };
  // Only a query off the surface may have no point within a radius.
  if ((found.empty() && (task_.radius == 0 || task_.onSurface())) ||
      std::any_of(found.begin(), found.end(), outside)) {
    throw std::runtime_error("the search failed for point " + std::to_string(row));
  }
}

NeighbourGraph Queries::graphBySearch(const DistinctRows& rows) const {
  const PointTree& tree = scan_.tree();
  NeighbourGraph graph(
      rows.size(),
      std::min<std::size_t>(task_.options.k, std::max<std::size_t>(rows.size(), 1) - 1));
  const auto all = static_cast<std::size_t>(task_.surface.rows());
  parallelEach(rows.size(), kHeavyGrain, [&](PointId id) {
    thread_local std::vector<int> found;
    thread_local std::vector<std::pair<double, PointId>> others;
    others.clear();
    // It asks again for more while copies take the places.
    for (std::size_t count = graph.k + 1; others.size() < graph.k; count *= 2) {
      if (count >= 2 * all) throw std::runtime_error("the search found too few neighbours");
      search(true, static_cast<int>(tree.row(id)), static_cast<int>(std::min(count, all)), found);
      others.clear();
      for (const int row : found) {
        const int other = rows.of_row[row];
        if (other < 0 || other == static_cast<int>(id)) continue;
        others.emplace_back((rows.point(other) - rows.point(id)).norm(), other);
      }
      std::sort(others.begin(), others.end());
      others.erase(std::unique(others.begin(), others.end()), others.end());
    }
    for (std::size_t j = 0; j < graph.k; ++j) {
      std::tie(graph.distances[id * graph.k + j], graph.indices[id * graph.k + j]) = others[j];
    }
  });
  return graph;
}

}  // namespace pcl::lodd::detail
