#include "io/result/summary.h"

#include <pcl/lodd/option_text.h>
#include <pcl/lodd/overview.h>

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <sstream>

#include "core/statistics.h"
#include "io/result/shape_text.h"
#include "io/result/totals.h"
#include "io/text/text.h"
#include "measure/drawn.h"

namespace pcl::lodd::detail {
namespace {

constexpr std::size_t kHolesInSummary = 10, kRimsInSummary = 3;

std::string centreText(const Loop& hole, const Crs& crs) {
  const Eigen::Vector3d& centre = centreOf(hole);
  const int extra = crs.extraDecimals();
  return measureText(centre.x(), hole, extra) + ", " + measureText(centre.y(), hole, extra) + ", " +
         measureText(centre.z(), hole);
}

/// That many significant digits, or all of the whole part where it has more.
std::string roundedText(double value, int digits) {
  std::ostringstream out;
  out.imbue(std::locale::classic());
  if (value >= std::pow(10, digits) - 0.5) {
    out << std::fixed;
    digits = 0;
  }
  out << std::setprecision(digits) << value;
  return out.str();
}

std::string errorText(double error) { return roundedText(error, 2); }

/// A table of the first few of a group of loops, which are all holes or all rims.
void printLoops(std::ostream& out, const Report& report, std::vector<int> group, std::size_t most) {
  if (group.empty()) return;
  const std::size_t unlisted = group.size() - std::min(group.size(), most);
  group.resize(group.size() - unlisted);
  std::size_t widest = std::string("centre").size();
  for (const int i : group)
    widest = std::max(widest, centreText(report.loops[i], report.crs).size());
  const auto row = [&](const std::array<std::string, 7>& cells) {
    out << std::setw(6) << cells[0];
    for (std::size_t i = 1; i < 5; ++i) out << ' ' << std::setw(i < 4 ? 11 : 9) << cells.at(i);
    out << "   " << cells[5] << std::string(widest + 3 - cells[5].size(), ' ') << cells[6] << "\n";
  };
  const bool holes = report.loops[group[0]].kind == LoopKind::hole;
  out << "\n";
  row({holes ? "hole" : "rim", "diameter", "perimeter", "area", holes ? "missing" : "", "centre",
       "shape"});
  for (const int i : group) {
    const Loop& loop = report.loops[i];
    row({std::to_string(loop.id), lengthText(loop.diameter, loop), perimeterText(loop),
         areaText(loop), holes ? std::to_string(std::llround(loop.missing)) : "",
         centreText(loop, report.crs), shapeText(loop)});
  }
  if (unlisted > 0) {
    out << "  and " << unlisted << " more"
        << "; a report lists them all\n";
  }
}

/// As in "3 holes, 1 rim".
std::string kindsText(const Report& report, const std::vector<int>& group) {
  const std::size_t holes = std::count_if(
      group.begin(), group.end(), [&](int i) { return report.loops[i].kind == LoopKind::hole; });
  return countOf(holes, "hole") + ", " + countOf(group.size() - holes, "rim");
}

void printOverview(std::ostream& out, const Report& report) {
  const Overview overview = overviewOf(report.loops);
  printLoops(out, report, overview.holes, kHolesInSummary);
  printLoops(out, report, overview.rims, kRimsInSummary);
  if (!overview.depth_steps.empty() || !overview.specks.empty()) out << "\n";
  const auto count = [&](const std::vector<int>& group, const char* noun, const char* meaning) {
    if (group.empty()) return;
    out << "  " << countOf(group.size(), noun) << " (" << kindsText(report, group) << "), "
        << meaning << "\n";
  };
  count(overview.depth_steps, "depth step", "where a near surface ends before a far one");
  count(overview.specks, "speck", "only a few points wide");
}

/// As in "7 faces (6 plane, 1 cylinder), 14 creases".
std::string facesText(const Report& report) {
  std::string types;
  for (const FaceType type :
       {FaceType::plane, FaceType::cylinder, FaceType::cone, FaceType::sphere, FaceType::free}) {
    const auto count = std::count_if(report.faces.begin(), report.faces.end(),
                                     [&](const Face& face) { return face.type == type; });
    if (count > 0)
      types += (types.empty() ? " (" : ", ") + std::to_string(count) + " " + nameOf(type);
  }
  return countOf(report.faces.size(), "face") + types + (types.empty() ? ", " : "), ") +
         countOf(report.creases.size(), "crease");
}

std::string patchTable(const Filling& filling) {
  if (filling.patches.empty()) return {};
  std::ostringstream out;
  out.imbue(std::locale::classic());
  out << "\n  hole      points       error   kind\n";
  const std::size_t shown = std::min(filling.patches.size(), kHolesInSummary);
  for (std::size_t i = 0; i < shown; ++i) {
    const HolePatch& patch = filling.patches[i];
    out << std::setw(6) << patch.loop_id << std::setw(12) << patch.points.size() << std::setw(12)
        << errorText(patch.error) << "   " << nameOf(patch.kind) << "\n";
  }
  if (filling.patches.size() > shown) {
    out << "  and " << filling.patches.size() - shown << " smaller; a report lists them all\n";
  }
  return out.str();
}

}  // namespace

std::string summary(const Report& report) {
  std::ostringstream out;
  out.imbue(std::locale::classic());
  out << countOf(report.points, "point") << ", " << report.boundary_points << " on a boundary";
  if (report.stray_points > 0) out << ", " << countOf(report.stray_points, "stray");
  if (report.unchecked > 0) out << ", " << report.unchecked << " unchecked";
  if (report.invalid_points > 0) out << ", " << report.invalid_points << " invalid";
  out << " (method " << nameOf(report.method);
  if (report.ratio > 0) out << ", ratio " << std::setprecision(4) << report.ratio;
  if (report.view != View::automatic) out << ", view " << nameOf(report.view);
  if (report.spacing > 0) out << ", spacing " << std::setprecision(3) << report.spacing;
  out << ")\n" << kindsText(report, sequence<int>(report.loops.size())) << "\n";
  if (report.has_faces) out << facesText(report) << "\n";
  out << mapText(report);
  if (!report.note.empty()) out << report.note << "\n";
  printOverview(out, report);
  return out.str();
}

std::string summary(const Filling& filling) {
  std::size_t added = 0;
  double worst = 0;
  for (const HolePatch& patch : filling.patches) {
    added += patch.points.size();
    worst = std::max(worst, patch.error);
  }
  std::string text = "Filled " + countOf(filling.patches.size(), "hole") + " with " +
                     countOf(added, "new point") + ".";
  if (added > 0) text += " The largest estimated error is " + errorText(worst) + ".";
  for (const SkippedHole& hole : filling.skipped) {
    text += "\nHole " + std::to_string(hole.loop_id) + " is left open: " + hole.reason + ".";
  }
  return text + "\n" + patchTable(filling);
}

std::string summary(const Mesh& mesh) {
  return "The mesh has " + countOf(mesh.triangles.size(), "triangle") + " in " +
         countOf(mesh.pieces, "piece") + ", with " + countOf(mesh.open_loops, "open loop") +
         ". Its area is " + roundedText(mesh.area, 5) +
         (mesh.volume ? ", and its volume " + roundedText(*mesh.volume, 5) : "") + ".\n";
}

}  // namespace pcl::lodd::detail
