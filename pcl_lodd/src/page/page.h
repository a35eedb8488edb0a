// One HTML file that shows a result, and needs nothing but a browser.
#pragma once

#include <pcl/lodd/options.h>

#include <functional>

#include "io/cloud/cloud.h"
#include "io/result/report.h"
#include "picture/traces.h"

namespace pcl::lodd::picture {

/// Throws std::runtime_error, saying what to install, in a build that cannot write pages.
void requirePages();

/// The page of a detection in one cloud. Rows beyond the result's are interior.
std::string pageOf(const std::string& title, const detail::Report& report, const LoopPath& path_of,
                   const detail::Cloud& cloud, const Result& result, const Options& options);

/// The page of a survey. It holds one tile at a time, which `tile` reads.
std::string pageOfSurvey(const std::string& title, const detail::Report& report,
                         const LoopPath& path_of, const Options& options,
                         const std::function<detail::Cloud(std::size_t)>& tile);

}  // namespace pcl::lodd::picture
