#pragma once

#include <functional>

#include "io/result/report.h"
#include "survey/plan.h"

namespace pcl::lodd::detail {

/// The processes that share a survey. They all see the same files.
struct Team {
  int rank = 0;
  int size = 1;
  /// Runs a step on every process, and returns when all have done it. Throws on all if it throws on
  /// one.
  std::function<void(const std::function<void()>&)> runOnAllRanks = [](const auto& step) {
    step();
  };
};

/// Labels the tiles as one cloud, and writes them and report.json into the folder. It skips the
/// steps that an earlier run of the same plan finished. Rank 0 returns the report.
Report runSurvey(const SurveyPlan& plan, const Team& team = {});

}  // namespace pcl::lodd::detail
