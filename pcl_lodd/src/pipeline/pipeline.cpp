// The method, as its stages. docs/method.md has a picture of each.
#include "pipeline/pipeline.h"

#include "boundary/emptiness.h"
#include "boundary/marked.h"
#include "boundary/measure.h"
#include "boundary/prune.h"
#include "faces/detect_faces.h"
#include "measure/fit_shapes.h"
#include "measure/outlines.h"
#include "pipeline/crop.h"
#include "pipeline/filter.h"
#include "pipeline/labels.h"
#include "pipeline/scores.h"
#include "pipeline/verdict.h"

namespace pcl::lodd::detail {
namespace {

// The share of a typical run that is done when tracing starts, and when measuring does.
constexpr double kTracingStarts = 0.6, kMeasuringStarts = 0.8;

}  // namespace

Result detectScan(Scan& scan, const Options& options, const Progress& progress,
                  const Revision& revise, NodeCells* cells) {
  // Other threads may take all of a stage's work, so the caller's reports where each starts.
  advance(progress, 0, 1);
  if (options.faces) return detectFaces(scan, options, progress, revise);
  Traced traced = traceScan(scan, options, stageOf(progress, 0, kTracingStarts), cells);
  if (revise) revise(scan.points(), traced);
  const Progress scoring = stageOf(progress, kTracingStarts, kMeasuringStarts);
  advance(scoring, 0, 1);
  Result result = options.method == Method::automatic
                      ? scored(scan, traced.viewpoint, options, scoring)
                      : cutScores(scan, options, {}, scoring);
  complete(std::move(traced), scan, options, result, stageOf(progress, kMeasuringStarts, 1));
  advance(progress, 1, 1);
  return result;
}

Traced traceScan(Scan& scan, const Options& options, const Progress& progress, NodeCells* cells) {
  // The paper's methods mark points by their neighbours in space, so their loops follow suit.
  const bool in_space = options.method != Method::automatic && options.view == View::automatic;
  // 1. Choose the view. It says where triangles come from; all that follows is shared.
  const auto view = chooseView({scan, in_space ? View::surface : options.view, nullptr, progress});
  // From above and among a sensor's own pixels, a gap in the mesh is a gap in the points.
  IsFull is_full;
  if (view->viewpoint.by_pixels ? scan.grid()->binnedAsRings() : !view->viewpoint.from_above) {
    is_full = [&, &tree = scan.tree()](const Contour& hole) {
      return isFullOfPoints(hole, scan.points(), tree);
    };
  }
  // 2 and 3. Resample, triangulate, and keep the edges that have one triangle.
  Traced traced = traceLoops(
      view->boundaryEdges(options.sensitivity, scan.points().size(), cells), view->name,
      view->viewpoint, options.sensitivity, [&](Row row) { return scan.points().world(row); },
      is_full);
  rimsAtCuts(traced.boundary.contours, scan, options);
  return traced;
}

Traced traceLoops(Edges edges, View view, const Viewpoint& viewpoint, double sensitivity,
                  const PositionOf& position_of, const IsFull& is_full) {
  const std::vector<Corner> corners = std::exchange(edges.corners, {});
  // 4. Trace. Those edges form closed cycles, whatever is wrong with the mesh.
  std::vector<Cycle> cycles = traceCycles(corners);
  const auto pruned = withoutCracks(cycles);
  if (pruned) cycles = traceCycles(*pruned);
  // 5. Judge. A cycle counts if it lacks more points than its sampling ever lacks by chance.
  return {judgeCycles(cycles, viewpoint, sensitivity, position_of, is_full), view, viewpoint,
          std::move(edges)};
}

Diagnostics::NoHole finish(Traced& traced, const Options& options,
                           const std::function<void(std::vector<Contour>&)>& fit_shapes) {
  // A fit starts from the first vertex, and changes the diameter that the ids follow.
  arrange(traced.boundary.contours, traced.viewpoint.position);
  fit_shapes(traced.boundary.contours);
  outlineLoops(traced.boundary.contours, traced.viewpoint);
  const Diagnostics::NoHole filtered = filterHoles(traced.boundary, options);
  arrange(traced.boundary.contours, traced.viewpoint.position);
  return filtered;
}

void complete(Traced traced, Scan& scan, const Options& options, Result& result,
              const Progress& progress) {
  if (options.method == Method::automatic) {
    labelOffSurface(traced.edges, scan, traced.viewpoint, result);
  } else {
    keepMarked(traced.boundary, [&](Row row) { return isBoundary(result.classes[row]); });
  }
  const Diagnostics::NoHole filtered = finish(traced, options, [&](std::vector<Contour>& contours) {
    fitShapes(contours, scan, traced.viewpoint, progress);
  });
  label(traced.boundary, scan, traced.viewpoint, result);
  result.loops = numberedLoops(traced.boundary);
  giveVerdict(traced, filtered, options, result);
}

}  // namespace pcl::lodd::detail
