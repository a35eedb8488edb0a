#include <pcl/lodd/detail/feature_task.h>
#include <pcl/lodd/detect.h>

#include <stdexcept>

#include "core/option_table.h"
#include "core/parallel.h"
#include "core/statistics.h"
#include "pipeline/labels.h"
#include "pipeline/spatial.h"
#include "score/ratio.h"

namespace pcl::lodd::detail {
namespace {

using Loops = std::vector<Loop>;

bool scoresByLodd(Method method) {
  return method == Method::automatic || method == Method::lodd || method == Method::alodd;
}

void check(const FeatureTask& task) {
  validate(task.options);
  if (!(task.radius >= 0)) throw std::invalid_argument("the radius must not be negative");
  if (task.radius > 0 && !scoresByLodd(task.options.method))
    throw std::invalid_argument("the baselines need k, not a radius");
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
  parallelEach(copy->rows(), kLightGrain, [&](std::size_t row) {
    std::copy_n(task.surface.data() + row * task.surface.outerStride(), 3, copy->data() + 3 * row);
  });
  return std::async(std::launch::deferred, [copy, options = task.options, sensor = task.sensor] {
    return detect(*copy, options, sensor).loops;
  });
}

/// Answers for chosen points, for points off the surface, or with neighbours of the user's choice.
class Queries {
 public:
  Queries(const FeatureTask& task, const Points& surface, SpatialDetector& detector,
          bool on_surface)
      : task_(task),
        surface_(surface),
        detector_(detector),
        tree_(detector.tree()),
        on_surface_(on_surface),
        rows_(task.indices != nullptr ? *task.indices : sequence<int>(task.input.rows())) {}

  Result run() {
    const Method method = task_.options.method;
    Result whole = method == Method::automatic ? detector_.run() : detector_.cut();
    const bool own_scores =
        scoresByLodd(method) && (!on_surface_ || task_.radius > 0 || task_.search);
    std::vector<float> scores(rows_.size(), std::numeric_limits<float>::quiet_NaN());
    std::vector<int> twins(rows_.size(), -1);
    parallelEach(rows_.size(), 256, [&](std::size_t i) {
      if (!position(rows_[i]).allFinite() || tree_.size() == 0) return;
      twins[i] = on_surface_ ? rows_[i] : twinOf(rows_[i], whole);
      scores[i] = !own_scores    ? whole.scores[twins[i]]
                  : task_.search ? scoreBySearch(rows_[i])
                                 : scoreByTree(rows_[i]);
    });
    Result result = method == Method::automatic
                        ? unlabelled(std::move(scores))
                        : cutAtRatio(std::move(scores), method, whole.ratio);
    if (method != Method::automatic) traceMarked(result, twins, whole);
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      if (twins[i] < 0 || (method != Method::automatic && !isBoundary(result.classes[i]))) continue;
      result.classes[i] = whole.classes[twins[i]];
      result.loop_ids[i] = whole.loop_ids[twins[i]];
    }
    result.loops = std::move(whole.loops);
    result.note = whole.note;
    return result;
  }

 private:
  Eigen::Vector3d position(int row) const { return task_.input.row(row).cast<double>(); }

  /// The surface's row that stands for a query: the same point, or else the nearest. A thinned
  /// input passes between the few points of a loop, so one of those is preferred.
  int twinOf(int row, const Result& whole) const {
    constexpr std::size_t kChoices = 3;
    thread_local std::vector<Neighbour> near;
    tree_.nearest(surface_.toLocal(position(row)), kChoices, near);
    const auto on_loop = std::find_if(near.begin(), near.end(), [&](const Neighbour& n) {
      return whole.loop_ids[tree_.row(n.site)] >= 0;
    });
    return static_cast<int>(tree_.row(
        (near[0].squared_distance > 0 && on_loop != near.end() ? *on_loop : near[0]).site));
  }

  float scoreByTree(int row) const {
    thread_local std::vector<Neighbour> near;
    const Eigen::Vector3f local = surface_.toLocal(position(row));
    if (task_.radius > 0)
      tree_.within(local, static_cast<float>(square(task_.radius * surface_.scale())), near);
    else
      tree_.nearest(local, task_.options.k + 1, near);
    const Copies copies =
        task_.options.method == Method::automatic ? Copies::count_once : Copies::count_each;
    if (task_.radius > 0)
      return scoreAmong(tree_, local, near, SIZE_MAX, detector_.formula(), copies);
    const std::size_t own = copies == Copies::count_each && near[0].squared_distance == 0
                                ? tree_.copies(near[0].site)
                                : 1;
    return scoreAmong(tree_, local, near, placesLeft(task_.options.k, own), detector_.formula(),
                      copies);
  }

  /// Asks again for more while the point's own copies take more than their share of the places.
  float scoreBySearch(int row) const {
    thread_local std::vector<int> found;
    auto k = static_cast<std::size_t>(task_.options.k);
    std::vector<Eigen::Vector3d> offsets;
    for (std::size_t count = k + 1; true; count *= 2) {
      count = std::min(count, surface_.size());
      task_.search(row, static_cast<int>(count), found);
      offsets.clear();
      for (const int other : found) {
        const Eigen::Vector3d offset = surface_.world(other) - position(row);
        if (offset.squaredNorm() > 0) offsets.push_back(offset);
      }
      k = placesLeft(task_.options.k, found.size() - offsets.size());
      if (task_.radius > 0 || offsets.size() >= k || found.size() < count ||
          count == surface_.size())
        break;
    }
    if (task_.radius == 0 && offsets.size() > k) {
      std::stable_sort(offsets.begin(), offsets.end(), [](const auto& a, const auto& b) {
        return a.squaredNorm() < b.squaredNorm();
      });
      offsets.resize(k);
    }
    DirectionSums sums;
    for (const Eigen::Vector3d& offset : offsets) sums.add(offset);
    return sums.score(detector_.formula());
  }

  /// Makes the twins of the marked queries the surface's only boundary, and traces that.
  void traceMarked(const Result& marks, const std::vector<int>& twins, Result& whole) {
    std::replace(whole.classes.begin(), whole.classes.end(), PointClass::boundary,
                 PointClass::interior);
    for (std::size_t i = 0; i < twins.size(); ++i) {
      if (isBoundary(marks.classes[i])) whole.classes[twins[i]] = PointClass::boundary;
    }
    detector_.addLoops(whole);
  }

  const FeatureTask& task_;
  const Points& surface_;
  SpatialDetector& detector_;
  const SiteTree& tree_;
  bool on_surface_;
  std::vector<int> rows_;
};

}  // namespace

FeatureAnswer answer(const FeatureTask& task) {
  check(task);
  const Job job(task.options.threads);
  const Points surface(task.surface);
  SpatialDetector detector(surface, task.options, task.sensor);
  const bool on_surface = task.input.data() == task.surface.data();
  if (!on_surface || task.indices != nullptr || task.radius > 0 || task.search) {
    return withLoopsApart(Queries(task, surface, detector, on_surface).run());
  }
  if (task.needs_loop_ids || task.options.method == Method::automatic)
    return withLoopsApart(detector.run());
  return {detector.cut(), loopsLater(task)};
}

}  // namespace pcl::lodd::detail
