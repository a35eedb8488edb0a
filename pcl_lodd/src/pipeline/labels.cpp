#include "pipeline/labels.h"

#include "boundary/measure.h"

namespace pcl::lodd::detail {

std::string finish(Boundary& boundary, const Options& options, const Eigen::Vector3d& viewpoint) {
  const bool had_loops = !boundary.outlines.empty();
  arrange(boundary, options, viewpoint);
  if (!boundary.outlines.empty()) return {};
  if (had_loops) return "No hole lies within the diameter limits.";
  if (!boundary.loose.empty()) {
    return "The boundary points form no loop: the surface is too thin or too sparse there.";
  }
  return "The surface is closed: it has no boundary wider than the gaps in its sampling.";
}

void labelStrays(const std::vector<std::uint32_t>& strays, const SiteTree* tree, Result& result) {
  const auto set = [&](std::size_t row) { result.classes[row] = PointClass::stray; };
  for (const std::uint32_t stray : strays) {
    if (tree != nullptr) {
      tree->forEachRow(stray, set);
    } else {
      set(stray);
    }
  }
}

void label(const Boundary& boundary, const SiteTree* tree, Result& result) {
  forEachLabel(boundary, [&](const Vertex& vertex, PointClass kind, int loop) {
    const auto set = [&](std::size_t row) {
      result.classes[row] = kind;
      result.loop_ids[row] = loop;
    };
    if (tree != nullptr) {
      tree->forEachRow(vertex.site, set);
    } else {
      set(vertex.row);
    }
  });
  for (const Outline& outline : boundary.outlines) {
    Loop& loop = result.loops.emplace_back(outline.loop);
    for (const Vertex& vertex : outline.vertices) {
      loop.indices.push_back(static_cast<int>(vertex.row));
    }
  }
}

}  // namespace pcl::lodd::detail
