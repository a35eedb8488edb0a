#pragma once

#include <pcl/lodd/fill.h>
#include <pcl/lodd/mesh.h>
#include <pcl/lodd/options.h>
#include <pcl/lodd/result.h>

#include <optional>

#include "coverage/coverage.h"
#include "io/crs/crs.h"

namespace pcl::lodd::detail {

/// What a report says of a detection, without the per-point values.
struct Report {
  Report() = default;
  Report(const Result& result, Method used);
  /// The result, without the values of each point.
  Result withoutPoints() const;

  std::size_t points = 0;
  std::size_t boundary_points = 0;
  std::size_t stray_points = 0;
  std::size_t invalid_points = 0;
  Method method = Method::automatic;
  double ratio = 0;
  View view = View::automatic;
  double spacing = 0;
  double smallest_hole = 0;
  std::size_t unchecked = 0;
  Diagnostics diagnostics;
  std::string note;
  std::vector<Loop> loops;
  /// Whether faces were looked for.
  bool has_faces = false;
  std::vector<Face> faces;
  std::vector<Crease> creases;

  /// A survey's tiles. Its rows are numbered through all of them, in this order.
  struct Tile {
    std::string input;
    std::string output;
    std::size_t first_row;
    std::size_t points;
  };
  std::vector<Tile> tiles;
  /// For a survey, each loop's rows, which an int may not hold.
  std::vector<std::vector<std::uint64_t>> survey_rows;
  /// For a survey, those rows' positions.
  std::vector<std::vector<Eigen::Vector3d>> survey_positions;

  Crs crs;
  /// Its rings are in the input's frame.
  std::optional<Coverage> coverage;
};

/// The positions along one of a report's loops.
using LoopPath = std::function<std::vector<Eigen::Vector3d>(const Loop&)>;

std::string toJson(const Report& report);
/// The same, with the patches that were made for its loops.
std::string toJson(const Report& report, const Filling& filling);
/// The same, with the sizes of a mesh. `filling` may be null.
std::string toJson(const Report& report, const Filling* filling, const Mesh& mesh);

}  // namespace pcl::lodd::detail
