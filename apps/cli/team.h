#pragma once

#include <pcl/lodd/io/survey.h>

namespace pcl::lodd::app {

/// Runs the work with the ranks that mpirun started, or alone if it started none.
/// `threads` is what the user asked of each.
void withTeam(int threads, const std::function<void(const io::Team&)>& work);

}  // namespace pcl::lodd::app
