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

Json toJson(const std::vector<Eigen::Vector3d>& polyline) {
  Json points = Json::array();
  for (const Eigen::Vector3d& point : polyline) points.push_back(toJson(point));
  return points;
}

void addFaces(const Report& report, Json& json) {
  for (const char* key : {"faces", "creases"}) json[key] = Json::array();
  for (const Face& face : report.faces) {
    Json entry = {
        {"id", face.id},     {"type", nameOf(face.type)}, {"points", face.indices.size()},
        {"area", face.area}, {"rms", face.rms},           {"center", toJson(face.center)}};
    if (face.normal) entry["normal"] = toJson(*face.normal);
    if (face.axis) entry["axis"] = toJson(*face.axis);
    if (face.radius) entry["radius"] = *face.radius;
    if (face.angle) entry["angle"] = *face.angle;
    if (!face.outline.empty()) entry["outline"] = toJson(face.outline);
    json["faces"].push_back(std::move(entry));
  }
  for (const Crease& crease : report.creases) {
    json["creases"].push_back({{"id", crease.id},
                               {"faces", crease.faces},
                               {"angle", crease.angle},
                               {"convex", crease.convex},
                               {"closed", crease.closed},
                               {"length", crease.length},
                               {"points", toJson(crease.points)}});
  }
}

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
  return {{"type", nameOf(shape.type)},       {"center", toJson(shape.center)},
          {"axis", toJson(shape.axis)},       {"normal", toJson(shape.normal)},
          {"length", shape.length},           {"width", shape.width},
          {"uncertainty", shape.uncertainty}, {"area", shape.area},
          {"perimeter", shape.perimeter}};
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
      loops(result.loops),
      has_faces(!result.faces.empty()),
      faces(result.faces),
      creases(result.creases) {}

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
         {"cause", nameOf(loop.cause)},
         {"depth_step", loop.depth_step}});
    Json& entry = json["loops"].back();
    if (loop.closed) entry["shape"] = toJson(loop.shape);
    if (!loop.outline.empty()) entry["outline"] = toJson(loop.outline);
    if (report.has_faces) entry["face"] = loop.face;
    if (loop.relief) entry["relief"] = nameOf(*loop.relief);
    if (loop.depth) entry["depth"] = *loop.depth;
    if (loop.volume) entry["volume"] = *loop.volume;
  }
  if (report.has_faces) addFaces(report, json);
  return json;
}

std::string textOf(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

Json jsonOf(const Report& report, const Filling& filling) {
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
  return json;
}

}  // namespace

std::string toJson(const Report& report) { return textOf(jsonOf(report)); }

std::string toJson(const Report& report, const Filling& filling) {
  return textOf(jsonOf(report, filling));
}

std::string toJson(const Report& report, const Filling* filling, const Mesh& mesh) {
  Json json = filling != nullptr ? jsonOf(report, *filling) : jsonOf(report);
  json["mesh"] = {{"vertices", mesh.vertices.size()},
                  {"triangles", mesh.triangles.size()},
                  {"area", mesh.area},
                  {"pieces", mesh.pieces},
                  {"open_loops", mesh.open_loops}};
  if (mesh.volume) json["mesh"]["volume"] = *mesh.volume;
  return textOf(json);
}

}  // namespace pcl::lodd::detail
