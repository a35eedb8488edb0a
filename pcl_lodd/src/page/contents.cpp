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
// The shortest lines of so many rims take half a megabyte.
constexpr std::size_t kMostRims = 2000;
// The lines of the holes, and those of the rims, are shortened to about so many points in all.
constexpr double kHoleLinePoints = 80'000;
constexpr double kRimLinePoints = 30'000;
// An octagon, and its first point again.
constexpr std::size_t kShortestLine = 9;
// The floats that describe a loop, a point of its line and a shot, as web/data.js reads them.
constexpr std::size_t kLoopFloats = 4;
constexpr std::size_t kLinePointFloats = 5;
constexpr std::size_t kShotFloats = 21;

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
      cut.step, cut.last_step, cut.squeeze;
  append(floats, values);
}

template <typename Vector>
Json listOf(const Vector& values) {
  return std::vector<double>(values.begin(), values.end());
}

Json shaderOf(const Shader& shader) {
  return {{"vertex", shader.vertex}, {"fragment", shader.fragment}};
}

/// What the table's CSV lacks: the size and its uncertainty, to the digits that they deserve.
Json sizesOf(const Loop& hole) {
  return Json::array(
      {sizeText(hole), hole.closed ? detail::measureText(hole.shape.uncertainty, hole) : ""});
}

void addLoops(Json& json, const Listing& listing, const std::vector<Trace>& traces,
              const FirstView& first) {
  std::vector<float> shots, loops, lines;
  appendShot(shots, first.shot);
  json["sizes"] = Json::array();
  for (std::size_t i = 0; i < traces.size(); ++i) {
    const Positions line = shortened(traces[i].line, listing.line_sizes[i]);
    const std::vector<Eigen::Vector2f> flat = flatLine(line, traces[i], first);
    for (std::size_t j = 0; j < line.size(); ++j) {
      append(lines, line[j]);
      append(lines, flat[j]);
    }
    loops.push_back(static_cast<float>(line.size()));
    append(loops, traces[i].normal);
    if (i >= listing.holes) continue;
    appendShot(shots, holeView(traces[i], first));
    json["sizes"].push_back(sizesOf(listing.loops[i]));
  }
  json["csv"] = detail::holesTable(listing.loops);
  json["shots"] = base64(shots);
  json["loops"] = base64(loops);
  json["lines"] = base64(lines);
}

/// Colours the discs, and adds the dots. Once there is no more room, a dot takes its disc's place.
void paint(Splats& splats, const PagePoints& points, std::size_t room) {
  for (std::size_t i = 0; i < splats.rows.size(); ++i) {
    if (!points.colours.empty()) splats.list[i].colour = points.colours[splats.rows[i]];
    if (points.classes.empty()) continue;
    if (const std::optional<Splat> dot = splats.list[i].dot(points.classes[splats.rows[i]])) {
      (splats.list.size() < room ? splats.list.emplace_back() : splats.list[i]) = *dot;
    }
  }
}

void addStyle(Json& json, const PagePoints& points) {
  json["splatShader"] = shaderOf(splatShader());
  json["strokeShader"] = shaderOf(strokeShader());
  for (const Stroke& stroke : strokes()) {
    json["strokes"].push_back({{"part", stroke.part},
                               {"colour", stroke.colour},
                               {"opacity", stroke.opacity},
                               {"width", stroke.width},
                               {"lift", stroke.lift},
                               {"through", stroke.through}});
  }
  json["marks"] = Json::object();
  for (const auto& [kind, name] : {std::pair(PointClass::boundary, "boundary point on no loop"),
                                   std::pair(PointClass::stray, "stray point"),
                                   std::pair(PointClass::unchecked, "unchecked point")}) {
    if (std::count(points.classes.begin(), points.classes.end(), kind) == 0) continue;
    json["marks"][name] = markColour(kind);
  }
  json["hasColours"] = !points.colours.empty();
}

}  // namespace

Listing::Listing(const detail::Report& report, const LoopPath& path_of) {
  const std::size_t header = detail::holesTable({}).size();
  std::size_t bytes = 0;
  for (const Loop& loop : report.loops) {
    if (loop.kind != LoopKind::hole) continue;
    ++all_holes;
    if (bytes + loops.size() * lineBytes(kShortestLine) > kMostTableBytes) continue;
    // JSON adds a byte to the row's line break, and a comma to the sizes.
    bytes += detail::holesTable({loop}).size() - header + sizesOf(loop).dump().size() + 2 +
             encodedSize(kShotFloats * sizeof(float));
    loops.push_back(loop);
  }
  holes = loops.size();
  for (const Loop& loop : report.loops) {
    if (loop.kind == LoopKind::rim && loops.size() < holes + kMostRims) loops.push_back(loop);
  }
  double of_holes = 0, of_rims = 0;
  for (const Loop& loop : loops) {
    // In degrees, only the scene's frame tells whether the path or the shape is drawn.
    const std::vector<Eigen::Vector3d> path = path_of(loop);
    line_sizes.push_back(std::max(path.size() + 1, detail::lineOf(loop, path).size()));
    (loop.kind == LoopKind::hole ? of_holes : of_rims) += static_cast<double>(line_sizes.back());
  }
  for (std::size_t i = 0; i < loops.size(); ++i) {
    const double share = i < holes ? kHoleLinePoints / of_holes : kRimLinePoints / of_rims;
    std::size_t& size = line_sizes[i];
    size = std::min(size, std::max(kShortestLine, static_cast<std::size_t>(share * size)));
    bytes += lineBytes(size);
  }
  most_splats = (kMostBytes - std::min(bytes, kMostBytes)) / encodedSize(sizeof(Splat));
  most_points = std::min(kMostPoints, most_splats);
}

std::string contentsOf(const detail::Report& report, const LoopPath& path_of,
                       const Listing& listing, const PagePoints& points,
                       const Eigen::Vector3d& viewpoint) {
  const Frame frame(detail::asRows(points.positions), report.crs);
  const std::vector<Trace> traces = tracesOf(listing.loops, path_of, frame);
  Splats splats = splatsOf(frame.toScene(MatrixRef<double>(detail::asRows(points.positions))));
  const FirstView first = firstView(splats, traces, report.view, viewpoint, frame);
  keepOutOfGaps(splats.list, traces, first);
  paint(splats, points, listing.most_splats);

  Json json = {
      {"holes", listing.all_holes},
      {"thinnedTo",
       report.points - report.invalid_points > listing.most_points ? splats.rows.size() : 0},
      {"unit", unitLabel(report.crs)},
      {"extraDecimals", report.crs.extraDecimals()},
      {"scale", frame.scale()},
      {"zenith", listOf(first.zenith)},
      {"depthRamp", listOf(first.depth_ramp)},
      {"inside", first.shot.cut.inside ? listOf(*first.shot.cut.inside) : Json()},
      {"splats", base64(splats.list)}};
  addLoops(json, listing, traces, first);
  addStyle(json, points);
  // With no "<" in it, no text can end the element.
  return boost::replace_all_copy(json.dump(-1, ' ', false, Json::error_handler_t::replace), "<",
                                 "\\u003c");
}

}  // namespace pcl::lodd::picture
