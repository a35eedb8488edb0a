#include "tasks/filled_scan.h"

#include "core/no_returns.h"
#include "core/option_table.h"
#include "core/parallel.h"
#include "core/statistics.h"
#include "io/crs/work_frame.h"
#include "io/result/filled_rows.h"
#include "pipeline/crop.h"
#include "pipeline/pipeline.h"
#include "pipeline/scores.h"
#include "score/query_scores.h"
#include "tasks/patch_cover.h"

namespace pcl::lodd::detail {
namespace {

/// The rows of a filled cloud as the sensor gave them.
struct SensorRows {
  /// The cloud's row for each; -1 for a pixel that it no longer has.
  std::vector<int> rows;
  int width = 0;
};

/// Puts the rows back on their pixels, if each names one of its own.
SensorRows onPixels(const Cloud& cloud, const std::vector<int>& measured) {
  // Chosen to bound the memory: a format may drop the pixels that have no return.
  constexpr double kMostPixelsPerRow = 64;
  const Field *ys = cloud.find(kPixelRowField), *xs = cloud.find(kPixelColumnField);
  if (ys == nullptr || xs == nullptr) return {measured};
  double width = 0, height = 0;
  for (const int row : measured) {
    if (!(xs->value(row) >= 0 && ys->value(row) >= 0)) return {measured};
    width = std::max(width, std::floor(xs->value(row)) + 1);
    height = std::max(height, std::floor(ys->value(row)) + 1);
  }
  if (width * height >
      std::min<double>(kMostPoints, kMostPixelsPerRow * static_cast<double>(cloud.size)))
    return {measured};
  SensorRows image{std::vector<int>(static_cast<std::size_t>(width * height), -1),
                   static_cast<int>(width)};
  for (const int row : measured) {
    int& pixel =
        image.rows[static_cast<std::size_t>(std::floor(ys->value(row)) * width + xs->value(row))];
    if (std::exchange(pixel, row) >= 0) return {measured};
  }
  return image;
}

/// The result for the cloud's rows. The added ones are interior.
Result forAllRows(Result seen, const std::vector<int>& rows, const std::vector<int>& added,
                  const Points& all, const Options& options) {
  const auto spread = [&](auto& values, auto absent) {
    std::vector<decltype(absent)> wide(all.size(), absent);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      if (rows[i] >= 0) wide[rows[i]] = values[i];
    }
    values = std::move(wide);
  };
  spread(seen.scores, std::numeric_limits<float>::quiet_NaN());
  spread(seen.classes, PointClass::invalid);
  spread(seen.loop_ids, -1);
  for (Loop& loop : seen.loops) {
    for (int& row : loop.indices) row = rows[row];
  }
  Scan scan(all, {});
  const PointTree& tree = scan.tree();
  parallelEach(added.size(), kHeavyGrain, [&](std::size_t i) {
    seen.classes[added[i]] = PointClass::interior;
    seen.scores[added[i]] =
        scoreByTree(all, tree, all.world(added[i]), {static_cast<std::size_t>(options.k), 0},
                    formulaFor(scan, options), Copies::count_once);
  });
  return seen;
}

/// Added points shift the resampling everywhere, and so can tip a gap over the limit far from any
/// patch. A hole counts only if it runs through an added point, or meets a hole from `before`.
Result detectAsOneSurface(const Cloud& cloud, const Field& filled, const TracedBoundary& before,
                          const Options& options) {
  std::vector<Eigen::Vector3d> edges;
  for (const Contour& contour : before.contours) {
    if (contour.loop.kind != LoopKind::hole) continue;
    for (const Vertex& vertex : contour.vertices) edges.push_back(vertex.position);
  }
  const Points places{MatrixRef<double>(asRows(edges))};
  const PointTree tree(places);
  const auto is_new = [&](const Contour& contour) {
    const double side =
        places.scale() * contour.loop.perimeter / static_cast<double>(contour.vertices.size());
    const auto is_known = [&](const Vertex& vertex) {
      return filled.value(vertex.row) == 1 ||
             (!edges.empty() &&
              tree.closest(places.toLocal(vertex.position)).squared_distance <= side * side);
    };
    return contour.loop.kind == LoopKind::hole &&
           std::none_of(contour.vertices.begin(), contour.vertices.end(), is_known);
  };
  const Revision by_history = [&](const Points& /*points*/, Traced& traced) {
    eraseIf(traced.boundary.contours, is_new);
  };
  return std::visit(
      [&](const auto& points) {
        return detectAny<typename std::decay_t<decltype(points)>::Scalar>(
            points, options, cloud.sensor(), by_history);
      },
      cloud.coordinates());
}

}  // namespace

std::optional<Result> detectInFilledScan(const Cloud& cloud, const Options& options) {
  const Field* filled = cloud.find(kFilledField);
  if (filled == nullptr || cloud.axes.size() != 3 || !cloud.faces.empty() ||
      WorkFrame::needed(cloud.crs) || options.method != Method::automatic || options.faces ||
      options.surface_indices || crops(options)) {
    return std::nullopt;
  }
  validate(options);
  const Matrix<double> points = cloud.doubleCoordinates();
  std::vector<int> measured, added;
  for (int row = 0; row < points.rows(); ++row) {
    if (filled->value(row) != 1) measured.push_back(row);
    if (filled->value(row) == 1 && points.row(row).allFinite()) added.push_back(row);
  }
  if (added.empty() || measured.empty()) return std::nullopt;

  const SensorRows taken = onPixels(cloud, measured);
  Matrix<double> rays =
      Matrix<double>::Constant(static_cast<Eigen::Index>(taken.rows.size()), 3, NAN);
  for (Eigen::Index i = 0; i < rays.rows(); ++i) {
    if (taken.rows[i] >= 0) rays.row(i) = points.row(taken.rows[i]);
  }
  const Sensor sensor{cloud.sensor().viewpoint, taken.width};
  const MatrixRef<double> as_stored(rays);
  const Returns<double> returns(as_stored, sensor);
  Scan scan(Points(returns.rows()), sensor, options.viewpoint);
  const bool by_rays = options.view == View::sensor ||
                       (options.view == View::automatic &&
                        (scan.grid() != nullptr || rayView({scan, options.view}, false)));
  if (!by_rays)
    return detectAsOneSurface(cloud, *filled, traceScan(scan, options).boundary, options);

  const Points all{MatrixRef<double>(points)};
  const Revision by_patches = [&](const Points& /*points*/, Traced& traced) {
    dropClosedLoops(scan, all, added, traced.boundary.contours);
  };
  return forAllRows(detectScan(scan, options, onThisThread(options.progress), by_patches),
                    taken.rows, added, all, options);
}

}  // namespace pcl::lodd::detail
