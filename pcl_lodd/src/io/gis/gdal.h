// GDAL brings a hundred libraries with it, so all that uses it lies in a module, companions/gdal,
// which is loaded when it is first needed.
#pragma once

#include <array>
#include <string>
#include <variant>
#include <vector>

#include "io/crs/geo_keys.h"

namespace pcl::lodd::detail {

struct Layer {
  /// An attribute that a feature lacks is std::monostate.
  using Value = std::variant<std::monostate, int, double, std::string>;
  using Ring = std::vector<std::array<double, 2>>;

  struct Feature {
    /// The outer ring and then the inner ones. They need not be valid, nor repeat their start.
    std::vector<Ring> rings;
    /// One for each column.
    std::vector<Value> values;
    /// Rings that cross enclose slivers. Those below this share of the whole area are dropped.
    double sliver_share = 0;
  };

  std::string name;
  /// The attributes' names, each with a value of its type.
  std::vector<std::pair<std::string, Value>> columns;
  std::vector<Feature> features;
  /// Whether a feature whose rings enclose several polygons becomes one feature for each. They
  /// share out its column `area`.
  bool splits = false;
};

/// The module's interface. Its functions throw std::runtime_error.
class Gdal {
 public:
  virtual ~Gdal() = default;

  /// Empty if the keys describe no system.
  virtual std::string wktOfKeys(const GeoKeys& keys) const = 0;
  /// Of EPSG: and a number, or two with a plus between them. Empty if there is no such system.
  virtual std::string wktOfCode(const std::string& code) const = 0;
  /// Empty if WKT 1 cannot describe the system.
  virtual std::string asWkt1(const std::string& wkt) const = 0;
  virtual bool sameSystem(const std::string& wkt, const std::string& other) const = 0;

  /// The files of one data set, by their extensions, in the format that `extension` names. Every
  /// geometry in them is valid. `wkt` may be empty, except for GeoJSON. `base` is empty, or a
  /// GeoPackage whose other layers are kept.
  virtual std::vector<std::pair<std::string, std::string>> encode(
      const std::vector<const Layer*>& layers, const std::string& extension, const std::string& wkt,
      std::string_view base) const = 0;
};

/// Whether this build has the module. It does not load it.
bool hasGdal();

/// Throws FormatError, with what to install, if the module cannot be loaded.
const Gdal& gdal();

}  // namespace pcl::lodd::detail

/// The module's entry.
extern "C" const pcl::lodd::detail::Gdal* pclLoddGdal();
