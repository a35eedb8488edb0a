#pragma once

#include "survey/survey.h"

namespace pcl::lodd::app {

/// Runs the work with the ranks that mpirun started, or alone if it started none.
void withTeam(const std::function<void(const detail::Team&)>& work);

}  // namespace pcl::lodd::app
