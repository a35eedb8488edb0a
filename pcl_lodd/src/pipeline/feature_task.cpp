#include <pcl/lodd/detail/feature_task.h>
#include <pcl/lodd/detect.h>

#include <stdexcept>
#include <utility>

#include "core/buffer_pool.h"
#include "core/option_table.h"
#include "core/parallel.h"
#include "measure/choose.h"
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

/// The surface's coordinates, since the caller may change the cloud before asking for its loops.
class SurfaceCopy {
 public:
  explicit SurfaceCopy(const MatrixRef<float>& surface) : values_(3 * surface.rows()) {
    parallelEach(surface.rows(), kLightGrain, [&](std::size_t row) {
      std::copy_n(surface.data() + row * surface.outerStride(), 3, &values_[3 * row]);
    });
  }

  MatrixRef<float> rows() const {
    const auto count = static_cast<Eigen::Index>(values_.size() / 3);
    return Eigen::Map<const Matrix<float>>(values_.data(), count, 3);
  }

 private:
  Buffer<float> values_;
};

std::shared_future<Loops> loopsLater(const FeatureTask& task) {
  return std::async(std::launch::deferred,
                    [copy = SurfaceCopy(task.surface), options = task.options,
                     sensor = task.sensor] { return detect(copy.rows(), options, sensor).loops; });
}

FeatureAnswer withShapesLater(Result result, const FeatureTask& task, SpatialDetector&& detector) {
  if (result.loops.empty()) return withLoopsApart(std::move(result));
  auto gauge_later = std::move(detector).gaugeLater(std::exchange(result.loops, {}));
  auto loops = std::async(std::launch::deferred,
                          [gauged = std::move(gauge_later), copy = SurfaceCopy(task.surface),
                           threads = task.options.threads] {
                            const Job job(threads);
                            return gauged(Points(copy.rows()));
                          });
  return {std::move(result), std::move(loops)};
}

}  // namespace

FeatureAnswer answer(const FeatureTask& task) {
  check(task);
  const Job job(task.options.threads);
  const BufferPool::Use reuse(*task.buffers);
  const Points surface(task.surface);
  SpatialDetector detector(surface, task.options, task.sensor);
  const bool queries =
      !task.onSurface() || task.indices != nullptr || task.radius > 0 || task.search;
  if (!queries && !task.needs_loop_ids && task.options.method != Method::automatic) {
    return {detector.cut(), loopsLater(task)};
  }
  // Loop ids follow the fitted diameters, and so do the filters.
  const bool later = !task.needs_loop_ids && !filtersHoles(task.options);
  if (later) detector.skipGauging();
  if (!task.needs_loop_ids && !queries) detector.skipScores();
  Result result = queries ? answerQueries(task, surface, detector) : detector.run();
  return later ? withShapesLater(std::move(result), task, std::move(detector))
               : withLoopsApart(std::move(result));
}

}  // namespace pcl::lodd::detail
