#include "io/gis/layer_files.h"

#include <filesystem>
#include <memory>

#include "io/crs/units.h"
#include "io/gis/layers.h"
#include "io/text/text.h"
#include "os/errors.h"
#include "os/input_file.h"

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

bool hasContent(const std::string& path) {
  std::error_code absent;
  return fs::is_regular_file(path, absent) && fs::file_size(path, absent) > 0;
}

/// The SQLite database that an output would replace, or null.
std::unique_ptr<InputFile> oldDatabase(const std::string& path) {
  const OutputTarget target(path);
  if (target.is_stream || !hasContent(target.path)) return nullptr;
  // A copy would lack the changes in a journal, and that journal would then corrupt it.
  for (const char* journal : {"-wal", "-journal"}) {
    if (!hasContent(target.path + journal)) continue;
    throw FileError(path, "cannot be written: another program has unfinished changes to it in " +
                              target.path + journal + "; close it there first");
  }
  auto file = std::make_unique<InputFile>(path);
  return startsWith(file->content(), "SQLite format 3") ? std::move(file) : nullptr;
}

/// GDAL gives every drawing the header of one in inches.
void declareUnit(const Crs& crs, std::string& dxf) {
  struct Unit {
    double metres;
    int code;
    bool metric;
  };
  // AutoCAD's codes for $INSUNITS, where 0 is no unit.
  constexpr std::array<Unit, 8> kUnits = {{{kFoot / 12, 1, false},
                                           {kFoot, 2, false},
                                           {0.001, 4, true},
                                           {0.01, 5, true},
                                           {1, 6, true},
                                           {1000, 7, true},
                                           {3 * kFoot, 10, false},
                                           {kSurveyFoot, 21, false}}};
  Unit unit{0, 0, true};
  for (const Unit& known : kUnits) {
    if (crs.kind == Crs::Kind::flat && sameUnit(crs.horizontal_unit, known.metres)) unit = known;
  }
  // A variable is three lines: its name, the code of its type, and its value.
  const auto set = [&](const std::string& name, int value) {
    std::size_t at = dxf.find(name + "\n");
    if (at != std::string::npos) at = dxf.find('\n', at + name.size() + 1);
    if (at == std::string::npos) return;
    dxf.replace(at + 1, dxf.find('\n', at + 1) - at - 1, std::to_string(value));
  };
  set("$INSUNITS", unit.code);
  set("$MEASUREMENT", unit.metric ? 1 : 0);
}

}  // namespace

const std::vector<std::string>& layerExtensions() {
  static const std::vector<std::string> extensions = {".gpkg", ".geojson", ".shp", ".dxf"};
  return extensions;
}

void requireLayers(const std::string& path, const Crs& crs) {
  if (extensionOf(path) == ".gpkg") oldDatabase(path);
  forFile(path, [&] {
    const Gdal& module = gdal();
    if (crs.wkt.empty() && extensionOf(path) == ".geojson") {
      throw FormatError(
          "GeoJSON is in longitude and latitude, and the input's coordinate system is unknown; use "
          ".gpkg, .shp or .dxf");
    }
    // An empty layer shows, before the work is done, whether GDAL can use the system.
    const Layer empty{"holes", {{"id", 0}}, {}};
    module.encode({&empty}, extensionOf(path), horizontalWkt(crs.wkt), "");
  });
}

SideFiles::SideFiles(const Report& report, OutputFile& file) {
  const std::string& extension = file.extension();
  const auto old = extension == ".gpkg" ? oldDatabase(file.path()) : nullptr;
  const auto write = [&](const std::vector<const Layer*>& layers, const std::string& suffix) {
    const std::string stem = fs::path(file.path()).replace_extension().string() + suffix;
    auto parts = forFile(file.path(), [&] {
      return gdal().encode(layers, extension, horizontalWkt(report.crs.wkt),
                           old ? old->content() : "");
    });
    if (extension == ".dxf") declareUnit(report.crs, parts.at(0).second);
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
