#include "survey/pulse_spacing.h"

#include <pcl/lodd/io/errors.h>

#include <iomanip>
#include <sstream>

#include "io/crs/units.h"
#include "io/text/encoding.h"
#include "io/text/text.h"

namespace pcl::lodd::detail {

double metresIn(const std::string& unit) {
  constexpr std::array<std::pair<std::string_view, double>, 7> kUnits = {{{"", 0},
                                                                          {"m", 1},
                                                                          {"cm", 0.01},
                                                                          {"mm", 0.001},
                                                                          {"ft", kFoot},
                                                                          {"us-ft", kSurveyFoot},
                                                                          {"ftus", kSurveyFoot}}};
  for (const auto& [name, metres] : kUnits) {
    if (name == lowerCase(unit)) return metres;
  }
  throw io::UsageError("the unit of --usgs-voids must be m, cm, mm, ft or us-ft, not " +
                       quote(unit));
}

double spacingIn(const Crs& crs, double spacing, const std::string& unit) {
  const double metres = metresIn(unit);
  if (metres == 0 || spacing == 0) return spacing;
  if (crs.kind == Crs::Kind::unknown) {
    throw io::UsageError(
        "--usgs-voids has a unit, but the points have no coordinate system to say theirs; give a "
        "plain number in their own unit");
  }
  return sameUnit(metres, crs.lengthUnit()) ? spacing : spacing * metres / crs.lengthUnit();
}

std::string spacingWarning(const Report& report) {
  // Derived: below this ratio a void's square expects fewer than 7 points, and chance leaves over
  // one in a thousand such squares empty.
  constexpr double kFarBelow = 2.0 / 3;
  const double asked = report.coverage ? report.coverage->pulse_spacing : 0;
  if (asked == 0 || asked >= kFarBelow * report.spacing) return "";
  const std::string unit = report.crs.unitName();
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text << std::setprecision(3) << "the pulse spacing of " << asked
       << " is far below the data's spacing of " << report.spacing
       << ", so ordinary gaps between returns count as voids";
  if (!unit.empty())
    text << ". Both are in the unit " << unit << "; to state another, write it as in 0.71m";
  return text.str();
}

}  // namespace pcl::lodd::detail
