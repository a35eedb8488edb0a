#pragma once

#include <pcl/lodd/detail/feature_task.h>

#include "pipeline/spatial.h"

namespace pcl::lodd::detail {

inline bool scoresByLodd(Method method) {
  return method == Method::automatic || method == Method::lodd || method == Method::alodd;
}

/// Answers for chosen points, for points off the surface, or with neighbours of the user's choice.
/// The result has an entry for each query, and the surface's loops.
Result answerQueries(const FeatureTask& task, const Points& surface, SpatialDetector& detector);

}  // namespace pcl::lodd::detail
