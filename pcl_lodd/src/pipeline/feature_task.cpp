#include <pcl/lodd/detail/feature_task.h>

#include "core/buffer_pool.h"
#include "core/no_returns.h"
#include "core/option_table.h"
#include "core/parallel.h"
#include "pipeline/crop.h"
#include "pipeline/filter.h"
#include "pipeline/labels.h"
#include "pipeline/queries.h"
#include "pipeline/scores.h"
#include "pipeline/verdict.h"

namespace pcl::lodd::detail {
namespace {

using Loops = std::vector<Loop>;

void check(const FeatureTask& task) {
  validate(task.options);
  if (!(task.radius >= 0)) throw std::invalid_argument("the radius must not be negative");
  if (task.radius > 0 && !scoresByLodd(task.options.method)) {
    throw std::invalid_argument("the baselines need k, not a radius");
  }
  const auto outside = [&](int row) { return row < 0 || row >= task.input.rows(); };
  if (task.indices && std::any_of(task.indices->begin(), task.indices->end(), outside)) {
    throw std::invalid_argument("an index lies outside the input cloud");
  }
}

/// The stages that are left when the output is known, to run when the loops are first asked for.
/// The caller may change the cloud before that.
std::shared_future<Loops> completeLater(std::unique_ptr<Scan> scan, std::optional<Traced> traced,
                                        std::vector<PointClass> classes, Options options) {
  scan->keepPoints();
  return std::async(std::launch::deferred, [scan = std::move(scan), traced = std::move(traced),
                                            classes = std::move(classes),
                                            options = std::move(options)]() mutable {
    const Job job(options.threads);
    const std::unique_ptr<Scan> spent = std::move(scan);
    Result result;
    result.classes = std::move(classes);
    complete(traced ? std::move(*traced) : traceScan(*spent, options), *spent, options, result);
    return std::move(result.loops);
  });
}

FeatureAnswer withLoopsApart(Result result) {
  std::promise<Loops> loops;
  loops.set_value(std::exchange(result.loops, {}));
  return {std::move(result), loops.get_future()};
}

FeatureAnswer answerIn(std::unique_ptr<Scan> scan, const FeatureTask& task, bool has_no_returns) {
  const Options& options = task.options;
  Queries queries(task, *scan, has_no_returns);
  if (options.faces) return withLoopsApart(queries.labelledAs(detectScan(*scan, options)));
  if (options.method != Method::automatic) {
    if (!queries.areTheSurface() || task.search || task.radius > 0)
      return withLoopsApart(queries.byRatio());
    if (task.needs_scores) return withLoopsApart(detectScan(*scan, options));
    Result result = cutScores(*scan, options);
    auto loops = completeLater(std::move(scan), std::nullopt, result.classes, options);
    return {std::move(result), std::move(loops)};
  }
  Traced traced = traceScan(*scan, options);
  // Loop ids follow the fitted diameters, and so do the filters.
  if (task.needs_scores || filtersHoles(options) || traced.boundary.contours.empty()) {
    const bool shares_scores = task.needs_scores && !queries.needOwnScores();
    Result surface =
        shares_scores ? scored(*scan, traced.viewpoint, options) : unscored(scan->points());
    if (task.needs_scores) surface.loop_ids.resize(surface.classes.size(), -1);
    complete(std::move(traced), *scan, options, surface);
    return withLoopsApart(queries.labelledAs(std::move(surface)));
  }
  Result surface = unscored(scan->points());
  labelOffSurface(traced.edges, *scan, traced.viewpoint, surface);
  label(traced.boundary, *scan, traced.viewpoint, surface);
  giveVerdict(traced, Diagnostics::NoHole::no_reason, options, surface);
  Result result = queries.labelledAs(surface);
  return {std::move(result),
          completeLater(std::move(scan), std::move(traced), std::move(surface.classes), options)};
}

}  // namespace

FeatureAnswer answer(const FeatureTask& task) {
  check(task);
  if (task.search && crops(task.options)) {
    // The user's search would find cropped points.
    FeatureTask with_own_search = task;
    with_own_search.search = nullptr;
    return answer(with_own_search);
  }
  const Job job(task.options.threads);
  const BufferPool::Use reuse(*task.buffers);
  const Returns<float> returns(task.surface, task.sensor);
  const auto chosen = chosenRows(returns.rows(), task.options, task.sensor);
  const Points whole(returns.rows());
  Scan::TreeSource trees;
  // The search's tree holds the rows of 0 0 0, and those that are cropped.
  if (task.index != nullptr && !returns.anyMissing() && !crops(task.options))
    trees = [&](const Points& points) { return task.index->treeOf(points); };
  return answerIn(std::make_unique<Scan>(chosen ? Points(MatrixRef<float>(*chosen)) : whole,
                                         task.sensor, task.options.viewpoint,
                                         chosen ? std::optional(whole) : std::nullopt, trees),
                  task, returns.anyMissing());
}

}  // namespace pcl::lodd::detail
