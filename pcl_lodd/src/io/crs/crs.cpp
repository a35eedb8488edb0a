#include "io/crs/crs.h"

#include <algorithm>
#include <cmath>

#include "io/crs/units.h"
#include "io/crs/wkt.h"
#include "io/gis/gdal.h"
#include "io/text/encoding.h"
#include "io/text/numbers.h"
#include "io/text/text.h"
#include "os/errors.h"

namespace pcl::lodd::detail {
namespace {

const WktNode* horizontalPart(const WktNode& root) {
  return root.descendant({"projcs", "projcrs", "projectedcrs", "geogcs", "geogcrs", "geographiccrs",
                          "geodcrs", "geodeticcrs", "geoccs", "local_cs", "engcrs",
                          "engineeringcrs"});
}

const WktNode* verticalPart(const WktNode& root) {
  return root.descendant({"vert_cs", "vertcs", "vertcrs", "verticalcrs"});
}

Crs::Kind kindOf(const WktNode& system) {
  const WktNode* axes = system.child({"cs"});
  if (system.is({"geogcs"}) || (axes != nullptr && lowerCase(axes->value(0)) == "ellipsoidal")) {
    return Crs::Kind::geographic;
  }
  return system.is({"geoccs", "geodcrs", "geodeticcrs"}) ? Crs::Kind::geocentric : Crs::Kind::flat;
}

/// The size of a node's own unit, in metres or radians; 0 if it has none that could be real.
double unitIn(const WktNode& node) {
  // An arcsecond is 5e-6 radians, and a nautical mile 1852 metres.
  constexpr double kSmallest = 1e-9, kLargest = 1e4;
  const WktNode* unit = node.child({"unit", "lengthunit", "angleunit"});
  if (unit == nullptr) return 0;
  const double size = unit->number(1);
  // Some programs give every unit the size 1, whatever its name.
  const std::string name = lowerCase(unit->value(0));
  if (size == 1 &&
      (name.find("foot") != std::string::npos || name.find("feet") != std::string::npos)) {
    return name.find("us") != std::string::npos ? kSurveyFoot : kFoot;
  }
  return size >= kSmallest && size <= kLargest ? size : 0;
}

/// The unit that a system's axis of this number states; 0 if it states none.
double unitOfAxis(const WktNode& system, int number) {
  for (const WktNode& node : system.children) {
    if (node.is({"axis"}) && --number == 0) return unitIn(node);
  }
  return 0;
}

double unitOf(const WktNode& system) {
  return unitIn(system) > 0 ? unitIn(system) : unitOfAxis(system, 1);
}

/// The part of WKT that describes z; empty unless it names a datum.
std::string verticalWkt(const std::string& wkt) {
  const WktNode root = parseWkt(wkt);
  const WktNode* system = verticalPart(root);
  const WktNode* datum = system != nullptr ? system->child({"vert_datum", "vdatum"}) : nullptr;
  const bool is_named =
      datum != nullptr && !datum->value(0).empty() && lowerCase(datum->value(0)) != "unknown";
  return is_named ? std::string(system->text) : "";
}

/// In lower case, with spaces for underscores, which makes the dialects of WKT agree.
std::string plainWords(std::string_view text) {
  std::string words = lowerCase(text);
  std::replace(words.begin(), words.end(), '_', ' ');
  return words;
}

/// The first of these parameters of a projection that is not 0, in metres or radians. `unit` serves
/// where it states none.
double parameterOf(const WktNode& projection, WktNode::Keywords names, double unit) {
  for (const std::string_view name : names) {
    for (const WktNode& node : projection.children) {
      if (!node.is({"parameter"}) || plainWords(node.value(0)) != name) continue;
      if (node.number(1) != 0) return node.number(1) * (unitIn(node) > 0 ? unitIn(node) : unit);
    }
  }
  return 0;
}

/// Notes in `crs` if its projection is Mercator's, in the normal aspect.
void findMercator(const WktNode& system, Crs& crs) {
  const WktNode* conversion = system.child({"conversion"});
  const WktNode& projection = conversion != nullptr ? *conversion : system;
  const WktNode* method = projection.child({"projection", "method"});
  const std::string name = method != nullptr ? plainWords(method->value(0)) : "";
  // Variant C counts its northings from another parallel than the equator, and is not handled.
  if (crs.kind != Crs::Kind::flat || name == "mercator (variant c)" ||
      !(startsWith(name, "mercator") || startsWith(name, "popular visualisation"))) {
    return;
  }
  // WKT 1 has no method for Web Mercator, and tells it by a name or by a note for PROJ.
  const std::string text = plainWords(system.text);
  const auto mentions = [&](const char* words) { return text.find(words) != std::string::npos; };
  const bool spherical = crs.inverse_flattening == 0 || mentions("pseudo") || mentions("google") ||
                         mentions("web mercator") || mentions("auxiliary sphere") ||
                         mentions("+b=6378137");
  // Its older definitions name that sphere as the datum, but the latitudes are those of WGS 84.
  if (crs.inverse_flattening == 0 && crs.semi_major_axis == Crs().semi_major_axis) {
    crs.inverse_flattening = Crs().inverse_flattening;
  }
  const double eccentricity = spherical ? 0 : crs.eccentricity();
  const double parallel = parameterOf(
      projection,
      {"standard parallel 1", "latitude of 1st standard parallel", "latitude of origin"}, kDegree);
  const double scale =
      parameterOf(projection, {"scale factor", "scale factor at natural origin"}, 1);
  const double radius = (scale > 0 ? scale : 1) * crs.semi_major_axis * std::cos(parallel) /
                        std::sqrt(1 - square(eccentricity * std::sin(parallel)));
  const double unit = crs.horizontal_unit;
  const double equator = parameterOf(projection, {"false northing"}, unit) / unit;
  if (std::isnormal(radius / unit) && radius > 0 && std::isfinite(equator)) {
    crs.mercator = {radius / unit, equator, spherical};
  }
}

std::string inQuotes(const std::string& name) {
  std::string text = "\"";
  for (const char c : name) text.append(c == '"' ? 2 : 1, c);
  return text + '"';
}

}  // namespace

double Crs::eccentricity() const {
  const double flattening = inverse_flattening > 2 ? 1 / inverse_flattening : 0;
  return std::sqrt(flattening * (2 - flattening));
}

std::string Crs::unitName() const {
  if (kind == Kind::unknown) return {};
  if (sameUnit(lengthUnit(), 1)) return "metre";
  if (sameUnit(lengthUnit(), kFoot)) return "foot";
  if (sameUnit(lengthUnit(), kSurveyFoot)) return "US survey foot";
  return "unit of " + numberText(lengthUnit()) + " m";
}

double Crs::heightScale() const {
  const bool differs =
      kind != Kind::unknown && height_unit > 0 && !sameUnit(height_unit, lengthUnit());
  return differs ? height_unit / lengthUnit() : 1;
}

Crs crsOfWkt(std::string_view text) {
  // The planets and moons that have maps lie between these radii, in metres.
  constexpr double kSmallestBody = 1e3, kLargestBody = 1e8;
  const std::string wkt = asUtf8(trim(text.substr(0, text.find('\0'))));
  const WktNode root = parseWkt(wkt);
  const WktNode* system = horizontalPart(root);
  if (system == nullptr || unitOf(*system) == 0) return {};
  Crs crs{wkt, system->value(0), kindOf(*system), unitOf(*system), unitOfAxis(*system, 3)};
  if (const WktNode* vertical = verticalPart(root)) crs.height_unit = unitOf(*vertical);
  const WktNode& whole = root.children[0];
  if (whole.is({"compd_cs", "compoundcrs"}) && whole.value(0) != "unknown")
    crs.name = whole.value(0);
  if (const WktNode* shape = system->descendant({"spheroid", "ellipsoid"})) {
    const double radius = shape->number(1) * (unitIn(*shape) > 0 ? unitIn(*shape) : 1);
    if (radius > kSmallestBody && radius < kLargestBody) {
      crs.semi_major_axis = radius;
      crs.inverse_flattening = shape->number(2);
    }
  }
  findMercator(*system, crs);
  return crs;
}

bool isWkt2(const std::string& wkt) {
  const WktNode root = parseWkt(wkt);
  const WktNode* system = horizontalPart(root);
  return system != nullptr && !system->is({"projcs", "geogcs", "geoccs", "local_cs"});
}

Crs crsOfText(std::string_view text, std::vector<std::string>& warnings) {
  constexpr std::string_view kAuthority = "epsg:";
  text = trim(text);
  Crs crs = crsOfWkt(text);
  std::string fault = quote(text) + " is neither WKT nor an EPSG code that GDAL knows";
  // GDAL would take any other text for the name of a file to open.
  if (startsWith(lowerCase(text), kAuthority) &&
      text.find_first_not_of("0123456789+", kAuthority.size()) == std::string_view::npos) {
    try {
      crs = crsOfWkt(gdal().wktOfCode(std::string(text)));
    } catch (const FormatError& error) {
      fault = std::string("EPSG codes are read by GDAL, and ") + error.what();
    }
  }
  if (crs.wkt.empty() && !text.empty()) {
    warnings.push_back("its coordinate system is unknown, because " + fault);
  }
  return crs;
}

Crs withHeightUnit(Crs crs, double metres) {
  const bool has_height = crs.kind == Crs::Kind::flat || crs.kind == Crs::Kind::geographic;
  if (metres == 0 || !has_height || sameUnit(crs.height_unit, metres)) return crs;
  const bool was_stated = crs.height_unit > 0;
  crs.height_unit = metres;
  if (crs.wkt.empty() || (!was_stated && crs.heightScale() == 1)) return crs;
  // The text is all that other formats carry, so it must say what the work relies on. The old
  // vertical system's name and code stand for its unit too, so only its datum is kept.
  const WktNode root = parseWkt(crs.wkt);
  const WktNode* datum = root.descendant({"vert_datum", "vdatum"});
  const std::string name = inQuotes(datum != nullptr ? datum->value(0) : "unknown");
  const std::string unit = "UNIT[" + inQuotes(Crs{"", "", Crs::Kind::flat, metres}.unitName()) +
                           "," + numberText(metres) + "]";
  const std::string start = inQuotes(crs.name) + "," + horizontalWkt(crs.wkt);
  if (isWkt2(crs.wkt)) {
    crs.wkt = "COMPOUNDCRS[" + start + ",VERTCRS[" + name + ",VDATUM[" + name +
              R"(],CS[vertical,1],AXIS["up",up,LENGTH)" + unit + "]]]";
  } else {
    const bool is_whole = datum != nullptr && datum->is({"vert_datum"});
    crs.wkt = "COMPD_CS[" + start + ",VERT_CS[" + name + "," +
              (is_whole ? std::string(datum->text) : "VERT_DATUM[" + name + ",2005]") + "," + unit +
              R"(,AXIS["Up",UP]]])";
  }
  return crs;
}

std::string horizontalWkt(const std::string& wkt) {
  const WktNode root = parseWkt(wkt);
  // The system that wraps a shift to another datum is whole only with it.
  const WktNode* bound = root.descendant({"boundcrs"});
  const WktNode* system = horizontalPart(root);
  if (system == nullptr) return {};
  if (bound != nullptr && horizontalPart(*bound) == system) return std::string(bound->text);
  std::string text(system->text);
  // Some programs put the vertical system inside the horizontal one.
  if (const WktNode* vertical = verticalPart(*system)) {
    const auto at = static_cast<std::size_t>(vertical->text.data() - system->text.data());
    const std::size_t comma = std::min(at, text.rfind(',', at));
    text.erase(comma, at + vertical->text.size() - comma);
  }
  return text;
}

bool sameSystem(const Crs& a, const Crs& b) {
  if (a.kind != b.kind || !sameUnit(a.horizontal_unit, b.horizontal_unit) ||
      !sameUnit(a.heightScale(), b.heightScale())) {
    return false;
  }
  // What only one of them states is no difference.
  const auto agree = [](const std::string& first, const std::string& second) {
    return first.empty() || second.empty() || first == second ||
           (hasGdal() && gdal().sameSystem(first, second));
  };
  return agree(horizontalWkt(a.wkt), horizontalWkt(b.wkt)) &&
         agree(verticalWkt(a.wkt), verticalWkt(b.wkt));
}

}  // namespace pcl::lodd::detail
