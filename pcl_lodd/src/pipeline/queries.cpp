#include "pipeline/queries.h"

#include "core/parallel.h"
#include "core/statistics.h"
#include "paper/ratio.h"
#include "score/query_scores.h"

namespace pcl::lodd::detail {
namespace {

class Queries {
 public:
  Queries(const FeatureTask& task, const Points& surface, SpatialDetector& detector)
      : task_(task),
        surface_(surface),
        detector_(detector),
        tree_(detector.tree()),
        rows_(task.indices != nullptr ? *task.indices : sequence<int>(task.input.rows())) {}

  /// The surface is traced first, and each query copies the label of its nearest surface point.
  Result automatic() {
    Result whole = detector_.run();
    const std::vector<int> nearest = nearestRowsIn(whole);
    Result result = unlabelled(scores(nearest, whole));
    copyLabels(nearest, std::move(whole), result);
    return result;
  }

  /// The queries are cut at the ratio first, and the surface points nearest to those marked are
  /// traced.
  Result byRatio() {
    const Method method = task_.options.method;
    const bool needs_surface_scores = method != Method::lodd || !needsOwnScores();
    Result whole =
        needs_surface_scores ? detector_.cut() : unlabelled(std::vector<float>(surface_.size()));
    std::vector<int> nearest = nearestRowsIn(whole);
    Result result = cutAtRatio(scores(nearest, whole), method,
                               method == Method::alodd ? whole.ratio : task_.options.ratio);
    std::replace(whole.classes.begin(), whole.classes.end(), PointClass::boundary,
                 PointClass::interior);
    for (std::size_t i = 0; i < nearest.size(); ++i) {
      if (isBoundary(result.classes[i])) {
        whole.classes[nearest[i]] = PointClass::boundary;
      } else {
        nearest[i] = kNoRow;
      }
    }
    detector_.addLoops(whole);
    copyLabels(nearest, std::move(whole), result);
    return result;
  }

 private:
  static constexpr int kNoRow = -1;

  Eigen::Vector3d position(int row) const { return task_.input.row(row).cast<double>(); }

  /// For each query, the surface's row that stands for it.
  std::vector<int> nearestRowsIn(const Result& whole) const {
    std::vector<int> nearest(rows_.size(), kNoRow);
    parallelEach(rows_.size(), kHeavyGrain, [&](std::size_t i) {
      if (!position(rows_[i]).allFinite() || tree_.size() == 0) return;
      nearest[i] = task_.onSurface() ? rows_[i] : nearestRow(position(rows_[i]), whole);
    });
    return nearest;
  }

  /// A resampled input passes between the few points of a loop, so one of those is preferred.
  int nearestRow(const Eigen::Vector3d& place, const Result& whole) const {
    constexpr std::size_t kChoices = 3;
    thread_local std::vector<Neighbour> near;
    tree_.nearest(surface_.toLocal(place), kChoices, near);
    const auto on_loop = std::find_if(near.begin(), near.end(), [&](const Neighbour& n) {
      return whole.loop_ids[tree_.row(n.id)] >= 0;
    });
    const bool takes_loop = near[0].squared_distance > 0 && on_loop != near.end();
    return static_cast<int>(tree_.row(takes_loop ? on_loop->id : near[0].id));
  }

  bool needsOwnScores() const {
    return scoresByLodd(task_.options.method) &&
           (!task_.onSurface() || task_.radius > 0 || task_.search);
  }

  std::vector<float> scores(const std::vector<int>& nearest, const Result& whole) const {
    std::vector<float> scores(rows_.size(), std::numeric_limits<float>::quiet_NaN());
    parallelEach(rows_.size(), kHeavyGrain, [&](std::size_t i) {
      if (nearest[i] != kNoRow) {
        scores[i] = needsOwnScores() ? ownScore(rows_[i]) : whole.scores[nearest[i]];
      }
    });
    return scores;
  }

  float ownScore(int row) const {
    const Neighbourhood wanted{static_cast<std::size_t>(task_.options.k), task_.radius};
    if (task_.search) {
      const auto search = [&](int count, std::vector<int>& found) {
        task_.search(row, count, found);
      };
      return scoreBySearch(surface_, search, position(row), wanted, detector_.formula());
    }
    const Copies copies =
        task_.options.method == Method::automatic ? Copies::count_once : Copies::count_each;
    return scoreByTree(surface_, tree_, position(row), wanted, detector_.formula(), copies);
  }

  static void copyLabels(const std::vector<int>& nearest, Result whole, Result& result) {
    for (std::size_t i = 0; i < nearest.size(); ++i) {
      if (nearest[i] == kNoRow) continue;
      result.classes[i] = whole.classes[nearest[i]];
      result.loop_ids[i] = whole.loop_ids[nearest[i]];
    }
    result.loops = std::move(whole.loops);
    result.note = std::move(whole.note);
    result.view = whole.view;
    result.spacing = whole.spacing;
  }

  const FeatureTask& task_;
  const Points& surface_;
  SpatialDetector& detector_;
  const PointTree& tree_;
  std::vector<int> rows_;
};

}  // namespace

Result answerQueries(const FeatureTask& task, const Points& surface, SpatialDetector& detector) {
  Queries queries(task, surface, detector);
  return task.options.method == Method::automatic ? queries.automatic() : queries.byRatio();
}

}  // namespace pcl::lodd::detail
