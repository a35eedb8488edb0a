#include "pipeline/spatial.h"

#include <limits>

#include "boundary/marked.h"
#include "boundary/measure.h"
#include "boundary/shape.h"
#include "boundary/trace.h"
#include "core/huge_pages.h"
#include "core/parallel.h"
#include "pipeline/labels.h"
#include "score/graph_scores.h"
#include "score/ratio.h"
#include "view/view_trace.h"

namespace pcl::lodd::detail {
namespace {

// The usual share of the work that is done when each stage starts, for the progress bar.
constexpr double kScoringStarts = 0.1;
constexpr double kTracingStarts = 0.7;

}  // namespace

const SiteTree& SpatialDetector::tree() {
  if (!tree_) tree_.emplace(points_);
  return *tree_;
}

const SiteScores& SpatialDetector::screen() {
  if (!screen_) {
    const SiteTree& sites = tree();
    Job::nextLoopSpans(kScoringStarts, kTracingStarts);
    screen_ = scoreSites(sites, kScreenK, LoddFormula(3, Options().weight), Copies::count_once);
  }
  return *screen_;
}

std::vector<float> SpatialDetector::loddOfRows(Copies copies) {
  const SiteTree& sites = tree();
  const bool as_screen = options_.k == kScreenK && options_.weight == Options().weight &&
                         points_.dimensions() == 3 &&
                         (copies == Copies::count_once || !sites.hasCopies());
  const SiteScores own =
      as_screen ? SiteScores() : scoreSites(sites, options_.k, formula(), copies);
  const Buffer<float>& lodd = as_screen ? screen().lodd : own.lodd;
  std::vector<float> scores = pointVector(points_.size(), std::numeric_limits<float>::quiet_NaN());
  parallelEach(sites.size(), kLightGrain, [&](std::size_t site) {
    sites.forEachRow(static_cast<Site>(site), [&](std::uint32_t row) { scores[row] = lodd[site]; });
  });
  return scores;
}

Result SpatialDetector::run() {
  if (options_.method == Method::automatic) return automatic();
  Result result = cut();
  addLoops(result);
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
  const Surface surface(points_, tree(), screen());
  if (!whyNoSurface(surface).empty()) return;
  const auto marked = [&](Site site) { return isBoundary(result.classes[tree_->row(site)]); };
  Job::nextLoopSpans(kTracingStarts, 1);
  Boundary boundary = traceGaps(findGaps(surface, options_.sensitivity, marked));
  keepMarked(boundary, marked);
  arrange(boundary, options_, sensor_.viewpoint);
  label(boundary, &*tree_, result);
}

Result SpatialDetector::automaticInView(const View& view, const SiteTree* sites) {
  const bool by_pixels = sites == nullptr && options_.k == kScreenK;
  Result result = unlabelled(by_pixels ? scorePixels(points_, view.width, formula())
                                       : loddOfRows(Copies::count_once));
  ViewBoundary found = traceView(view, points_, sites, options_.sensitivity);
  // Many drivers put a missing ray at the sensor itself.
  for (std::uint32_t row = 0; sites == nullptr && row < points_.size(); ++row) {
    if (view.ranges[row] == 0 && result.classes[row] != PointClass::invalid) {
      found.strays.push_back(row);
    }
  }
  labelStrays(found.strays, sites, result);
  result.note = finish(found.boundary, options_, sensor_.viewpoint);
  label(found.boundary, sites, result);
  return result;
}

Result SpatialDetector::examine(std::vector<Gap>& gaps) {
  Result result = unlabelled(loddOfRows(Copies::count_once));
  const Surface surface(points_, tree(), screen());
  result.note = whyNoSurface(surface);
  if (!result.note.empty()) return result;
  std::vector<Site> strays;
  for (Site site = 0; site < surface.stray.size(); ++site) {
    if (surface.stray[site] != 0) strays.push_back(site);
  }
  labelStrays(strays, &tree(), result);
  Job::nextLoopSpans(kTracingStarts, 1);
  gaps = collectGaps(surface, options_.sensitivity);
  return result;
}

Result SpatialDetector::automatic() {
  if (const std::optional<View> view = organisedView(points_, sensor_)) {
    return automaticInView(*view, nullptr);
  }
  if (const std::optional<View> view = recoveredView(points_, tree(), sensor_)) {
    return automaticInView(*view, &tree());
  }
  std::vector<Gap> gaps;
  Result result = examine(gaps);
  if (!result.note.empty()) return result;
  Boundary boundary = traceGaps(std::move(gaps));
  result.note = finish(boundary, options_, sensor_.viewpoint);
  label(boundary, &tree(), result);
  return result;
}

}  // namespace pcl::lodd::detail
