#include "io/result/loop_file.h"

#include "io/result/palette.h"
#include "io/text/numbers.h"

namespace pcl::lodd::detail {
namespace {

std::string positionText(const Cloud& cloud, int row) {
  const Eigen::Vector3d p = cloud.position(row);
  return numberText(p.x()) + " " + numberText(p.y()) + " " + numberText(p.z());
}

std::string asObj(const std::vector<Loop>& loops, const Cloud& cloud) {
  std::string text = "# Boundary loops from pcl_lodd\n";
  std::size_t first = 1;
  for (const Loop& loop : loops) {
    text += (loop.kind == LoopKind::hole ? "o hole_" : "o rim_") + std::to_string(loop.id) + "\n";
    for (const int row : loop.indices) text += "v " + positionText(cloud, row) + "\n";
    text += "l";
    for (std::size_t i = 0; i < loop.indices.size(); ++i) text += " " + std::to_string(first + i);
    text += loop.closed ? " " + std::to_string(first) + "\n" : "\n";
    first += loop.indices.size();
  }
  return text;
}

std::string asPly(const std::vector<Loop>& loops, const Cloud& cloud) {
  std::string vertices, edges;
  std::size_t first = 0;
  std::size_t edge_count = 0;
  for (const Loop& loop : loops) {
    std::string colour;
    for (const int level : loopColour(loop.kind)) {
      colour += " " + std::to_string(level);
    }
    const std::size_t size = loop.indices.size();
    for (const int row : loop.indices) vertices += positionText(cloud, row) + colour + "\n";
    for (std::size_t i = 0; i < (loop.closed ? size : size - 1); ++i, ++edge_count) {
      edges += std::to_string(first + i) + " " + std::to_string(first + (i + 1) % size) + "\n";
    }
    first += size;
  }
  return "ply\nformat ascii 1.0\nelement vertex " + std::to_string(first) +
         "\nproperty double x\nproperty double y\nproperty double z\nproperty uchar red\n"
         "property uchar green\nproperty uchar blue\nelement edge " +
         std::to_string(edge_count) + "\nproperty int vertex1\nproperty int vertex2\nend_header\n" +
         vertices + edges;
}

}  // namespace

void writeLoops(const std::vector<Loop>& loops, const Cloud& cloud, OutputFile& file) {
  file.write(file.extension() == ".ply" ? asPly(loops, cloud) : asObj(loops, cloud));
}

}  // namespace pcl::lodd::detail
