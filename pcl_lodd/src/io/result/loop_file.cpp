#include "io/result/loop_file.h"

#include <pcl/lodd/color.h>

#include "io/crs/crs_comment.h"
#include "io/text/numbers.h"

namespace pcl::lodd::detail {
namespace {

std::string positionText(const Eigen::Vector3d& p) {
  return numberText(p.x()) + " " + numberText(p.y()) + " " + numberText(p.z());
}

std::string asObj(const Report& report, const LoopPath& path_of) {
  std::string text = "# Boundary loops from pcl_lodd\n" + crsComments(report.crs, "#");
  std::size_t first = 1;
  for (const Loop& loop : report.loops) {
    const std::vector<Eigen::Vector3d> path = path_of(loop);
    if (path.empty()) continue;
    text += (loop.kind == LoopKind::hole ? "o hole_" : "o rim_") + std::to_string(loop.id) + "\n";
    for (const Eigen::Vector3d& p : path) text += "v " + positionText(p) + "\n";
    text += "l";
    for (std::size_t i = 0; i < path.size(); ++i) text += " " + std::to_string(first + i);
    text += loop.closed ? " " + std::to_string(first) + "\n" : "\n";
    first += path.size();
  }
  return text;
}

std::string asPly(const Report& report, const LoopPath& path_of) {
  std::string vertices, edges;
  std::size_t first = 0;
  std::size_t edge_count = 0;
  for (const Loop& loop : report.loops) {
    std::string colour;
    for (const int level : colorOf(loop.kind)) {
      colour += " " + std::to_string(level);
    }
    const std::vector<Eigen::Vector3d> path = path_of(loop);
    const std::size_t size = path.size();
    for (const Eigen::Vector3d& p : path) vertices += positionText(p) + colour + "\n";
    for (std::size_t i = 0; i < (loop.closed ? size : size - 1); ++i, ++edge_count) {
      edges += std::to_string(first + i) + " " + std::to_string(first + (i + 1) % size) + "\n";
    }
    first += size;
  }
  return "ply\nformat ascii 1.0\n" + crsComments(report.crs, "comment") + "element vertex " +
         std::to_string(first) +
         "\nproperty double x\nproperty double y\nproperty double z\nproperty uchar red\n"
         "property uchar green\nproperty uchar blue\nelement edge " +
         std::to_string(edge_count) + "\nproperty int vertex1\nproperty int vertex2\nend_header\n" +
         vertices + edges;
}

}  // namespace

void writePolylines(const Report& report, const LoopPath& path_of, OutputFile& file) {
  file.write(file.extension() == ".ply" ? asPly(report, path_of) : asObj(report, path_of));
}

}  // namespace pcl::lodd::detail
