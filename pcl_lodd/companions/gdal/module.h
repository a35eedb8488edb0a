#pragma once

#include <ogr_geometry.h>
#include <ogr_spatialref.h>

#include <memory>

#include "io/gis/gdal.h"

namespace pcl::lodd::detail {

class GdalModule : public Gdal {
 public:
  GdalModule();

  std::string wktOfKeys(const GeoKeys& keys) const override;
  bool sameSystem(const std::string& wkt, const std::string& other) const override;
  std::vector<std::pair<std::string, std::string>> encode(const std::vector<const Layer*>& layers,
                                                          const std::string& extension,
                                                          const std::string& wkt) const override;
};

/// A folder in GDAL's memory for the length of one call, during which GDAL prints nothing.
class Workspace {
 public:
  Workspace();
  ~Workspace();
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;

  const std::string& folder() const { return folder_; }

 private:
  std::string folder_;
};

/// Throws std::runtime_error with GDAL's last message, unless `holds`.
void require(bool holds, const std::string& failure);

/// A system whose x is the easting or the longitude, as in LAS.
OGRSpatialReference systemOf(const std::string& wkt);

/// The valid polygons that the rings enclose, largest first. `transform` may be null.
std::vector<std::unique_ptr<OGRPolygon>> validPolygons(const std::vector<Layer::Ring>& rings,
                                                       OGRCoordinateTransformation* transform);

}  // namespace pcl::lodd::detail
