#include "common/input.h"

#include <iostream>

#include "io/cloud_file.h"
#include "io/precision.h"

namespace pcl::lodd::app {

Flag columnsFlag() {
  return {"columns", "LIST",
          "the coordinate columns, by name or by number from 1, such as 2,3,4; or all"};
}

detail::Cloud readInput(const std::string& path, const Arguments& arguments) {
  detail::Cloud cloud = detail::readCloud(path, {arguments.text("columns"), ""});
  const std::string warning = detail::precisionWarning(cloud);
  if (!warning.empty()) std::cerr << "warning: " << path << ": " << warning << "\n";
  return cloud;
}

}  // namespace pcl::lodd::app
