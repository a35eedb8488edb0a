#pragma once

#include <functional>

#include "io/formats.h"
#include "io/report.h"

namespace pcl::lodd::detail {

/// The processes that share a survey. They all see the same files.
struct Team {
  int rank = 0;
  int size = 1;
  /// Runs a step on every process, and returns when all have done it. Throws on all if it throws on
  /// one.
  std::function<void(const std::function<void()>&)> together = [](const auto& step) { step(); };
};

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

/// Labels the tiles as one cloud, and writes them and report.json into the folder. It skips the
/// steps that an earlier run of the same plan finished. Rank 0 returns the report.
Report runSurvey(const SurveyPlan& plan, const Team& team = {});

}  // namespace pcl::lodd::detail
