#include <cpl_vsi.h>
#include <gdal_priv.h>

#include <algorithm>

#include "module.h"

namespace pcl::lodd::detail {
namespace {

template <typename T>
void append(std::string& bytes, std::size_t value) {
  const auto stored = static_cast<T>(value);
  bytes.append(reinterpret_cast<const char*>(&stored), sizeof stored);
}

/// A TIFF image of one pixel with these keys. GDAL's public interface reads keys from nothing else.
std::string imageWith(const GeoKeys& keys) {
  struct Tag {
    int number;
    int type;
    std::size_t value_size;
    std::string values;
  };
  constexpr int kText = 2, kShort = 3, kDouble = 12;
  std::vector<Tag> tags;
  // Width, height, bits in a pixel, its meaning, its place, and its size in bytes.
  for (const auto& [number, value] :
       {std::pair(256, 1), {257, 1}, {258, 8}, {262, 1}, {273, 1}, {279, 1}}) {
    append<std::uint16_t>(tags.emplace_back(Tag{number, kShort, 2, ""}).values, value);
  }
  tags.push_back({34735, kShort, 2, std::string(keys.directory)});
  if (keys.doubles.size() >= 8) tags.push_back({34736, kDouble, 8, std::string(keys.doubles)});
  // LAS may end each text with a zero, where GeoTIFF has a bar.
  std::string texts(keys.texts);
  std::replace(texts.begin(), texts.end(), '\0', '|');
  if (!texts.empty()) tags.push_back({34737, kText, 1, texts + '\0'});

  constexpr std::size_t kHeader = 8, kTagSize = 12, kInlineBytes = 4;
  const std::size_t values_start = kHeader + 2 + kTagSize * tags.size() + 4;
  std::string file("II*\0", 4), values;
  append<std::uint32_t>(file, kHeader);
  append<std::uint16_t>(file, tags.size());
  for (const Tag& tag : tags) {
    append<std::uint16_t>(file, tag.number);
    append<std::uint16_t>(file, tag.type);
    append<std::uint32_t>(file, tag.values.size() / tag.value_size);
    if (tag.values.size() <= kInlineBytes) {
      file.append(tag.values).append(kInlineBytes - tag.values.size(), '\0');
    } else {
      append<std::uint32_t>(file, values_start + values.size());
      values += tag.values;
    }
  }
  append<std::uint32_t>(file, 0);
  return file + values;
}

}  // namespace

OGRSpatialReference systemOf(const std::string& wkt) {
  OGRSpatialReference system;
  require(system.importFromWkt(wkt.c_str()) == OGRERR_NONE,
          "GDAL cannot read the coordinate system");
  system.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  return system;
}

std::string wktOf(const OGRSpatialReference& system, const std::string& format) {
  const std::string form = "FORMAT=" + format;
  const std::array<const char*, 3> options = {
      form.c_str(), "ALLOW_ELLIPSOIDAL_HEIGHT_AS_VERTICAL_CRS=YES", nullptr};
  char* text = nullptr;
  std::string wkt = system.exportToWkt(&text, options.data()) == OGRERR_NONE ? text : "";
  CPLFree(text);
  return wkt;
}

std::string GdalModule::wktOfCode(const std::string& code) const {
  const Workspace quiet;
  OGRSpatialReference system;
  return system.SetFromUserInput(code.c_str()) == OGRERR_NONE ? wktOf(system, "WKT1") : "";
}

std::string GdalModule::asWkt1(const std::string& wkt) const {
  const Workspace quiet;
  OGRSpatialReference system;
  return system.importFromWkt(wkt.c_str()) == OGRERR_NONE ? wktOf(system, "WKT1") : "";
}

std::string GdalModule::wktOfKeys(const GeoKeys& keys) const {
  std::string image = imageWith(keys);
  const Workspace workspace;
  const std::string path = workspace.folder() + "/keys.tif";
  VSIFCloseL(
      VSIFileFromMemBuffer(path.c_str(), reinterpret_cast<GByte*>(image.data()), image.size(), 0));
  // The first keeps the vertical system. The second lets a key for the unit overrule that of the
  // system's code, as the programs that write LAS intend.
  const CPLConfigOptionSetter compound("GTIFF_REPORT_COMPD_CS", "YES", false);
  const CPLConfigOptionSetter source("GTIFF_SRS_SOURCE", "GEOKEYS", false);
  const std::array<const char*, 2> drivers = {"GTiff", nullptr};
  const GDALDatasetUniquePtr file(GDALDataset::Open(path.c_str(), GDAL_OF_RASTER, drivers.data()));
  return file ? file->GetProjectionRef() : "";
}

bool GdalModule::sameSystem(const std::string& wkt, const std::string& other) const {
  const Workspace quiet;
  OGRSpatialReference first, second;
  const std::array<const char*, 3> options = {"IGNORE_DATA_AXIS_TO_SRS_AXIS_MAPPING=YES",
                                              "CRITERION=EQUIVALENT_EXCEPT_AXIS_ORDER_GEOGCRS",
                                              nullptr};
  if (first.importFromWkt(wkt.c_str()) != OGRERR_NONE ||
      second.importFromWkt(other.c_str()) != OGRERR_NONE) {
    return false;
  }
  if (first.IsSame(&second, options.data()) != 0) return true;
  // LAS puts the easting first whatever a system says. ESRI's form leaves that order out.
  for (OGRSpatialReference* system : {&first, &second}) {
    if (system->importFromWkt(wktOf(*system, "WKT1_ESRI").c_str()) != OGRERR_NONE) return false;
  }
  return first.IsSame(&second, options.data()) != 0;
}

}  // namespace pcl::lodd::detail
