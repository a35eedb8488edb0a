#include "io/result/verdict.h"

#include <iomanip>
#include <sstream>

#include "io/text/numbers.h"
#include "io/text/text.h"

namespace pcl::lodd::detail {
namespace {

/// With four significant digits, but with every whole digit and no exponent.
std::string figure(double value) {
  const int decimals =
      value > 0 ? std::clamp(3 - static_cast<int>(std::floor(std::log10(value))), 0, 15) : 0;
  std::ostringstream out;
  out.imbue(std::locale::classic());
  out << std::fixed << std::setprecision(decimals) << value;
  return out.str();
}

}  // namespace

Verdict::Verdict(const Report& report)
    : covered_area(areaOf(report.coverage->land)),
      void_area(areaOf(report.coverage->holes)),
      density(covered_area > 0
                  ? static_cast<double>(report.points - report.invalid_points) / covered_area
                  : 0) {
  for (const Region& hole : report.coverage->holes) edge_void_area += hole.at_edge ? hole.area : 0;
}

std::string verdictText(const Report& report) {
  std::string text;
  const std::string unit = report.crs.unitName();
  if (!unit.empty()) {
    std::string name = report.crs.name.empty() ? "unknown" : report.crs.name;
    std::replace_if(
        name.begin(), name.end(), [](unsigned char c) { return c < ' '; }, ' ');
    text = "Coordinate system: " + name + " (unit of lengths and areas: " + unit + ")\n";
  }
  if (!report.coverage) return text;
  const Verdict verdict(report);
  const double whole = verdict.covered_area + verdict.void_area;
  text += "Covered area " + figure(verdict.covered_area) + " in " +
          countOf(report.coverage->land.size(), "piece") + ", void area " +
          figure(verdict.void_area);
  if (verdict.void_area > 0) text += " (" + figure(100 * verdict.void_area / whole) + "%)";
  text += ", density " + figure(verdict.density) + " points per square " +
          (unit.empty() ? "unit" : unit) + "\n";
  if (report.coverage->pulse_spacing > 0) {
    text += countOf(report.coverage->holes.size(), "USGS data void") + " for a pulse spacing of " +
            numberText(report.coverage->pulse_spacing);
    if (verdict.edge_void_area > 0)
      text += "; an area of " + figure(verdict.edge_void_area) + " is open to the survey's edge";
    text += "\n";
  }
  return text;
}

}  // namespace pcl::lodd::detail
