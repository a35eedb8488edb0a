#include "io/report.h"

#include <algorithm>
#include <iomanip>
#include <nlohmann/json.hpp>
#include <sstream>

#include "core/option_table.h"

namespace pcl::lodd::detail {
namespace {

using Json = nlohmann::ordered_json;
constexpr int kReportFormat = 1;
constexpr std::size_t kHolesInSummary = 10;

Json toJson(const Eigen::Vector3d& v) { return {v.x(), v.y(), v.z()}; }

void printHole(std::ostream& out, const Loop& hole) {
  out << std::defaultfloat << std::setprecision(4) << std::setw(6) << hole.id << std::setw(12)
      << hole.diameter << std::setw(12) << hole.perimeter << std::setw(12) << hole.area << "   ";
  // Enough decimals to place the centre to a hundredth of the hole, in UTM too.
  const int decimals =
      hole.diameter > 0
          ? std::clamp(2 - static_cast<int>(std::floor(std::log10(hole.diameter))), 0, 15)
          : 3;
  out << std::fixed << std::setprecision(decimals) << hole.center.x() << ", " << hole.center.y()
      << ", " << hole.center.z() << (hole.closed ? "\n" : "  (open)\n");
}

}  // namespace

Report::Report(const Result& result, Method used)
    : points(result.classes.size()),
      boundary_points(std::count_if(result.classes.begin(), result.classes.end(), isBoundary)),
      stray_points(std::count(result.classes.begin(), result.classes.end(), PointClass::stray)),
      invalid_points(std::count(result.classes.begin(), result.classes.end(), PointClass::invalid)),
      method(used == Method::automatic && result.ratio > 0 ? Method::alodd : used),
      ratio(result.ratio),
      note(result.note),
      loops(result.loops) {}

std::string countOf(std::size_t count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

std::string toJson(const Report& report) {
  Json json = {{"format", kReportFormat},
               {"points", report.points},
               {"boundary_points", report.boundary_points},
               {"method", methodName(report.method)}};
  if (report.ratio > 0) json["ratio"] = report.ratio;
  if (!report.note.empty()) json["note"] = report.note;
  for (const Report::Tile& tile : report.tiles) {
    json["tiles"].push_back({{"input", tile.input},
                             {"output", tile.output},
                             {"first_row", tile.first_row},
                             {"points", tile.points}});
  }
  json["loops"] = Json::array();
  for (const Loop& loop : report.loops) {
    json["loops"].push_back(
        {{"id", loop.id},
         {"kind", loop.kind == LoopKind::hole ? "hole" : "rim"},
         {"closed", loop.closed},
         {"indices",
          report.tiles.empty() ? Json(loop.indices) : Json(report.survey_rows.at(loop.id))},
         {"center", toJson(loop.center)},
         {"normal", toJson(loop.normal)},
         {"diameter", loop.diameter},
         {"perimeter", loop.perimeter},
         {"area", loop.area}});
  }
  return json.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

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
  out << ")\n"
      << countOf(holes.size(), "hole") << ", " << countOf(report.loops.size() - holes.size(), "rim")
      << "\n";
  if (!report.note.empty()) out << report.note << "\n";
  if (!holes.empty()) out << "\n  hole    diameter   perimeter        area   centre\n";
  for (std::size_t i = 0; i < std::min(holes.size(), kHolesInSummary); ++i)
    printHole(out, *holes[i]);
  if (holes.size() > kHolesInSummary)
    out << "  and " << holes.size() - kHolesInSummary << " smaller; a report lists them all\n";
  return out.str();
}

}  // namespace pcl::lodd::detail
