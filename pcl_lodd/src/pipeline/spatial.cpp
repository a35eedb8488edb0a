#include "pipeline/spatial.h"

#include <limits>

#include "boundary/marked.h"
#include "boundary/measure.h"
#include "core/parallel.h"
#include "measure/choose.h"
#include "measure/fit_shapes.h"
#include "os/huge_pages.h"
#include "paper/baselines/graph_scores.h"
#include "paper/ratio.h"
#include "pipeline/labels.h"
#include "pipeline/notes.h"
#include "pipeline/stages.h"
#include "view/image_mesh.h"

namespace pcl::lodd::detail {
namespace {

// The usual share of the work that is done when each stage starts, for the progress bar.
constexpr double kScoringStarts = 0.1;
constexpr double kTracingStarts = 0.7;

/// A result with classes alone, in which each valid point is interior.
Result unscored(const Points& points) {
  Result result;
  result.classes.resize(points.size());
  parallelEach(points.size(), kLightGrain, [&](std::size_t row) {
    result.classes[row] = points.valid(row) ? PointClass::interior : PointClass::invalid;
  });
  return result;
}

}  // namespace

const PointTree& SpatialDetector::tree() {
  if (!tree_) tree_.emplace(points_);
  return *tree_;
}

const LocalGeometry& SpatialDetector::surface() {
  if (!surface_) {
    const PointTree& unique = tree();
    Job::nextLoopSpans(kScoringStarts, kTracingStarts);
    surface_.emplace(unique);
  }
  return *surface_;
}

std::vector<float> SpatialDetector::loddOfRows(Copies copies) {
  const PointTree& unique = tree();
  const bool as_screen = surface_ && options_.k == kScreenK &&
                         options_.weight == Options().weight && points_.dimensions() == 3 &&
                         (copies == Copies::count_once || !unique.hasCopies());
  if (!surface_) Job::nextLoopSpans(kScoringStarts, kTracingStarts);
  const PointScores own =
      as_screen ? PointScores() : scorePoints(unique, options_.k, formula(), copies);
  const Buffer<float>& lodd = as_screen ? surface_->lodd : own.lodd;
  std::vector<float> scores = pointVector(points_.size(), std::numeric_limits<float>::quiet_NaN());
  parallelEach(unique.size(), kLightGrain, [&](std::size_t id) {
    unique.forEachRow(static_cast<PointId>(id), [&](std::uint32_t row) { scores[row] = lodd[id]; });
  });
  return scores;
}

Result SpatialDetector::run() {
  if (options_.method != Method::automatic) {
    surface();  // The loops need it, and its scores may serve the cut.
    Result result = cut();
    addLoops(result);
    return result;
  }
  Edges found;
  Result result = examine(found, points_.size());
  TracedBoundary boundary = loopsOf(found);
  gaugeLoops(boundary);
  result.note = finish(boundary, found, options_, sensor_.viewpoint);
  keepChosen(boundary, options_, result.note);
  label(boundary, result);
  return result;
}

Result SpatialDetector::cut() {
  if (options_.method == Method::lodd) {
    return cutAtRatio(loddOfRows(Copies::count_each), options_.method, options_.ratio);
  }
  const DistinctRows rows(points_, tree());
  const bool adaptive = options_.method == Method::alodd;
  const NeighbourGraph graph =
      adaptive && options_.clusters > 0 ? NeighbourGraph(0, 0) : graphOf(tree(), options_.k);
  if (!adaptive) {
    return cutAtRatio(graphScores(rows, graph, options_), options_.method, options_.ratio);
  }
  return cutAtRatio(loddOfRows(Copies::count_each), options_.method,
                    estimateRatio(rows, graph, options_.clusters));
}

void SpatialDetector::addLoops(Result& result) {
  const Edges found = edges(points_.size());
  TracedBoundary boundary = loopsOf(found);
  keepMarked(boundary, [&](Row row) { return isBoundary(result.classes[row]); });
  gaugeLoops(boundary);
  arrange(boundary, options_, sensor_.viewpoint);
  keepChosen(boundary, options_, result.note);
  label(boundary, result);
  result.view = view_;
  result.spacing = found.sampling.spacing;
}

Edges SpatialDetector::edges(std::size_t own_rows) {
  // The paper's methods mark points by their neighbours in space, so their loops follow suit.
  Options options = options_;
  if (options.method != Method::automatic && options.view == View::automatic) {
    options.view = View::surface;
  }
  if (options.view == View::automatic || options.view == View::sensor) {
    image_ = RangeGrid::of(points_, sensor_);
    if (image_) {
      view_ = View::sensor;
      return meshEdges(*image_);
    }
  }
  const std::unique_ptr<Chart> chart = chooseView(
      points_, tree(), [&]() -> const LocalGeometry& { return surface(); }, options,
      sensor_.viewpoint, columns_);
  view_ = chart->view();
  return findEdges(*chart, options.sensitivity, own_rows);
}

TracedBoundary SpatialDetector::loopsOf(const Edges& edges) const {
  Job::nextLoopSpans(kTracingStarts, 1);
  return findLoops(edges.corners, view_, options_.sensitivity,
                   [&](Row row) { return points_.world(row); });
}

Sight SpatialDetector::sight() const {
  // The origin is every cloud's default, so it counts only where the sensor view confirms it.
  const bool stated = options_.viewpoint || !sensor_.viewpoint.isZero(0);
  const bool usable = points_.dimensions() == 3 && Points::finite(sensor_.viewpoint);
  return {view_, sensor_.viewpoint, view_ == View::sensor || (stated && usable)};
}

void SpatialDetector::gaugeLoops(TracedBoundary& boundary) {
  if (!gauges_) return;
  // This winds each contour, and starts it at a vertex that does not depend on the rows' order.
  arrange(boundary, {}, sensor_.viewpoint);
  const Scan scan = image_ ? Scan{points_, nullptr, &*image_} : Scan{points_, &tree(), nullptr};
  fitShapes(boundary.contours, scan, sight());
}

std::function<std::vector<Loop>(const Points&)> SpatialDetector::gaugeLater(
    std::vector<Loop> loops) && {
  surface_.reset();
  std::shared_ptr<const PointTree> unique;
  if (tree_ && !image_) unique = std::make_shared<PointTree>(std::move(*tree_));
  return
      [unique, loops = std::move(loops), sensor = sensor_, sight = sight()](const Points& points) {
        const auto image = unique ? std::nullopt : RangeGrid::of(points, sensor);
        TracedBoundary boundary = boundaryOf(loops, points);
        fitShapes(boundary.contours, {points, unique.get(), image ? &*image : nullptr}, sight);
        arrange(boundary, {}, sight.viewpoint);
        return numberedLoops(boundary);
      };
}

Result SpatialDetector::examine(Edges& found, std::size_t own_rows) {
  found = edges(own_rows);
  const auto scores = [&] {
    return image_ && options_.k == kScreenK ? scorePixels(points_, sensor_.width, formula())
                                            : loddOfRows(Copies::count_once);
  };
  Result result = scores_ ? unlabelled(scores()) : unscored(points_);
  for (const std::uint32_t row : found.strays) setClass(row, PointClass::stray, -1, result);
  result.view = view_;
  result.spacing = found.sampling.spacing;
  return result;
}

/// A row's copies share its class, unless they are the pixels of an image.
void SpatialDetector::setClass(Row row, PointClass kind, int loop, Result& result) {
  const auto set = [&](Row copy) {
    result.classes[copy] = kind;
    if (!result.loop_ids.empty()) result.loop_ids[copy] = loop;
  };
  if (image_ || !tree().hasCopies()) return set(row);
  tree().forEachRow(tree().closest(points_.local(row), 0).id, set);
}

void SpatialDetector::label(const TracedBoundary& boundary, Result& result) {
  forEachLabel(boundary, [&](const Vertex& vertex, PointClass kind, int loop) {
    setClass(vertex.row, kind, loop, result);
  });
  result.loops = numberedLoops(boundary);
}

}  // namespace pcl::lodd::detail
