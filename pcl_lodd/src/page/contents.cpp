#include "page/contents.h"

#include <boost/algorithm/string/replace.hpp>
#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>
#include <nlohmann/json.hpp>

#include "core/points.h"
#include "io/result/holes_table.h"
#include "io/result/shape_text.h"
#include "measure/drawn.h"
#include "picture/hole_view.h"
#include "picture/style.h"
#include "picture/wording.h"

namespace pcl::lodd::picture {
namespace {

using Json = nlohmann::json;

// A page stays under 15 MB, which mail servers take. Its scripts and its summary need one of them.
constexpr std::size_t kMostBytes = 13'500'000;
// Of those, the holes' rows and their shortest lines may take these, which hold ten thousand.
constexpr std::size_t kMostTableBytes = 8'500'000;
// A phone turns this many points smoothly.
constexpr std::size_t kMostPoints = 400'000;
// The rows and the shortest lines of so many rims take a megabyte and a half.
constexpr std::size_t kMostRims = 2000;
// The lines of the holes, and those of the rims, are shortened to about so many points in all.
constexpr double kHoleLinePoints = 80'000;
constexpr double kRimLinePoints = 30'000;
// An octagon, and its first point again.
constexpr std::size_t kShortestLine = 9;
// The floats that describe a loop, a point of its line and a shot, as web/data.js reads them.
constexpr std::size_t kLoopFloats = 4;
constexpr std::size_t kLinePointFloats = 3;
constexpr std::size_t kShotFloats = 22;

constexpr std::size_t encodedSize(std::size_t bytes) { return (4 * bytes + 2) / 3; }

constexpr std::size_t lineBytes(std::size_t points) {
  return encodedSize((points * kLinePointFloats + kLoopFloats) * sizeof(float));
}

template <typename T>
std::string base64(const std::vector<T>& values) {
  using Sixes = boost::archive::iterators::transform_width<const char*, 6, 8>;
  using Letters = boost::archive::iterators::base64_from_binary<Sixes>;
  const char* bytes = reinterpret_cast<const char*>(values.data());
  return {Letters(bytes), Letters(bytes + values.size() * sizeof(T))};
}

template <typename Vector>
void append(std::vector<float>& floats, const Vector& values) {
  floats.insert(floats.end(), values.begin(), values.end());
}

void appendShot(std::vector<float>& floats, const Shot& shot) {
  const auto& [pose, cut] = shot;
  Eigen::Matrix<double, kShotFloats, 1> values;
  values << pose.back, pose.focus, pose.distance, pose.spread, cut.origin, cut.axis, cut.radius,
      cut.step, cut.last_step, cut.squeeze, cut.first_step;
  append(floats, values);
}

template <typename Vector>
Json listOf(const Vector& values) {
  return std::vector<double>(values.begin(), values.end());
}

Json shaderOf(const Shader& shader) {
  return {{"vertex", shader.vertex}, {"fragment", shader.fragment}};
}

/// A loop's line in the table of holes. The page lists a rim with the same columns.
std::string csvRowOf(Loop loop, bool with_faces) {
  loop.kind = LoopKind::hole;
  const std::string table = detail::holesTable({loop}, with_faces);
  return table.substr(table.find('\n') + 1);
}

/// That line, and what it lacks.
Json rowOf(const Entry& entry, const detail::Report& report) {
  const Loop& loop = *entry.loop;
  return Json::array({csvRowOf(loop, report.has_faces), entry.category,
                      static_cast<int>(loop.kind == LoopKind::hole),
                      static_cast<int>(entry.isTinted()), sizeText(loop), detail::areaText(loop),
                      describeLoop(loop, unitOf(report.crs))});
}

void addLoops(Json& json, const detail::Report& report, const Listing& listing,
              const std::vector<Trace>& traces, const FirstView& first) {
  std::vector<float> shots, loops, lines;
  appendShot(shots, first.shot);
  json["rows"] = Json::array();
  for (std::size_t i = 0; i < traces.size(); ++i) {
    const Positions line = shortened(traces[i].line, listing.line_sizes[i]);
    for (const Eigen::Vector3f& point : line) append(lines, point);
    loops.push_back(static_cast<float>(line.size()));
    append(loops, traces[i].facing());
    appendShot(shots, holeView(traces[i], first));
    json["rows"].push_back(rowOf(listing.entries[i], report));
  }
  json["header"] = detail::holesTable({}, report.has_faces);
  json["shots"] = base64(shots);
  json["loops"] = base64(loops);
  json["lines"] = base64(lines);
}

void addLegend(Json& json, const Listing& listing) {
  json["legend"] = Json::object();
  for (const Entry& entry : listing.entries) {
    const LegendKey& key = keyOf(entry.category);
    json["legend"][std::to_string(static_cast<int>(entry.category))] = {
        {"name", key.name},
        {"meaning", key.meaning},
        {"colour", key.colour},
        {"isClear", entry.isClearHole()}};
  }
  json["creaseColour"] = colorOf(PointClass::crease);
}

/// Colours the discs, and adds the dots. Once there is no more room, a dot takes its disc's place.
/// The points of a loop get none, since a filter could not hide them with it.
void paint(Splats& splats, const PagePoints& points, std::size_t room) {
  for (std::size_t i = 0; i < splats.rows.size(); ++i) {
    if (!points.colours.empty()) splats.list[i].colour = points.colours[splats.rows[i]];
    if (!points.face_ids.empty()) splats.list[i].paintFace(points.face_ids[splats.rows[i]]);
    if (points.classes.empty()) continue;
    const PointClass kind = points.classes[splats.rows[i]];
    if (kind == PointClass::hole || kind == PointClass::rim) continue;
    if (const std::optional<Splat> dot = splats.list[i].dot(kind)) {
      (splats.list.size() < room ? splats.list.emplace_back() : splats.list[i]) = *dot;
    }
  }
}

void addStyle(Json& json, const PagePoints& points) {
  json["splatShader"] = shaderOf(splatShader());
  json["strokeShader"] = shaderOf(strokeShader());
  for (const Stroke& stroke : strokes()) {
    json["strokes"].push_back({{"part", stroke.part},
                               {"colour", stroke.colour ? Json(*stroke.colour) : Json()},
                               {"opacity", stroke.opacity},
                               {"width", stroke.width},
                               {"lift", stroke.lift},
                               {"through", stroke.through}});
  }
  json["insideBatches"] = kInsideBatches;
  json["marks"] = Json::object();
  for (const auto& [kind, name, meaning] : marks()) {
    if (std::count(points.classes.begin(), points.classes.end(), kind) == 0) continue;
    json["marks"][std::string(name) + ": " + meaning] = colorOf(kind);
  }
  json["hasColours"] = !points.colours.empty() && points.face_ids.empty();
}

}  // namespace

Listing::Listing(const detail::Report& report, const LoopPath& path_of) {
  std::size_t bytes = 0, of_table = 0;
  for (const Entry& entry : entriesOf(report.loops)) {
    const bool is_hole = entry.loop->kind == LoopKind::hole;
    all_holes += is_hole ? 1 : 0;
    if (is_hole ? of_table > kMostTableBytes : entries.size() - holes == kMostRims) continue;
    const std::size_t size =
        rowOf(entry, report).dump().size() + 1 + encodedSize(kShotFloats * sizeof(float));
    bytes += size;
    of_table += is_hole ? size + lineBytes(kShortestLine) : 0;
    holes += is_hole ? 1 : 0;
    entries.push_back(entry);
  }
  double of_holes = 0, of_rims = 0;
  for (const auto& [loop, category] : entries) {
    // In degrees, only the scene's frame tells whether the path or the shape is drawn.
    const std::vector<Eigen::Vector3d> path = path_of(*loop);
    line_sizes.push_back(std::max(path.size() + 1, detail::lineOf(*loop, path).size()));
    (loop->kind == LoopKind::hole ? of_holes : of_rims) += static_cast<double>(line_sizes.back());
  }
  for (std::size_t i = 0; i < entries.size(); ++i) {
    const double share = entries[i].loop->kind == LoopKind::hole ? kHoleLinePoints / of_holes
                                                                 : kRimLinePoints / of_rims;
    std::size_t& size = line_sizes[i];
    size = std::min(size, std::max(kShortestLine, static_cast<std::size_t>(share * size)));
    bytes += lineBytes(size);
  }
  // Creases get as much room as rims.
  const std::size_t creases = std::min(report.creases.size(), kMostRims);
  double of_creases = 0;
  for (std::size_t i = 0; i < creases; ++i) of_creases += report.creases[i].points.size() + 1.0;
  for (std::size_t i = 0; i < creases; ++i) {
    const std::size_t size = report.creases[i].points.size() + 1;
    const auto share = static_cast<std::size_t>(kRimLinePoints / of_creases * size);
    bytes += lineBytes(crease_sizes.emplace_back(std::min(size, std::max(kShortestLine, share))));
  }
  most_splats = (kMostBytes - std::min(bytes, kMostBytes)) / encodedSize(sizeof(Splat));
  most_points = std::min(kMostPoints, most_splats);
}

std::string contentsOf(const detail::Report& report, const LoopPath& path_of,
                       const Listing& listing, const PagePoints& points,
                       const Eigen::Vector3d& viewpoint) {
  const Frame frame(detail::asRows(points.positions), report.crs);
  std::vector<Loop> loops;
  loops.reserve(listing.entries.size());
  for (const Entry& entry : listing.entries) loops.push_back(*entry.loop);
  const std::vector<Trace> traces = tracesOf(loops, path_of, frame);
  Splats splats = splatsOf(frame.toScene(MatrixRef<double>(detail::asRows(points.positions))));
  const FirstView first = firstView(splats, traces, report.view, viewpoint, frame);
  keepOutOfGaps(splats.list, traces, first);
  paint(splats, points, listing.most_splats);

  const Unit unit = unitOf(report.crs);
  Json json = {
      {"holeCount", listing.all_holes},
      {"rimCount", report.loops.size() - listing.all_holes},
      {"thinnedTo",
       report.points - report.invalid_points > listing.most_points ? splats.rows.size() : 0},
      {"unit",
       {{"length", unit.length},
        {"area", unit.area},
        {"volume", unit.volume},
        {"label", unit.label()}}},
      {"extraDecimals", report.crs.extraDecimals()},
      {"scale", frame.scale()},
      {"zenith", listOf(first.zenith)},
      {"depthRamp", listOf(first.depth_ramp)},
      {"inside", first.shot.cut.inside ? listOf(*first.shot.cut.inside) : Json()},
      {"splats", base64(splats.list)}};
  addLoops(json, report, listing, traces, first);
  json["creases"] = Json::array();
  for (std::size_t i = 0; i < listing.crease_sizes.size(); ++i) {
    json["creases"].push_back(
        base64(shortened(lineOf(report.creases[i], frame), listing.crease_sizes[i])));
  }
  addLegend(json, listing);
  addStyle(json, points);
  // With no "<" in it, no text can end the element.
  return boost::replace_all_copy(json.dump(-1, ' ', false, Json::error_handler_t::replace), "<",
                                 "\\u003c");
}

}  // namespace pcl::lodd::picture
