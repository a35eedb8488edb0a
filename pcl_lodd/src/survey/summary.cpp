#include "survey/summary.h"

#include "core/statistics.h"
#include "resample/resampled.h"
#include "search/gather.h"
#include "view/chart.h"
#include "view/sample.h"

namespace pcl::lodd::detail {
namespace {

// A corner depends on cells, these on nodes, and those on patches: about this many k-NN radii of
// the resampled surface in all.
constexpr double kMarginInKnnRadii = 14;
// A window of this many points is 50 spacings wide, which shows noise of three spacings.
constexpr std::size_t kWindowPoints = 2048;
constexpr std::size_t kWindows = 12;

double marginOf(const Chart& chart) {
  if (chart.geometry().tree.size() <= kScreenK) return 0;
  return marginFor(longKnnRadius(Resampled(chart.geometry(), chart.space()).nodes()) /
                   chart.points().scale());
}

/// The points in upright cylinders that are spread over a large tile, and all points of a small
/// one.
std::vector<Eigen::Vector3d> windowsOf(const Points& cloud, const PointTree& tree) {
  std::vector<Eigen::Vector3d> points;
  if (tree.size() <= 2 * kWindows * kWindowPoints) {
    for (PointId id = 0; id < tree.size(); ++id) points.push_back(cloud.world(tree.row(id)));
    return points;
  }
  Gathered window(2 * kWindowPoints);
  std::vector<Neighbour> near;
  for (const PointId centre : sampleOf(cloud, tree, kWindows)) {
    const Box line = Box::verticalLine(tree.position(centre));
    tree.nearest(line, kScreenK + 1, near);
    // A window that overflows, as one along a wall does, keeps the points that fit.
    gather(tree, line, near.back().squared_distance * kWindowPoints / kScreenK, window);
    for (std::size_t i = 0; i < window.size; ++i) {
      points.push_back(cloud.world(tree.row(window.ids[i])));
    }
  }
  return points;
}

}  // namespace

double marginFor(double long_knn_radius) { return kMarginInKnnRadii * long_knn_radius; }

TileSummary summarise(const Matrix<double>& points) {
  const Points cloud{MatrixRef<double>(points)};
  TileSummary summary;
  summary.points = cloud.size();
  for (std::size_t row = 0; row < cloud.size(); ++row) {
    if (cloud.valid(row)) summary.bounds.extend(cloud.world(row));
  }
  const PointTree tree(cloud);
  summary.columns = Columns(cloud, tree);

  const std::vector<Eigen::Vector3d> windows = windowsOf(cloud, tree);
  const Points sample{MatrixRef<double>(asRows(windows))};
  const PointTree sample_tree(sample);
  const LocalGeometry geometry(sample_tree);
  summary.margin = marginOf({sample, geometry});
  summary.margin_from_above = marginOf(Chart::fromAbove(sample));
  return summary;
}

}  // namespace pcl::lodd::detail
