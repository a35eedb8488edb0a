// Prints what each stage makes of a cloud in the surface view, as JSON, for docs/figure.py. Places
// are x and y alone.

#include <iostream>
#include <nlohmann/json.hpp>

#include "boundary/trace.h"
#include "io/cloud_file.h"
#include "triangulate/triangulation.h"
#include "view/chart_mesh.h"

namespace pcl::lodd::detail {
namespace {

nlohmann::json stagesOf(const Points& points) {
  const PointTree tree(points);
  const LocalGeometry surface(tree);
  const Chart chart(points, surface);
  const Resampled resampled(surface, chart.space());
  CellStore cells(resampled, MeshRules{1}.widest_gap);
  Triangulation mesh(cells);
  nlohmann::json stages;
  Star star;
  for (Node node = 0; node < resampled.nodes().tree.size(); ++node) {
    const Eigen::Vector3d place =
        points.toWorld(resampled.nodes().tree.position(node).cast<double>());
    stages["nodes"].push_back({place.x(), place.y()});
    mesh.starOf(node, star);
    for (const auto& [a, b] : star.triangles) {
      if (node < std::min(a.to, b.to)) stages["triangles"].push_back({node, a.to, b.to});
    }
  }
  const Edges edges = meshEdges(chart, resampled, {1}, points.size(), nullptr);
  for (const Cycle& cycle : traceCycles(edges.corners)) {
    nlohmann::json& places = stages["cycles"].emplace_back();
    for (const Pass& pass : cycle)
      places.push_back({pass.corner->place.x(), pass.corner->place.y()});
  }
  return stages;
}

}  // namespace
}  // namespace pcl::lodd::detail

int main(int argc, char** argv) try {
  namespace detail = pcl::lodd::detail;
  if (argc != 2) throw std::invalid_argument("usage: pcl_lodd_show_stages CLOUD");
  const pcl::lodd::Matrix<double> rows = detail::readCloud(argv[1]).doubleCoordinates();
  std::cout << detail::stagesOf(detail::Points{pcl::lodd::MatrixRef<double>(rows)}) << "\n";
} catch (const std::exception& error) {
  std::cerr << error.what() << "\n";
  return 1;
}
