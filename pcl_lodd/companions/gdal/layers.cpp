#include <cpl_string.h>
#include <cpl_vsi.h>
#include <gdal_priv.h>
#include <ogrsf_frmts.h>

#include <cmath>
#include <map>

#include "module.h"

namespace pcl::lodd::detail {
namespace {

struct Driver {
  const char* name;
  std::vector<const char*> layer_options;
};

const Driver& driverFor(const std::string& extension) {
  // GeoJSON's usual seven decimals would move a vertex by a centimetre, maybe across another edge.
  static const std::map<std::string, Driver> drivers = {
      {".gpkg", {"GPKG", {"OVERWRITE=YES", nullptr}}},
      {".geojson", {"GeoJSON", {"RFC7946=YES", "COORDINATE_PRECISION=15", nullptr}}},
      {".shp", {"ESRI Shapefile", {nullptr}}},
      {".dxf", {"DXF", {nullptr}}}};
  return drivers.at(extension);
}

OGRLayer& addLayer(GDALDataset& file, const Layer& layer, const Driver& driver,
                   OGRSpatialReference* system, bool with_columns) {
  OGRLayer* made =
      file.CreateLayer(layer.name.c_str(), system, layer.splits ? wkbPolygon : wkbMultiPolygon,
                       const_cast<char**>(driver.layer_options.data()));
  require(made != nullptr, "GDAL cannot make the layer " + layer.name);
  for (std::size_t i = 0; with_columns && i < layer.columns.size(); ++i) {
    const auto& [name, example] = layer.columns[i];
    OGRFieldDefn column(name.c_str(), std::holds_alternative<int>(example)      ? OFTInteger
                                      : std::holds_alternative<double>(example) ? OFTReal
                                                                                : OFTString);
    // A Shapefile holds numbers as text, by default with room for only eight whole digits.
    if (column.GetType() == OFTReal && std::string(driver.name) == "ESRI Shapefile") {
      column.SetWidth(24);
      column.SetPrecision(10);
    }
    require(made->CreateField(&column) == OGRERR_NONE, "GDAL cannot make the column " + name);
  }
  return *made;
}

/// `share` is the geometry's part of the source's area.
void addFeature(OGRLayer& target, const Layer& layer, const Layer::Feature& source,
                const OGRGeometry& geometry, double share) {
  OGRFeature feature(target.GetLayerDefn());
  // DXF has no attributes, and names each entity's CAD layer in this column.
  const bool is_cad = feature.GetFieldIndex("Layer") >= 0;
  if (is_cad) feature.SetField("Layer", layer.name.c_str());
  for (int column = 0; !is_cad && column < feature.GetFieldCount(); ++column) {
    const std::string& name = layer.columns.at(column).first;
    const Layer::Value& value = source.values.at(column);
    if (const auto* whole = std::get_if<int>(&value)) feature.SetField(column, *whole);
    if (const auto* real = std::get_if<double>(&value))
      feature.SetField(column, *real * (name == "area" ? share : 1));
    if (const auto* text = std::get_if<std::string>(&value))
      feature.SetField(column, text->c_str());
  }
  feature.SetGeometry(&geometry);
  require(target.CreateFeature(&feature) == OGRERR_NONE, "GDAL cannot write a polygon");
}

void addFeatures(OGRLayer& target, const Layer& layer, OGRCoordinateTransformation* transform) {
  for (const Layer::Feature& feature : layer.features) {
    auto parts = validPolygons(feature.rings, transform);
    double area = 0;
    for (const auto& part : parts) area += part->get_Area();
    while (parts.size() > 1 && parts.back()->get_Area() < feature.sliver_share * area)
      parts.pop_back();
    OGRMultiPolygon whole;
    for (const auto& part : parts) {
      if (layer.splits) addFeature(target, layer, feature, *part, part->get_Area() / area);
      if (!layer.splits) whole.addGeometry(part.get());
    }
    if (whole.IsEmpty() == 0) addFeature(target, layer, feature, whole, 1);
  }
}

std::vector<std::pair<std::string, std::string>> filesIn(const std::string& folder) {
  std::vector<std::pair<std::string, std::string>> files;
  const CPLStringList names(VSIReadDir(folder.c_str()));
  for (int i = 0; i < names.size(); ++i) {
    const std::string name = names[i];
    vsi_l_offset size = 0;
    const GByte* bytes =
        VSIGetMemFileBuffer(CPLFormFilename(folder.c_str(), names[i], nullptr), &size, 0);
    files.emplace_back(name.substr(name.rfind('.')), std::string(bytes, bytes + size));
  }
  return files;
}

/// A new data set, or a copy of `base` that can be added to.
GDALDatasetUniquePtr startFile(const std::string& path, const Driver& driver,
                               std::string_view base) {
  if (base.empty()) {
    GDALDriver* maker = GetGDALDriverManager()->GetDriverByName(driver.name);
    require(maker != nullptr, std::string("this GDAL has no driver for ") + driver.name);
    VSIUnlink(path.c_str());
    GDALDatasetUniquePtr file(maker->Create(path.c_str(), 0, 0, 0, GDT_Unknown, nullptr));
    require(file != nullptr, "GDAL cannot make the file");
    return file;
  }
  // These bytes of SQLite's header choose the rollback journal. Its write-ahead log, which QGIS
  // turns on, cannot work in GDAL's memory.
  constexpr vsi_l_offset kJournalModeAt = 18;
  VSILFILE* copy = VSIFOpenL(path.c_str(), "wb");
  require(copy != nullptr, "GDAL cannot make the file");
  const bool copied = VSIFWriteL(base.data(), base.size(), 1, copy) == 1 &&
                      VSIFSeekL(copy, kJournalModeAt, SEEK_SET) == 0 &&
                      VSIFWriteL("\1\1", 2, 1, copy) == 1;
  require(VSIFCloseL(copy) == 0 && copied, "there is not enough memory for its other layers");
  const std::array<const char*, 2> drivers = {driver.name, nullptr};
  GDALDatasetUniquePtr file(
      GDALDataset::Open(path.c_str(), GDAL_OF_VECTOR | GDAL_OF_UPDATE, drivers.data()));
  require(file != nullptr,
          "what it holds would be lost, since GDAL cannot open it as a GeoPackage");
  return file;
}

/// The system that a reader finds in a layer of a finished file.
OGRSpatialReference systemFoundIn(const std::string& path, const std::string& layer) {
  const GDALDatasetUniquePtr file(GDALDataset::Open(path.c_str(), GDAL_OF_VECTOR));
  OGRLayer* found = file ? file->GetLayerByName(layer.c_str()) : nullptr;
  require(found != nullptr && found->GetSpatialRef() != nullptr, "GDAL cannot read the file back");
  return *found->GetSpatialRef();
}

/// Whether both the definition and any EPSG code of `found` have the unit of `due`.
bool keepsUnit(const OGRSpatialReference& found, const OGRSpatialReference& due) {
  const auto agrees = [&](const OGRSpatialReference& system) {
    // The two feet differ in the sixth digit.
    return std::abs(system.GetLinearUnits() / due.GetLinearUnits() - 1) < 1e-7;
  };
  const char* authority = found.GetAuthorityName(nullptr);
  const char* code = found.GetAuthorityCode(nullptr);
  OGRSpatialReference official;
  const bool has_code = authority != nullptr && code != nullptr && EQUAL(authority, "EPSG") &&
                        official.importFromEPSG(std::atoi(code)) == OGRERR_NONE;
  return agrees(found) && (!has_code || agrees(official));
}

}  // namespace

std::vector<std::pair<std::string, std::string>> GdalModule::encode(
    const std::vector<const Layer*>& layers, const std::string& extension, const std::string& wkt,
    std::string_view base) const {
  const Workspace workspace;
  const Driver& driver = driverFor(extension);
  const bool is_cad = extension == ".dxf";
  const bool has_system = !wkt.empty() && !is_cad;
  OGRSpatialReference system = has_system ? systemOf(wkt) : OGRSpatialReference();
  // The rings are moved before they are made valid, since moving them bends their edges.
  std::unique_ptr<OGRCoordinateTransformation> transform;
  if (extension == ".geojson") {
    const OGRSpatialReference globe = systemOf(SRS_WKT_WGS84_LAT_LONG);
    transform.reset(OGRCreateCoordinateTransformation(&system, &globe));
    require(transform != nullptr, "the coordinate system has no longitude and latitude");
    system = globe;
  }
  // A GeoPackage layer that is given no system would claim to be in degrees.
  if (extension == ".gpkg" && !has_system) system.SetLocalCS("Undefined Cartesian SRS");

  const std::string path = workspace.folder() + "/layers" + extension;
  const auto write = [&] {
    GDALDatasetUniquePtr file = startFile(path, driver, base);
    const bool in_transaction = file->StartTransaction() == OGRERR_NONE;
    OGRLayer* target = nullptr;
    for (const Layer* layer : layers) {
      if (target == nullptr || !is_cad) {
        target = &addLayer(*file, *layer, driver, system.IsEmpty() ? nullptr : &system, !is_cad);
      }
      addFeatures(*target, *layer, transform.get());
    }
    require(!in_transaction || file->CommitTransaction() == OGRERR_NONE,
            "GDAL cannot finish the file");
    CPLErrorReset();
    file.reset();
    require(CPLGetLastErrorType() != CE_Failure, "GDAL cannot finish the file");
  };
  write();
  if (extension != ".gpkg" || !has_system) return filesIn(workspace.folder());
  // For a system with no code, GDAL guesses one and stores that code's definition: UTM in feet
  // becomes UTM in metres. It leaves a system alone that has a code of no authority.
  const OGRSpatialReference found = systemFoundIn(path, layers[0]->name);
  if (!keepsUnit(found, system) || !sameSystem(wktOf(found, "WKT2"), wkt)) {
    constexpr int kFirstCustomCode = 100000;
    OGR_SRSNode* root = system.GetRoot();
    if (root != nullptr) root->DestroyChild(root->FindChild("AUTHORITY"));
    system.SetAuthority(nullptr, "NONE", kFirstCustomCode);
    write();
    require(keepsUnit(systemFoundIn(path, layers[0]->name), system),
            "GDAL changes the unit of the coordinate system; use .shp");
  }
  return filesIn(workspace.folder());
}

}  // namespace pcl::lodd::detail
