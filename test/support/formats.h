#pragma once

#include <algorithm>

#include "io/cloud_file.h"
#include "os/companion.h"

namespace pcl::lodd::test {

/// The extensions of the clouds that this build can write: all but LAZ where it has no LASzip.
inline std::vector<std::string> builtExtensions() {
  std::vector<std::string> all = detail::cloudExtensions();
  if (detail::findCompanion("pcl_lodd_laszip").empty()) {
    all.erase(std::remove(all.begin(), all.end(), ".laz"), all.end());
  }
  return all;
}

}  // namespace pcl::lodd::test
