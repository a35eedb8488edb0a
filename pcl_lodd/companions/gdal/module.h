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
  std::string wktOfCode(const std::string& code) const override;
  std::string asWkt1(const std::string& wkt) const override;
  bool sameSystem(const std::string& wkt, const std::string& other) const override;
  std::vector<std::pair<std::string, std::string>> encode(const std::vector<const Layer*>& layers,
                                                          const std::string& extension,
                                                          const std::string& wkt,
                                                          std::string_view base) const override;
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

/// In a FORMAT of GDAL's; empty if that cannot describe the system.
std::string wktOf(const OGRSpatialReference& system, const std::string& format);

/// The valid polygons that the rings enclose, largest first. `transform` may be null.
std::vector<std::unique_ptr<OGRPolygon>> validPolygons(const std::vector<Layer::Ring>& rings,
                                                       OGRCoordinateTransformation* transform);

}  // namespace pcl::lodd::detail
