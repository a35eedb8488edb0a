#include "io/gis/layer_files.h"

#include <filesystem>

#include "io/gis/layers.h"
#include "os/errors.h"

namespace pcl::lodd::detail {
namespace {

namespace fs = std::filesystem;

/// Runs a step that uses GDAL, and names the file if it fails.
template <typename Step>
auto forFile(const std::string& path, const Step& step) {
  try {
    return step();
  } catch (const std::runtime_error& error) {
    throw FileError(path, std::string("cannot be written: ") + error.what());
  }
}

}  // namespace

const std::vector<std::string>& layerExtensions() {
  static const std::vector<std::string> extensions = {".gpkg", ".geojson", ".shp", ".dxf"};
  return extensions;
}

void requireLayers(const std::string& path, const Crs& crs) {
  forFile(path, [&] {
    const Gdal& module = gdal();
    if (crs.wkt.empty() && extensionOf(path) == ".geojson") {
      throw FormatError(
          "GeoJSON is in longitude and latitude, and the input's coordinate system is unknown; use "
          ".gpkg, .shp or .dxf");
    }
    // An empty layer shows, before the work is done, whether GDAL can use the system.
    const Layer empty{"holes", {{"id", 0}}, {}};
    module.encode({&empty}, extensionOf(path), horizontalWkt(crs.wkt));
  });
}

SideFiles::SideFiles(const Report& report, OutputFile& file) {
  const std::string& extension = file.extension();
  const auto write = [&](const std::vector<const Layer*>& layers, const std::string& suffix) {
    const std::string stem = fs::path(file.path()).replace_extension().string() + suffix;
    const auto parts = forFile(file.path(), [&] {
      return gdal().encode(layers, extension, horizontalWkt(report.crs.wkt));
    });
    for (const auto& [own, bytes] : parts) {
      (suffix.empty() && own == extension ? file : files_.emplace_back(stem + own)).write(bytes);
    }
    if (extension != ".shp") return;
    // Other programs add spatial indexes, and a file of an unknown system has no .prj.
    for (const char* own : {".qix", ".sbn", ".sbx", ".qpj"}) stale_.push_back(stem + own);
    if (report.crs.wkt.empty()) stale_.push_back(stem + ".prj");
  };
  const Layer coverage = coverageLayer(report), holes = holesLayer(report);
  if (extension == ".gpkg" || extension == ".dxf") {
    write({&coverage, &holes}, "");
  } else {
    write({&holes}, "");
    write({&coverage}, ".coverage");
  }
}

void SideFiles::commit() {
  for (OutputFile& file : files_) file.commit();
  std::error_code absent;
  for (const std::string& path : stale_) fs::remove(path, absent);
}

}  // namespace pcl::lodd::detail
