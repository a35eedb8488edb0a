#include "io/result/report.h"

#include <pcl/lodd/option_text.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "io/result/totals.h"

namespace pcl::lodd::detail {
namespace {

using Json = nlohmann::ordered_json;
constexpr int kReportFormat = 1;

Json toJson(const Eigen::Vector3d& v) { return {v.x(), v.y(), v.z()}; }

void addMap(const Report& report, Json& json) {
  if (!report.crs.wkt.empty()) json["crs"] = report.crs.wkt;
  if (!report.crs.unitName().empty()) json["unit"] = report.crs.unitName();
  if (!report.coverage) return;
  const CoverageTotals totals(report);
  json["covered_area"] = totals.covered_area;
  json["void_area"] = totals.void_area;
  json["density"] = totals.density;
  if (report.coverage->pulse_spacing == 0) return;
  json["pulse_spacing"] = report.coverage->pulse_spacing;
  json["edge_void_area"] = totals.edge_void_area;
}

Json toJson(const Shape& shape) {
  return {{"type", nameOf(shape.type)},      {"center", toJson(shape.center)},
          {"axis", toJson(shape.axis)},      {"normal", toJson(shape.normal)},
          {"length", shape.length},          {"width", shape.width},
          {"uncertainty", shape.uncertainty}};
}

}  // namespace

Report::Report(const Result& result, Method used)
    : points(result.classes.size()),
      boundary_points(std::count_if(result.classes.begin(), result.classes.end(), isBoundary)),
      stray_points(std::count(result.classes.begin(), result.classes.end(), PointClass::stray)),
      invalid_points(std::count(result.classes.begin(), result.classes.end(), PointClass::invalid)),
      method(used == Method::automatic && result.ratio > 0 ? Method::alodd : used),
      ratio(result.ratio),
      view(result.view),
      spacing(result.spacing),
      smallest_hole(result.smallest_hole),
      unchecked(result.unchecked),
      diagnostics(result.diagnostics),
      note(result.note),
      loops(result.loops) {}

Result Report::withoutPoints() const {
  return {{}, {}, {}, loops, ratio, note, view, spacing, smallest_hole, unchecked, diagnostics};
}

namespace {

Json jsonOf(const Report& report) {
  Json json = {{"format", kReportFormat},
               {"points", report.points},
               {"boundary_points", report.boundary_points},
               {"method", nameOf(report.method)}};
  if (report.ratio > 0) json["ratio"] = report.ratio;
  if (report.view != View::automatic) json["view"] = nameOf(report.view);
  if (report.spacing > 0) json["spacing"] = report.spacing;
  if (report.smallest_hole > 0) json["smallest_hole"] = report.smallest_hole;
  if (report.method == Method::automatic) json["unchecked"] = report.unchecked;
  if (!report.note.empty()) json["note"] = report.note;
  addMap(report, json);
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
         {"area", loop.area},
         {"missing", std::llround(loop.missing)},
         {"cause", nameOf(loop.cause)}});
    if (loop.closed) json["loops"].back()["shape"] = toJson(loop.shape);
  }
  return json;
}

std::string textOf(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace

std::string toJson(const Report& report) { return textOf(jsonOf(report)); }

std::string toJson(const Report& report, const Filling& filling) {
  Json json = jsonOf(report);
  json["patches"] = json["skipped"] = Json::array();
  std::size_t row = report.points;
  for (const HolePatch& patch : filling.patches) {
    json["patches"].push_back({{"loop", patch.loop_id},
                               {"kind", nameOf(patch.kind)},
                               {"first_row", row},
                               {"points", patch.points.size()},
                               {"error", patch.error}});
    row += patch.points.size();
  }
  for (const SkippedHole& hole : filling.skipped) {
    json["skipped"].push_back({{"loop", hole.loop_id}, {"reason", hole.reason}});
  }
  return textOf(json);
}

}  // namespace pcl::lodd::detail
