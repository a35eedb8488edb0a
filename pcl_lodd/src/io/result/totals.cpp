#include "io/result/totals.h"

#include <iomanip>
#include <sstream>

#include "io/text/numbers.h"
#include "io/text/text.h"

namespace pcl::lodd::detail {
namespace {

/// With four significant digits, but with every whole digit and no exponent.
std::string amountText(double value) {
  const int decimals =
      value > 0 ? std::clamp(3 - static_cast<int>(std::floor(std::log10(value))), 0, 15) : 0;
  std::ostringstream out;
  out.imbue(std::locale::classic());
  out << std::fixed << std::setprecision(decimals) << value;
  return out.str();
}

}  // namespace

CoverageTotals::CoverageTotals(const Report& report)
    : covered_area(areaOf(report.coverage->land)),
      void_area(areaOf(report.coverage->holes)),
      density(covered_area > 0
                  ? static_cast<double>(report.points - report.invalid_points) / covered_area
                  : 0) {
  for (const Region& hole : report.coverage->holes) edge_void_area += hole.at_edge ? hole.area : 0;
}

std::string mapText(const Report& report) {
  std::string text;
  const std::string unit = report.crs.unitName();
  if (!unit.empty()) {
    std::string name = report.crs.name.empty() ? "unknown" : report.crs.name;
    std::replace_if(
        name.begin(), name.end(), [](unsigned char c) { return c < ' '; }, ' ');
    text = "Coordinate system: " + name + " (unit of lengths and areas: " + unit + ")\n";
  }
  if (!report.coverage) return text;
  const CoverageTotals totals(report);
  const double whole = totals.covered_area + totals.void_area;
  text += "Covered area " + amountText(totals.covered_area) + " in " +
          countOf(report.coverage->land.size(), "piece") + ", void area " +
          amountText(totals.void_area);
  if (totals.void_area > 0) text += " (" + amountText(100 * totals.void_area / whole) + "%)";
  text += ", density " + amountText(totals.density) + " points per square " +
          (unit.empty() ? "unit" : unit) + "\n";
  if (report.coverage->pulse_spacing > 0) {
    // A spacing that was given in another unit has all the digits of a quotient.
    const double shown = std::round(report.coverage->pulse_spacing * 1e6) / 1e6;
    text += countOf(report.coverage->holes.size(), "USGS data void") + " for a pulse spacing of " +
            numberText(shown);
    if (totals.edge_void_area > 0)
      text += "; an area of " + amountText(totals.edge_void_area) + " is open to the survey's edge";
    text += "\n";
  }
  return text;
}

}  // namespace pcl::lodd::detail
