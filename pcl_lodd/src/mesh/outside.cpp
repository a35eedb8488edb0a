#include "mesh/outside.h"

#include "geometry/polygon.h"

namespace pcl::lodd::detail {
namespace {

/// Sums over the triangles of a piece.
struct Facing {
  bool closed = true;
  std::size_t triangles = 0;
  double area = 0;
  Eigen::Vector3d area_vector = Eigen::Vector3d::Zero();
  /// A place on the piece. The first moment of the area and the volume are taken about it.
  Eigen::Vector3d origin = Eigen::Vector3d::Zero();
  Eigen::Vector3d moment = Eigen::Vector3d::Zero();
  double volume = 0;
  /// Each triangle has one vote, so that the large ones far from the sensor do not outweigh it.
  double to_sensor = 0;
  double with_normals = 0;

  /// Above 0 if the piece faces outside.
  double outward(const Viewpoint& viewpoint) const {
    // Chosen: a cue counts if this share of the piece is its majority. A body that was scanned all
    // round faces no sensor, and estimated normals may have random signs.
    constexpr double kClear = 0.3;
    // Volume over area^1.5 is 0.094 for a ball. Chosen: a cap of 20 degrees has this much.
    constexpr double kHollow = 0.001;
    if (closed) return volume;
    if (viewpoint.from_above) return area_vector.z();
    const double clear = kClear * static_cast<double>(triangles);
    if (viewpoint.by_rays || std::abs(to_sensor) > clear) return to_sensor;
    if (std::abs(with_normals) > clear) return with_normals;
    if (std::abs(area_vector.z()) > kClear * area) return area_vector.z();
    const double about_centroid = volume - area_vector.dot(moment) / (3 * area);
    if (std::abs(about_centroid) > kHollow * area * std::sqrt(area)) return about_centroid;
    // A wall has no upper side, and faces along y, or x.
    return area_vector.dot(Eigen::Vector3d(1e-4, 1e-2, 1));
  }
};

/// Whether each closed piece lies within an odd number of others, by a ray that goes up from it.
std::vector<bool> cavities(const Mesh& mesh, const Pieces& pieces, const std::vector<Facing>& all) {
  std::vector<std::pair<double, std::size_t>> by_x;
  for (std::size_t piece = 0; piece < all.size(); ++piece) {
    if (all[piece].closed) by_x.emplace_back(all[piece].origin.x(), piece);
  }
  std::vector<bool> odd(all.size());
  if (by_x.size() < 2) return odd;
  std::sort(by_x.begin(), by_x.end());
  for (const Triangle& triangle : mesh.triangles) {
    const std::size_t own = pieces.of_vertex[triangle[0]];
    if (!all[own].closed) continue;
    const Eigen::Vector3d &a = mesh.vertices[triangle[0]], &b = mesh.vertices[triangle[1]],
                          &c = mesh.vertices[triangle[2]];
    const auto [low, high] = std::minmax({a.x(), b.x(), c.x()});
    for (auto at = std::lower_bound(by_x.begin(), by_x.end(), std::pair(low, std::size_t{0}));
         at != by_x.end() && at->first <= high; ++at) {
      const Eigen::Vector3d& start = all[at->second].origin;
      const Eigen::Vector3d normal = areaVector(mesh, triangle);
      if (at->second != own && normal.dot(a - start) * normal.z() > 0 &&
          contains({a.head<2>(), b.head<2>(), c.head<2>()}, start.head<2>())) {
        odd[at->second].flip();
      }
    }
  }
  return odd;
}

}  // namespace

void faceOutside(Mesh& mesh, const Pieces& pieces,
                 const std::vector<std::vector<std::uint32_t>>& open_cycles,
                 const Viewpoint& viewpoint, const std::function<Eigen::Vector3d(int)>& normal_of) {
  std::vector<Facing> all(pieces.count);
  for (const auto& cycle : open_cycles) all[pieces.of_vertex[cycle[0]]].closed = false;
  const auto vote = [](double value) { return value > 0 ? 1 : value < 0 ? -1 : 0; };
  for (const Triangle& triangle : mesh.triangles) {
    Facing& piece = all[pieces.of_vertex[triangle[0]]];
    const Eigen::Vector3d normal = areaVector(mesh, triangle);
    const Eigen::Vector3d centre =
        (mesh.vertices[triangle[0]] + mesh.vertices[triangle[1]] + mesh.vertices[triangle[2]]) / 3;
    if (piece.triangles++ == 0) piece.origin = centre;
    const double area = normal.norm();
    piece.area += area;
    piece.area_vector += normal;
    piece.moment += area * (centre - piece.origin);
    piece.volume += normal.dot(centre - piece.origin) / 3;
    if (viewpoint.has_sensor) piece.to_sensor += vote(normal.dot(viewpoint.position - centre));
    if (normal_of) piece.with_normals += vote(normal.dot(normal_of(mesh.rows[triangle[0]])));
  }
  std::vector<bool> turned = cavities(mesh, pieces, all);
  for (std::size_t piece = 0; piece < all.size(); ++piece) {
    if (all[piece].outward(viewpoint) < 0) turned[piece].flip();
  }
  for (Triangle& triangle : mesh.triangles) {
    if (turned[pieces.of_vertex[triangle[0]]]) std::swap(triangle[1], triangle[2]);
  }
}

}  // namespace pcl::lodd::detail
