#include "io/crs/geo_keys.h"

#include <array>

#include "io/cloud/field.h"
#include "io/crs/units.h"
#include "io/gis/gdal.h"
#include "os/errors.h"

namespace pcl::lodd::detail {
namespace {

// Keys and their values, from the GeoTIFF specification.
constexpr int kModelKey = 1024, kGeographicKey = 2048, kProjectedKey = 3072;
constexpr int kLengthUnitKey = 3076, kHeightUnitKey = 4099;
constexpr int kProjectedModel = 1, kGeographicModel = 2;
/// EPSG's codes for units of length, in metres: the millimetre, the centimetre, the metre, three
/// feet, the fathom, the kilometre and the yard.
constexpr std::array<std::pair<int, double>, 9> kUnitCodes = {{{1025, 0.001},
                                                               {1033, 0.01},
                                                               {9001, 1},
                                                               {9002, kFoot},
                                                               {9003, kSurveyFoot},
                                                               {9005, 0.3047972654},
                                                               {9014, 6 * kFoot},
                                                               {9036, 1000},
                                                               {9096, 3 * kFoot}}};

/// A key, where its value lies, how many values it has, and the value or its index. The directory
/// starts with an entry of another kind, whose last number counts the others.
using Entry = std::array<std::uint16_t, 4>;

std::vector<Entry> entriesOf(const GeoKeys& keys) {
  std::vector<Entry> entries;
  for (std::size_t at = sizeof(Entry); at + sizeof(Entry) <= keys.directory.size();
       at += sizeof(Entry)) {
    if (at / sizeof(Entry) > load<Entry>(keys.directory.data())[3]) break;
    const auto entry = load<Entry>(&keys.directory[at]);
    if (entry[0] != 0) entries.push_back(entry);
  }
  return entries;
}

int valueOf(const std::vector<Entry>& entries, int key) {
  for (const Entry& entry : entries) {
    if (entry[0] == key && entry[1] == 0) return entry[3];
  }
  return 0;
}

double metresOf(int code) {
  for (const auto& [known, metres] : kUnitCodes) {
    if (known == code) return metres;
  }
  return 0;
}

/// The directory without the empty entries that some programs count, and with the kind of system,
/// which some leave out. GDAL takes neither.
std::string mendedDirectory(std::vector<Entry> entries, int model) {
  if (valueOf(entries, kModelKey) == 0) {
    entries.insert(entries.begin(), {kModelKey, 0, 1, static_cast<std::uint16_t>(model)});
  }
  entries.insert(entries.begin(), {1, 1, 0, static_cast<std::uint16_t>(entries.size())});
  return {reinterpret_cast<const char*>(entries.data()), entries.size() * sizeof(Entry)};
}

}  // namespace

Crs crsOfKeys(const GeoKeys& keys, std::string& fault) {
  const std::vector<Entry> entries = entriesOf(keys);
  int model = valueOf(entries, kModelKey);
  if (model == 0 && valueOf(entries, kProjectedKey) != 0) model = kProjectedModel;
  if (model == 0 && valueOf(entries, kGeographicKey) != 0) model = kGeographicModel;
  Crs crs;
  if (valueOf(entries, kProjectedKey) != 0 || valueOf(entries, kGeographicKey) != 0) {
    try {
      const std::string directory = mendedDirectory(entries, model);
      crs = crsOfWkt(gdal().wktOfKeys({directory, keys.doubles, keys.texts}));
      // GDAL makes a local system of keys that it cannot understand.
      if (!crs.wkt.empty() && crs.wkt.rfind("LOCAL_CS", 0) != 0) return crs;
      fault = "its GeoTIFF keys describe none that GDAL knows";
    } catch (const FormatError& error) {
      fault = std::string("GeoTIFF keys are read by GDAL, and ") + error.what();
    }
  }
  const double unit = metresOf(valueOf(entries, kLengthUnitKey));
  if (model == kGeographicModel) return {"", "", Crs::Kind::geographic, kDegree};
  return unit > 0 ? Crs{"", "", Crs::Kind::flat, unit} : Crs();
}

double heightUnitOfKeys(const GeoKeys& keys) {
  return metresOf(valueOf(entriesOf(keys), kHeightUnitKey));
}

}  // namespace pcl::lodd::detail
