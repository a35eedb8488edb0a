#include "io/cloud/faces.h"

#include <Eigen/Geometry>
#include <cmath>

#include "core/parallel.h"
#include "core/statistics.h"
#include "search/point_tree.h"

namespace pcl::lodd::detail {
namespace {

constexpr std::size_t kSamples = 4096;
// A place is bare if its nearest vertex is further off than kBareRadii times that vertex's k-NN
// radius, for k = kBareK. Derived: in a grid that takes a gap of about 5 spacings, which is the
// narrowest hole that detection sees.
constexpr std::size_t kBareK = 6;
constexpr float kBareRadii = 1.5;
// The bare share of the area from which the vertices cannot stand for the faces.
constexpr double kTooSparse = 0.1;

using Corners = std::array<Eigen::Vector3d, 3>;

/// An area-preserving map from the unit square onto a triangle. `along` runs along its longest edge
/// and `across` at right angles to that, so that a lattice stays even on a sliver.
Eigen::Vector3d placeOn(Corners corners, double along, double across) {
  const auto length = [&](int i) { return (corners[(i + 1) % 3] - corners[i]).squaredNorm(); };
  const int longest = length(0) >= std::max(length(1), length(2)) ? 0
                      : length(1) >= length(2)                    ? 1
                                                                  : 2;
  std::rotate(corners.begin(), corners.begin() + longest, corners.end());
  const Eigen::Vector3d base = corners[1] - corners[0], side = corners[2] - corners[0];
  const double foot = std::clamp(side.dot(base) / base.squaredNorm(), 0.0, 1.0);
  // The inverse of a triangular distribution's CDF, as a share of the height at the foot.
  const bool rising = along < foot || foot == 1;
  const double height = std::sqrt(rising ? along / foot : (1 - along) / (1 - foot));
  const double x = rising ? height * foot : 1 - height * (1 - foot);
  return corners[0] + x * base + across * height * (side - foot * base);
}

/// A Fibonacci lattice over the faces, stratified by area. Empty if they have no area.
Matrix<double> placesOn(const Matrix<double>& vertices, const std::vector<Triangle>& faces,
                        std::size_t count) {
  const auto corners_of = [&](const Triangle& face) {
    return Corners{vertices.row(face[0]), vertices.row(face[1]), vertices.row(face[2])};
  };
  std::vector<double> area_before = {0};
  for (const Triangle& face : faces) {
    const auto [a, b, c] = corners_of(face);
    const double area = (b - a).cross(c - a).norm();
    area_before.push_back(area_before.back() + (std::isfinite(area) ? area : 0));
  }
  Matrix<double> places(std::isnormal(area_before.back()) ? count : 0, 3);
  const double golden = (std::sqrt(5.0) - 1) / 2;
  parallelEach(places.rows(), kLightGrain, [&](std::size_t i) {
    const double number = static_cast<double>(i) + 0.5;
    const double area = area_before.back() * (number / static_cast<double>(count));
    const auto start = std::upper_bound(area_before.begin(), area_before.end() - 1, area) - 1;
    places.row(i) =
        placeOn(corners_of(faces[start - area_before.begin()]),
                (area - start[0]) / (start[1] - start[0]), std::fmod(number * golden, 1));
  });
  return places;
}

/// Empty if the cloud lacks x, y or z.
Matrix<double> verticesOf(const Cloud& cloud) {
  Matrix<double> vertices(cloud.size, 3);
  for (int axis = 0; axis < 3; ++axis) {
    const Field* field = cloud.find(std::string{"xyz"[axis]});
    if (field == nullptr) return {};
    for (int row = 0; row < vertices.rows(); ++row) vertices(row, axis) = field->value(row);
  }
  return vertices;
}

double bareShare(const Matrix<double>& vertices, const std::vector<Triangle>& faces) {
  const Matrix<double> places = placesOn(vertices, faces, kSamples);
  const Points points{MatrixRef<double>(vertices)};
  const PointTree tree(points);
  if (places.rows() == 0 || tree.size() <= kBareK) return 0;
  std::vector<Neighbour> near;
  std::size_t bare = 0;
  for (const auto& place : places.rowwise()) {
    if (!place.allFinite()) continue;
    const Neighbour closest = tree.closest(points.toLocal(place.transpose()));
    tree.nearest(tree.position(closest.id), kBareK + 1, near);
    if (closest.squared_distance > square(kBareRadii) * near.back().squared_distance) ++bare;
  }
  return static_cast<double>(bare) / kSamples;
}

}  // namespace

void appendPolygon(const std::vector<std::uint32_t>& corners, std::vector<Triangle>& faces) {
  for (std::size_t i = 2; i < corners.size(); ++i)
    faces.push_back({corners[0], corners[i - 1], corners[i]});
}

void setFaces(std::vector<Triangle> faces, Cloud& cloud) {
  const Matrix<double> vertices = faces.empty() ? Matrix<double>() : verticesOf(cloud);
  if (vertices.rows() == 0) return;
  cloud.faces = std::move(faces);
  const double share = bareShare(vertices, cloud.faces);
  if (share < kTooSparse) return;
  cloud.too_sparse =
      "the mesh's vertices are too sparse to stand for its faces: " +
      std::to_string(std::lround(100 * share)) +
      "% of its area is far from any vertex; draw points from the faces with --sample";
  cloud.warnings.push_back(cloud.too_sparse);
}

Cloud sampleFaces(const Cloud& mesh, std::size_t count) {
  if (count > kMostPoints) throw FormatError("so many points cannot be drawn");
  const Matrix<double> places = placesOn(verticesOf(mesh), mesh.faces, count);
  if (places.rows() == 0) {
    throw FormatError(
        "--sample draws points from a mesh's faces, and this file has none with an area");
  }
  Cloud cloud = mesh.select({});
  cloud.size = count;
  cloud.fields.clear();
  cloud.axes = {"x", "y", "z"};
  for (int axis = 0; axis < 3; ++axis) {
    const bool is_float = mesh.find(cloud.axes[axis])->type == Type::f32;
    Field& field =
        cloud.fields.emplace_back(cloud.axes[axis], is_float ? Type::f32 : Type::f64, count);
    for (int row = 0; row < places.rows(); ++row) field.set(row, places(row, axis));
  }
  cloud.warnings = mesh.warnings;
  eraseIf(cloud.warnings, [&](const std::string& warning) { return warning == mesh.too_sparse; });
  return cloud;
}

}  // namespace pcl::lodd::detail
