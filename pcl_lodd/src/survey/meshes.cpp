#include "survey/meshes.h"

#include "io/mesh/open_edges.h"

namespace pcl::lodd::detail {

void saveBorder(const Journal& journal, std::size_t tile, const Matrix<double>& points,
                const std::vector<Triangle>& faces) {
  const MeshBorder border =
      faces.empty() ? MeshBorder() : borderOf(Points(MatrixRef<double>(points)), faces);
  journal.save(tile, "border", std::array{faces.size()}, border.edges, border.unmeshed);
}

void judgeByFaces(const Journal& journal, const std::vector<std::size_t>& first_rows,
                  const WorkFrame& frame, Traced& traced) {
  MeshBorder border;
  std::vector<bool> is_mesh;
  for (std::size_t tile = 0; tile + 1 < first_rows.size(); ++tile) {
    const Record record = journal.load(tile, "border");
    is_mesh.push_back(record.list<std::size_t>(0).at(0) > 0);
    for (OpenEdge edge : record.list<OpenEdge>(1)) {
      for (Vertex& end : edge.ends) end = {frame.toWork(end.position), first_rows[tile] + end.row};
      border.edges.push_back({edge.ends, frame.toWork(edge.opposite)});
    }
    for (const Eigen::Vector3d& point : record.list<Eigen::Vector3d>(2)) {
      border.unmeshed.push_back(frame.toWork(point));
    }
  }
  if (std::count(is_mesh.begin(), is_mesh.end(), true) == 0) return;
  for (const Contour& contour : traced.boundary.contours) {
    for (const Vertex& vertex : contour.vertices) {
      const auto next = std::upper_bound(first_rows.begin(), first_rows.end(), vertex.row);
      if (!is_mesh[next - first_rows.begin() - 1]) border.unmeshed.push_back(vertex.position);
    }
  }
  judgeByFaces(std::move(border), traced.edges.sampling.spacing, traced.boundary.contours);
}

}  // namespace pcl::lodd::detail
