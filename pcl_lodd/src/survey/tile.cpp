#include "survey/tile.h"

#include "core/statistics.h"
#include "os/huge_pages.h"
#include "pipeline/labels.h"
#include "pipeline/scores.h"
#include "view/scan_view.h"

namespace pcl::lodd::detail {

Matrix<double> tilePoints(const Cloud& cloud) {
  if (cloud.axes.size() > 3) throw FormatError("a survey takes two or three coordinates");
  Matrix<double> points = cloud.doubleCoordinates();
  if (points.cols() < 3) points.conservativeResizeLike(Matrix<double>::Zero(points.rows(), 3));
  return points;
}

Surroundings::Surroundings(const Matrix<double>& own, Row first_row, const TileSummary& summary,
                           double margin, bool from_above)
    : own_(own.rows()),
      first_row_(first_row),

      region_({summary.bounds.min().array() - margin, summary.bounds.max().array() + margin},
              margin, from_above) {
  reserveHuge(points_, own_ + own_ / 2);
  for (std::size_t row = 0; row < own_; ++row) {
    const Eigen::Vector3d& point = points_.emplace_back(own.data() + 3 * row);
    if (Points::finite(point)) region_.add(point);
  }
  region_.grow();
}

void Surroundings::add(const std::vector<Vertex>& others, Row first_row) {
  for (const Vertex& other : others) {
    points_.push_back(other.position);
    foreign_rows_.push_back(first_row + other.row);
  }
}

TileEdges Surroundings::examine(View asked, const Options& options, const Columns& columns) const {
  const Points cloud{MatrixRef<double>(asRows(points_))};
  Scan scan(cloud, {}, options.viewpoint);
  const auto view = chooseView({scan, asked, &columns});
  TileEdges found;
  found.edges = view->boundaryEdges(options.sensitivity, own_);
  found.points = scored(scan, view->viewpoint, options);
  labelOffSurface(found.edges, scan, view->viewpoint, found.points);
  found.points.scores.resize(own_);
  found.points.classes.resize(own_);

  // Where tiles overlap, a point goes by the first of its rows, and belongs to that row's tile.
  const auto in_survey = [&](Row local) {
    const PointTree& tree = scan.tree();
    Row first = UINT64_MAX;
    tree.forEachRow(tree.closest(cloud.local(local)).id, [&](std::uint32_t copy) {
      if (points_[copy] != points_[local]) return;
      first = std::min(first, copy < own_ ? first_row_ + copy : foreign_rows_[copy - own_]);
    });
    return first;
  };
  eraseIf(found.edges.corners,
          [&](const Corner& corner) { return in_survey(corner.vertex) - first_row_ >= own_; });
  for (Corner& corner : found.edges.corners) {
    for (Row* row : {&corner.vertex, &corner.from, &corner.to}) *row = in_survey(*row);
    for (std::size_t i = 0; i < corner.path_size; ++i) {
      found.vertices.push_back({points_[corner.path[i]], in_survey(corner.path[i])});
      corner.path[i] = found.vertices.back().row;
    }
  }
  return found;
}

}  // namespace pcl::lodd::detail
