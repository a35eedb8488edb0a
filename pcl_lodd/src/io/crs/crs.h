#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pcl::lodd::detail {

/// A coordinate reference system, and what the work needs to know of it.
struct Crs {
  enum class Kind { unknown, flat, geographic, geocentric };

  /// Mercator's projection, whose lengths are too long by the secant of the latitude.
  struct Mercator {
    /// The length of a radian of longitude on the map, and the y of the equator, in the map's unit.
    double radius;
    double equator;
    /// Whether latitudes are projected as if they were a sphere's, as Web Mercator does.
    bool spherical;
  };

  /// Empty if there is none, or if only the units could be told.
  std::string wkt;
  std::string name;
  Kind kind = Kind::unknown;
  /// The unit of x and y: in radians if the system is geographic, or else in metres.
  double horizontal_unit = 0;
  /// The unit of z in metres; 0 if it is not stated.
  double height_unit = 0;
  /// The ellipsoid, which is that of WGS 84 unless the system states one.
  double semi_major_axis = 6378137;
  double inverse_flattening = 298.257223563;
  std::optional<Mercator> mercator = std::nullopt;

  double eccentricity() const;
  /// Metres in the unit of lengths that users see: the horizontal one, or metres for degrees.
  double lengthUnit() const { return kind == Kind::geographic ? 1 : horizontal_unit; }
  /// That unit's name, such as "foot"; empty if it is unknown.
  std::string unitName() const;
  /// Those lengths in each unit of z.
  double heightScale() const;
  /// The decimals that x and y need beyond those of a length. A degree is about 100,000 metres.
  int extraDecimals() const { return kind == Kind::geographic ? 5 : 0; }
};

/// From WKT 1, in OGC's or ESRI's form, or WKT 2. The kind is unknown if the text is none of them.
Crs crsOfWkt(std::string_view text);

/// Whether the text is in the form of WKT 2.
bool isWkt2(const std::string& wkt);

/// From WKT, or from a code such as EPSG:32610 or EPSG:32610+5703, which loads GDAL. Appends to
/// `warnings` if the text is neither blank nor understood.
Crs crsOfText(std::string_view text, std::vector<std::string>& warnings);

/// Gives a system this unit of height, in metres, unless it is 0. Its vertical datum stays.
Crs withHeightUnit(Crs crs, double metres);

/// The part of WKT that describes x and y.
std::string horizontalWkt(const std::string& wkt);

/// Whether two known systems give the same coordinates the same meaning. It loads GDAL if their
/// texts differ.
bool sameSystem(const Crs& a, const Crs& b);

}  // namespace pcl::lodd::detail
