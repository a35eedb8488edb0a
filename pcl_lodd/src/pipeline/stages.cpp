// The automatic method, as its five stages. docs/method.md has a picture of each.
#include "pipeline/stages.h"

#include <stdexcept>

#include "boundary/judge.h"
#include "resample/strays.h"
#include "view/chart_mesh.h"
#include "view/choice.h"

namespace pcl::lodd::detail {

// 1. Choose the view. It says where triangles come from; all that follows is shared.
std::unique_ptr<Chart> chooseView(const Points& points, const PointTree& unique,
                                  const std::function<const LocalGeometry&()>& surface,
                                  const Options& options, const Eigen::Vector3d& viewpoint,
                                  std::optional<Columns> columns) {
  const auto from_above = [&] {
    if (!columns) columns.emplace(points, surface());
    return *columns;
  };
  const auto chart_for = [&](View view) {
    if (view == View::surface) return std::make_unique<Chart>(points, surface());
    return view == View::top
               ? std::make_unique<Chart>(points, unique, view, viewpoint, from_above().widestGap())
               : std::make_unique<Chart>(points, unique, view, viewpoint);
  };
  if (options.view != View::automatic) {
    auto chart = chart_for(options.view);
    if (options.view == View::sensor && isLayered(*chart)) {
      throw std::invalid_argument("the sensor view cannot serve: most points lie behind others");
    }
    if (options.view == View::top && from_above().upright()) {
      throw std::invalid_argument(
          "the top view cannot serve: from above the points cover almost no area");
    }
    return chart;
  }
  const Likeness rays =
      options.viewpoint ? Likeness::clear : likenessToRays(viewpoint, points, unique);
  if (rays != Likeness::none) {
    auto chart = chart_for(View::sensor);
    if ((rays == Likeness::clear || isLattice(*chart)) && !isLayered(*chart)) return chart;
  }
  return chart_for(from_above().airborne() ? View::top : View::surface);
}

Edges findEdges(const Chart& chart, double sensitivity, std::size_t own_rows) {
  // 2. Thin to the scan's resolution, so that noise and scan lines look like an even sampling.
  const Resampled resampled(chart.surface(), chart.space());

  // 3. Triangulate around the low LoDD scores, and keep the edges that have one triangle.
  Edges edges = meshEdges(chart, resampled, sensitivity);

  if (chart.view() == View::surface) edges.strays = findStrays(chart.surface(), resampled);
  edges.skipped = findSkipped(chart.cloud(), chart.surface(), resampled, own_rows);
  edges.long_knn_radius = longKnnRadius(resampled.nodes()) / chart.points().scale();
  return edges;
}

TracedBoundary findLoops(const std::vector<Corner>& corners, View view, double sensitivity,
                         const PositionOf& position_of) {
  // 4. Trace. Those edges form closed cycles, whatever is wrong with the mesh.
  const std::vector<Cycle> cycles = traceCycles(corners);

  // 5. Judge. A cycle counts if it lacks more points than its sampling ever lacks by chance.
  return judgeCycles(cycles, view, sensitivity, position_of);
}

}  // namespace pcl::lodd::detail
