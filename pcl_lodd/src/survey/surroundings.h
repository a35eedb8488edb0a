#pragma once

#include "coverage/shore.h"
#include "survey/tiles.h"
#include "view/edges.h"

namespace pcl::lodd::detail {

/// What a tile contributes to the survey's loops.
struct TileEdges {
  /// The scores and strays of its own points.
  Result points;
  /// The corners at its own points. Their rows are the survey's.
  Edges edges;
  /// The points on those corners' paths.
  std::vector<Vertex> vertices;
};

/// A tile's points, followed by those of other tiles within a margin of them. In the top view, the
/// margin has no limit in height.
class Surroundings {
 public:
  Surroundings(const Tiles& tiles, std::size_t tile, double margin, bool from_above);

  TileEdges examine(View asked, const Options& options, const Columns& columns) const;
  /// The tile's part of the shore of the data voids, with the survey's rows.
  std::vector<ShorePoint> shore(double pulse_spacing) const;

 private:
  std::vector<Eigen::Vector3d> points_;
  std::size_t own_;
  /// The survey's number for the first of the tile's rows.
  Row first_row_;
  /// The survey's rows of the points from other tiles.
  std::vector<Row> foreign_rows_;
};

}  // namespace pcl::lodd::detail
