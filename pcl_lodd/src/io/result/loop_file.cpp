#include "io/result/loop_file.h"

#include <pcl/lodd/color.h>

#include "core/statistics.h"
#include "io/crs/crs_comment.h"
#include "io/text/numbers.h"

namespace pcl::lodd::detail {
namespace {

std::string positionText(const Eigen::Vector3d& p, char between = ' ') {
  return numberText(p.x()) + between + numberText(p.y()) + between + numberText(p.z());
}

struct Polyline {
  int id;
  PointClass kind;
  bool closed;
  std::vector<Eigen::Vector3d> points;
  std::vector<Eigen::Vector3d> outline;

  std::string kindName() const {
    return kind == PointClass::hole ? "hole" : kind == PointClass::rim ? "rim" : "crease";
  }
};

std::vector<Polyline> polylinesOf(const Report& report, const LoopPath& path_of) {
  std::vector<Polyline> lines;
  lines.reserve(report.loops.size() + report.creases.size());
  for (const Loop& loop : report.loops) {
    lines.push_back({loop.id, loop.kind == LoopKind::hole ? PointClass::hole : PointClass::rim,
                     loop.closed, path_of(loop), loop.outline});
  }
  for (const Crease& crease : report.creases) {
    lines.push_back({crease.id, PointClass::crease, crease.closed, crease.points, {}});
  }
  eraseIf(lines, [](const Polyline& line) { return line.points.empty(); });
  return lines;
}

std::string asCsv(const std::vector<Polyline>& lines) {
  std::string text = "id,kind,closed,line,vertex,x,y,z\n";
  for (const Polyline& line : lines) {
    const auto add = [&](const char* name, const std::vector<Eigen::Vector3d>& points) {
      const std::string start = std::to_string(line.id) + "," + line.kindName() +
                                (line.closed ? ",1," : ",0,") + name + ",";
      for (std::size_t i = 0; i < points.size(); ++i) {
        text += start + std::to_string(i) + "," + positionText(points[i], ',') + "\n";
      }
    };
    add("outline", line.outline);
    add("points", line.points);
  }
  return text;
}

std::string asObj(const std::vector<Polyline>& lines, const Crs& crs) {
  std::string text = "# Boundary loops from pcl_lodd\n" + crsComments(crs, "#");
  std::size_t first = 1;
  for (const Polyline& line : lines) {
    const std::vector<Eigen::Vector3d>& points = line.points;
    text += "o " + line.kindName() + "_" + std::to_string(line.id) + "\n";
    for (const Eigen::Vector3d& p : points) text += "v " + positionText(p) + "\n";
    text += "l";
    for (std::size_t i = 0; i < points.size(); ++i) text += " " + std::to_string(first + i);
    text += line.closed ? " " + std::to_string(first) + "\n" : "\n";
    first += points.size();
  }
  return text;
}

std::string asPly(const std::vector<Polyline>& lines, const Crs& crs) {
  std::string vertices, edges;
  std::size_t first = 0;
  std::size_t edge_count = 0;
  for (const auto& [id, kind, closed, points, outline] : lines) {
    std::string colour;
    for (const int level : colorOf(kind)) colour += " " + std::to_string(level);
    const std::size_t size = points.size();
    for (const Eigen::Vector3d& p : points) vertices += positionText(p) + colour + "\n";
    for (std::size_t i = 0; i < (closed ? size : size - 1); ++i, ++edge_count) {
      edges += std::to_string(first + i) + " " + std::to_string(first + (i + 1) % size) + "\n";
    }
    first += size;
  }
  return "ply\nformat ascii 1.0\n" + crsComments(crs, "comment") + "element vertex " +
         std::to_string(first) +
         "\nproperty double x\nproperty double y\nproperty double z\nproperty uchar red\n"
         "property uchar green\nproperty uchar blue\nelement edge " +
         std::to_string(edge_count) + "\nproperty int vertex1\nproperty int vertex2\nend_header\n" +
         vertices + edges;
}

}  // namespace

void writePolylines(const Report& report, const LoopPath& path_of, OutputFile& file) {
  const std::vector<Polyline> lines = polylinesOf(report, path_of);
  if (file.extension() == ".csv") return file.write(asCsv(lines));
  file.write(file.extension() == ".ply" ? asPly(lines, report.crs) : asObj(lines, report.crs));
}

}  // namespace pcl::lodd::detail
