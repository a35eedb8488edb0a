#pragma once

#include <pcl/lodd/options.h>

#include "io/cloud/cloud.h"
#include "survey/cell_set.h"
#include "survey/summary.h"
#include "view/edges.h"

namespace pcl::lodd::detail {

/// A tile's coordinates in three dimensions. Throws FormatError if it has more.
Matrix<double> tilePoints(const Cloud& cloud);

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
  /// `first_row` is the survey's number for the first of a tile's rows.
  Surroundings(const Matrix<double>& own, Row first_row, const TileSummary& summary, double margin,
               bool from_above);

  /// Where it wants the points of other tiles.
  const CellSet& region() const { return region_; }
  /// `first_row` is that of the tile that they are from.
  void add(const std::vector<Vertex>& others, Row first_row);

  TileEdges examine(View asked, const Options& options, const Columns& columns) const;

 private:
  std::vector<Eigen::Vector3d> points_;
  std::size_t own_;
  Row first_row_;
  /// The survey's rows of the points from other tiles.
  std::vector<Row> foreign_rows_;

  CellSet region_;
};

}  // namespace pcl::lodd::detail
