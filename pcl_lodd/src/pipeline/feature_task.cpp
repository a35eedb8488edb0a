#include <pcl/lodd/detail/feature_task.h>
#include <pcl/lodd/detect.h>

#include <stdexcept>
#include <utility>

#include "core/huge_pages.h"
#include "core/option_table.h"
#include "core/parallel.h"
#include "pipeline/queries.h"
#include "pipeline/spatial.h"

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
  if (task.indices != nullptr && std::any_of(task.indices->begin(), task.indices->end(), outside)) {
    throw std::invalid_argument("an index lies outside the input cloud");
  }
}

FeatureAnswer withLoopsApart(Result result) {
  std::promise<Loops> loops;
  loops.set_value(std::exchange(result.loops, {}));
  return {std::move(result), loops.get_future()};
}

/// Keeps a copy of the points, as the caller may change the cloud before asking for its loops.
std::shared_future<Loops> loopsLater(const FeatureTask& task) {
  const auto copy = std::make_shared<Matrix<float>>(task.surface.rows(), 3);
  adviseHuge(copy->data(), copy->size());
  parallelEach(copy->rows(), kLightGrain, [&](std::size_t row) {
    std::copy_n(task.surface.data() + row * task.surface.outerStride(), 3, copy->data() + 3 * row);
  });
  return std::async(std::launch::deferred, [copy, options = task.options, sensor = task.sensor] {
    return detect(*copy, options, sensor).loops;
  });
}

}  // namespace

FeatureAnswer answer(const FeatureTask& task) {
  check(task);
  const Job job(task.options.threads);
  const Points surface(task.surface);
  SpatialDetector detector(surface, task.options, task.sensor);
  if (!task.onSurface() || task.indices != nullptr || task.radius > 0 || task.search) {
    return withLoopsApart(answerQueries(task, surface, detector));
  }
  if (task.needs_loop_ids || task.options.method == Method::automatic) {
    return withLoopsApart(detector.run());
  }
  return {detector.cut(), loopsLater(task)};
}

}  // namespace pcl::lodd::detail
