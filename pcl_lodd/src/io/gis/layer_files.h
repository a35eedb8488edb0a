#pragma once

#include <list>

#include "io/result/report.h"
#include "os/output_file.h"

namespace pcl::lodd::detail {

/// The extensions of the formats that take polygons.
const std::vector<std::string>& layerExtensions();

/// Throws FileError unless this build can write that file for points in this system.
void requireLayers(const std::string& path, const Crs& crs);

/// The files that go with a file of layers: a Shapefile's parts, and the coverage where the format
/// holds one layer.
class SideFiles {
 public:
  /// Writes the layers of a report that has a coverage into `file` and beside it. A GeoPackage that
  /// is there already keeps its other layers. Throws FileError.
  SideFiles(const Report& report, OutputFile& file);

  /// Puts them in place, and removes the parts of an earlier Shapefile that no longer hold.
  void commit();

 private:
  std::list<OutputFile> files_;
  std::vector<std::string> stale_;
};

}  // namespace pcl::lodd::detail
