#include "survey/surroundings.h"

#include "core/statistics.h"
#include "os/memory.h"
#include "pipeline/labels.h"
#include "pipeline/scores.h"
#include "survey/chunks.h"
#include "view/scan_view.h"

namespace pcl::lodd::detail {

Surroundings::Surroundings(const Tiles& tiles, std::size_t tile, double margin, bool from_above)
    : own_(tiles.summaries[tile].points), first_row_(tiles.first_rows[tile]) {
  reserveHuge(points_, own_ + own_ / 2);
  points_.resize(own_, Eigen::Vector3d::Constant(NAN));
  tiles.forEachChunk(
      tile, [](const auto& /*box*/) { return true; },
      [&](const std::vector<Vertex>& chunk) {
        for (const Vertex& point : chunk) points_.at(point.row) = point.position;
      });
  // The tile's own boxes that are within the margin of the last box that was asked about.
  std::vector<Eigen::AlignedBox3d> near;
  const auto is_near = [&](const Eigen::AlignedBox3d& box) {
    near.clear();
    for (const Eigen::AlignedBox3d& own : tiles.chunks[tile]) {
      const Eigen::AlignedBox3d seen = seenBox(own, from_above);
      if (seen.squaredExteriorDistance(seenBox(box, from_above)) <= square(margin))
        near.push_back(seen);
    }
    return !near.empty();
  };
  for (std::size_t other = 0; other < tiles.count(); ++other) {
    if (other == tile || !is_near(tiles.summaries[other].bounds)) continue;
    tiles.forEachChunk(other, is_near, [&](const std::vector<Vertex>& chunk) {
      for (const auto& [position, row] : chunk) {
        const Eigen::Vector3d seen(position.x(), position.y(), from_above ? 0 : position.z());
        const auto reaches = [&](const auto& box) {
          return box.squaredExteriorDistance(seen) <= square(margin);
        };
        if (std::none_of(near.begin(), near.end(), reaches)) continue;
        points_.push_back(position);
        foreign_rows_.push_back(tiles.first_rows[other] + row);
      }
    });
  }
}

std::vector<ShorePoint> Surroundings::shore(double pulse_spacing) const {
  std::vector<ShorePoint> shore = shoreOf(asRows(points_), own_, pulse_spacing);
  for (ShorePoint& point : shore) point.vertex.row += first_row_;
  return shore;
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
