#include "io/result/summary.h"

#include <algorithm>
#include <iomanip>
#include <sstream>

#include "core/option_table.h"
#include "io/result/verdict.h"
#include "io/text/text.h"

namespace pcl::lodd::detail {
namespace {

constexpr std::size_t kHolesInSummary = 10;

void printHole(std::ostream& out, const Loop& hole, const Crs& crs) {
  out << std::defaultfloat << std::setprecision(4) << std::setw(6) << hole.id << std::setw(12)
      << hole.diameter << std::setw(12) << hole.perimeter << std::setw(12) << hole.area
      << std::setw(10) << std::llround(hole.missing) << "   ";
  // Enough decimals to place the centre to a hundredth of the hole, in UTM too.
  const int decimals =
      hole.diameter > 0
          ? std::clamp(2 - static_cast<int>(std::floor(std::log10(hole.diameter))), 0, 15)
          : 3;
  out << std::fixed << std::setprecision(decimals + crs.extraDecimals()) << hole.center.x() << ", "
      << hole.center.y() << ", " << std::setprecision(decimals) << hole.center.z()
      << (hole.closed ? "\n" : "  (open)\n");
}

}  // namespace

std::string summary(const Report& report) {
  std::vector<const Loop*> holes;
  for (const Loop& loop : report.loops) {
    if (loop.kind == LoopKind::hole) holes.push_back(&loop);
  }
  std::ostringstream out;
  out.imbue(std::locale::classic());
  out << countOf(report.points, "point") << ", " << report.boundary_points << " on a boundary";
  if (report.stray_points > 0) out << ", " << countOf(report.stray_points, "stray");
  if (report.invalid_points > 0) out << ", " << report.invalid_points << " invalid";
  out << " (method " << methodName(report.method);
  if (report.ratio > 0) out << ", ratio " << std::setprecision(4) << report.ratio;
  if (report.view != View::automatic) out << ", view " << viewName(report.view);
  if (report.spacing > 0) out << ", spacing " << std::setprecision(3) << report.spacing;
  out << ")\n"
      << countOf(holes.size(), "hole") << ", " << countOf(report.loops.size() - holes.size(), "rim")
      << "\n";
  out << verdictText(report);
  if (!report.note.empty()) out << report.note << "\n";
  if (!holes.empty()) out << "\n  hole    diameter   perimeter        area   missing   centre\n";
  for (std::size_t i = 0; i < std::min(holes.size(), kHolesInSummary); ++i) {
    printHole(out, *holes[i], report.crs);
  }
  if (holes.size() > kHolesInSummary) {
    out << "  and " << holes.size() - kHolesInSummary << " smaller; a report lists them all\n";
  }
  return out.str();
}

std::string summary(const Filling& filling, std::size_t most_reasons) {
  std::size_t added = 0;
  for (const HolePatch& patch : filling.patches) added += patch.points.size();
  std::string text = "Filled " + countOf(filling.patches.size(), "hole") + " with " +
                     countOf(added, "new point") + ".";
  for (std::size_t i = 0; i < std::min(filling.skipped.size(), most_reasons); ++i) {
    const SkippedHole& hole = filling.skipped[i];
    text += "\nHole " + std::to_string(hole.loop_id) + " is left open: " + hole.reason + ".";
  }
  return text;
}

}  // namespace pcl::lodd::detail
