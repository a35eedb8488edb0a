#pragma once

#include <pcl/lodd/options.h>

#include <Eigen/Geometry>
#include <unordered_set>

#include "boundary/outline.h"
#include "io/cloud/cloud.h"
#include "view/choice.h"
#include "view/edges.h"

namespace pcl::lodd::detail {

/// What other tiles need to know of one.
struct TileSummary {
  std::size_t points = 0;
  Eigen::AlignedBox3d bounds;
  /// How far its points look in space, and from above; 0 if it has too few to tell.
  double margin = 0;
  double margin_from_above = 0;
  Columns columns;
};

/// A tile's coordinates in three dimensions. Throws FormatError if it has more.
Matrix<double> tilePoints(const Cloud& cloud);
TileSummary summarise(const Matrix<double>& points);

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
               View view);

  bool reaches(const TileSummary& other) const { return box_.intersects(other.bounds); }
  void addFrom(const Matrix<double>& other, Row first_row);

  TileEdges examine(Options options, const Columns& columns) const;

 private:
  std::uint64_t cellOf(const Eigen::Vector3d& point) const;

  std::vector<Eigen::Vector3d> points_;
  std::size_t own_;
  Row first_row_;
  /// The survey's rows of the points from other tiles.
  std::vector<Row> foreign_rows_;
  double margin_;
  View view_;
  Eigen::AlignedBox3d box_;
  /// A strip that runs across its bounding box would otherwise take in all that the box holds.
  std::unordered_set<std::uint64_t> cells_;
};

}  // namespace pcl::lodd::detail
