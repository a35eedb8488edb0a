#pragma once

#include <pcl/lodd/options.h>

#include <Eigen/Geometry>
#include <unordered_set>

#include "boundary/gaps.h"
#include "io/cloud/cloud.h"

namespace pcl::lodd::detail {

/// What other tiles need to know of one.
struct TileSummary {
  std::size_t points = 0;
  Eigen::AlignedBox3d bounds;
  /// How far its points look; 0 if it has too few to tell.
  double margin = 0;
};

/// A tile's coordinates in three dimensions. Throws FormatError if it has more.
Matrix<double> tilePoints(const Cloud& cloud);
TileSummary summarise(const Matrix<double>& points);

/// A tile's points, followed by those of other tiles within a margin of them.
class Surroundings {
 public:
  Surroundings(const Matrix<double>& own, const TileSummary& summary, double margin);

  bool reaches(const TileSummary& other) const { return box_.intersects(other.bounds); }
  void addFrom(const Matrix<double>& other);

  /// The scores and strays of the tile's own points, and the gaps at them.
  Result examine(const Options& options, std::vector<Gap>& gaps) const;

 private:
  std::uint64_t cellOf(const Eigen::Vector3d& point) const;

  std::vector<Eigen::Vector3d> points_;
  std::size_t own_;
  double margin_;
  Eigen::AlignedBox3d box_;
  /// A strip that runs across its bounding box would otherwise take in all that the box holds.
  std::unordered_set<std::uint64_t> cells_;
};

}  // namespace pcl::lodd::detail
