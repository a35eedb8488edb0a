#include "io/cloud/faces.h"

#include <Eigen/Geometry>
#include <cmath>

#include "core/statistics.h"
#include "search/point_tree.h"

namespace pcl::lodd::detail {
namespace {

constexpr std::size_t kSamples = 4096;
// A place is bare if its nearest vertex is further off than kBareReaches times the distance from
// that vertex to its kReachNeighbour-th neighbour. In a grid that takes a gap of about 5 spacings,
// which is the narrowest hole that detection sees.
constexpr std::size_t kReachNeighbour = 6;
constexpr float kBareReaches = 1.5;
// The bare share of the area from which no result can be trusted, and from which some holes cannot.
// The second is four samples, which an irregular but dense mesh does not reach by chance.
constexpr double kTooSparse = 0.1;
constexpr double kPartlySparse = 0.001;

/// The point that two numbers in [0, 1) stand for, evenly over a triangle.
Eigen::Vector3d placeOn(const Points& points, const Triangle& face, double u, double v) {
  const bool folded = u + v > 1;
  const Eigen::Vector3d first = points.world(face[0]);
  return first + (folded ? 1 - u : u) * (points.world(face[1]) - first) +
         (folded ? 1 - v : v) * (points.world(face[2]) - first);
}

double bareShare(const Points& points, const std::vector<Triangle>& faces) {
  std::vector<double> area_up_to;
  double total = 0;
  for (const Triangle& face : faces) {
    const Eigen::Vector3d first = points.world(face[0]);
    const double area = (points.world(face[1]) - first).cross(points.world(face[2]) - first).norm();
    area_up_to.push_back(total += std::isfinite(area) ? area : 0);
  }
  if (!std::isnormal(total)) return 0;
  const PointTree tree(points);
  if (tree.size() <= kReachNeighbour) return 0;
  std::vector<Neighbour> near;
  std::size_t bare = 0;
  for (std::size_t sample = 0; sample < kSamples; ++sample) {
    const double number = static_cast<double>(sample) + 0.5;
    const auto face =
        std::upper_bound(area_up_to.begin(), area_up_to.end() - 1, total * (number / kSamples));
    // The multiples of two irrational numbers spread evenly, and are the same in every run.
    const Eigen::Vector3d place =
        placeOn(points, faces[face - area_up_to.begin()], std::fmod(number * M_SQRT2, 1),
                std::fmod(number * M_PI, 1));
    if (!place.allFinite()) continue;
    const Neighbour closest = tree.closest(points.toLocal(place));
    tree.nearest(tree.position(closest.id), kReachNeighbour + 1, near);
    if (closest.squared_distance > square(kBareReaches) * near.back().squared_distance) ++bare;
  }
  return static_cast<double>(bare) / kSamples;
}

}  // namespace

void appendPolygon(const std::vector<std::uint32_t>& corners, std::vector<Triangle>& faces) {
  for (std::size_t i = 2; i < corners.size(); ++i)
    faces.push_back({corners[0], corners[i - 1], corners[i]});
}

void judgeSampling(const std::vector<Triangle>& faces, Cloud& cloud) {
  if (faces.empty()) return;
  Matrix<double> vertices(cloud.size, 3);
  for (int axis = 0; axis < 3; ++axis) {
    const Field* field = cloud.find(std::string{"xyz"[axis]});
    if (field == nullptr) return;
    for (int row = 0; row < vertices.rows(); ++row) vertices(row, axis) = field->value(row);
  }
  const double share = bareShare(Points(MatrixRef<double>(vertices)), faces);
  if (share >= kTooSparse) {
    cloud.too_sparse = "the mesh's vertices are too sparse to stand for its faces: " +
                       std::to_string(std::lround(100 * share)) +
                       "% of its area is far from any vertex; sample points on the faces first";
    cloud.warnings.push_back(cloud.too_sparse);
  } else if (share >= kPartlySparse) {
    cloud.warnings.emplace_back(
        "some of the mesh's faces are too large for its vertices to stand for them, so a hole "
        "there may be false");
  }
}

}  // namespace pcl::lodd::detail
