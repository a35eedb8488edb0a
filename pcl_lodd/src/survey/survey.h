#pragma once

#include <pcl/lodd/io/survey.h>

#include "io/result/report.h"
#include "survey/plan.h"

namespace pcl::lodd::detail {

using io::Team;

/// Labels the tiles as one cloud, and writes them and report.json into the folder. It skips the
/// steps that an earlier run of the same plan finished. Rank 0 returns the report.
Report runSurvey(SurveyPlan plan, const Team& team = {});

}  // namespace pcl::lodd::detail
