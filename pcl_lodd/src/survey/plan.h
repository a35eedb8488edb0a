#pragma once

#include <pcl/lodd/options.h>

#include "io/formats.h"

namespace pcl::lodd::detail {

struct SurveyPlan {
  std::vector<std::string> tiles;
  std::string folder;
  /// Of the labelled tiles, with its dot. Empty keeps each tile's own, or PLY if that cannot be
  /// written.
  std::string extension;
  ColumnChoice columns;
  Options options;
  /// Everything besides the tiles that the result depends on.
  std::string settings;
  /// Told of each tile that this process starts a step on: the step, and the tile's number.
  std::function<void(const std::string&, std::size_t)> announce = [](const auto&, auto) {};
};

/// A text that changes with the settings and with any tile. Throws FileError for an unreadable one.
std::string describeJob(const SurveyPlan& plan);

/// Where each labelled tile goes. Tiles of one name, from different folders, are numbered apart.
std::vector<std::string> outputPaths(const SurveyPlan& plan);

}  // namespace pcl::lodd::detail
