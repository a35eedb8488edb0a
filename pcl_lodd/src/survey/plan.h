#pragma once

#include <pcl/lodd/options.h>

#include <Eigen/Geometry>

#include "io/formats.h"
#include "io/result/map.h"

namespace pcl::lodd::detail {

struct SurveyPlan {
  std::vector<std::string> tiles;
  std::string folder;
  /// Of the labelled tiles, with its dot. Empty keeps each tile's own, or gives PLY, as
  /// outputExtensionFor says.
  std::string extension;
  ColumnChoice columns;
  PointChoice points;
  MapRequest map;
  /// That of the map's pulse spacing; empty for the tiles' own.
  std::string spacing_unit;
  /// Whether PCD and PLY tiles get float coordinates, all about one origin.
  bool floats = false;
  Options options;
  /// Everything besides the tiles that the result depends on.
  std::string settings;
  /// Told of each tile that this process starts a step on: the step, and the tile's number.
  std::function<void(const std::string&, std::size_t)> announce = [](const auto&, auto) {};
  /// Told how many points each chunk has that this process fetches, which is the measure of its
  /// work.
  std::function<void(std::size_t)> count_fetched = [](auto) {};
  /// Told of the tiles' coordinate system before the work starts. It may throw to refuse it.
  std::function<void(const Crs&)> accept = [](const auto&) {};
  /// Told of a file and a warning about it.
  std::function<void(const std::string&, const std::string&)> warn = [](const auto&, const auto&) {
  };
};

/// A text that changes with the settings and with any tile. Throws FileError for an unreadable one.
std::string describeJob(const SurveyPlan& plan);

/// Where each labelled tile goes. Tiles of one name, from different folders, are numbered apart.
std::vector<std::string> outputPaths(const SurveyPlan& plan);

/// Reads a tile. Its warnings are passed on if this is the `first` reading. Throws FileError.
Cloud readTile(const SurveyPlan& plan, std::size_t tile, bool first = false);

/// Writes a labelled tile of a survey whose points all lie within `bounds`.
void writeTile(const SurveyPlan& plan, Cloud cloud, const std::string& path,
               const Eigen::AlignedBox3d& bounds);

}  // namespace pcl::lodd::detail
