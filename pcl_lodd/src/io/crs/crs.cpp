#include "io/crs/crs.h"

#include <cmath>

#include "io/crs/units.h"
#include "io/crs/wkt.h"
#include "io/gis/gdal.h"
#include "io/text/encoding.h"
#include "io/text/numbers.h"
#include "io/text/text.h"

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

}  // namespace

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
  return crs;
}

Crs withHeightUnit(Crs crs, double metres) {
  if (crs.height_unit > 0 || crs.kind == Crs::Kind::unknown) return crs;
  crs.height_unit = metres;
  // The text is all that other formats carry, so it must say what the work relies on.
  if (crs.heightScale() != 1 && (startsWith(crs.wkt, "PROJCS") || startsWith(crs.wkt, "GEOGCS"))) {
    Crs height{"", "", Crs::Kind::flat, metres};
    crs.wkt = "COMPD_CS[\"" + crs.name + "\"," + crs.wkt +
              R"(,VERT_CS["unknown",VERT_DATUM["unknown",2005],UNIT[")" + height.unitName() +
              "\"," + numberText(metres) + R"(],AXIS["Up",UP]]])";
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
