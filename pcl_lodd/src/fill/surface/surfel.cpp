#include "fill/surface/surfel.h"

#include <Eigen/Cholesky>

#include "core/statistics.h"
#include "geometry/plane.h"

namespace pcl::lodd::detail::patching {
namespace {

// Settles the terms that two scan lines leave open. Offsets are in radii, so it is slight.
constexpr double kSlightRidge = 1e-6;
// Twice what a plane needs, so that its residuals still show the noise.
constexpr std::size_t kMinGroundPoints = 6;

/// The least-squares polynomial z(x, y) of some points: a plane with 3 terms, a paraboloid with 6.
template <int kTerms>
struct Height {
  using Terms = Eigen::Matrix<double, kTerms, 1>;
  using Square = Eigen::Matrix<double, kTerms, kTerms>;

  explicit Height(const std::vector<Eigen::Vector3d>& points) {
    Square normal = kSlightRidge * Square::Identity();
    Terms moments = Terms::Zero();
    for (const Eigen::Vector3d& p : points) {
      const Terms terms = termsAt(p);
      normal.noalias() += terms * terms.transpose();
      moments += terms * p.z();
    }
    const Eigen::LLT<Square> solver(normal);
    weights = solver.solve(moments);
    for (const Eigen::Vector3d& p : points) noise += square(above(p));
    noise = std::sqrt(noise / std::max(1.0, static_cast<double>(points.size()) - kTerms));
    uncertainty = noise * std::sqrt(solver.solve(Terms::Unit(0))[0]);
  }

  static Terms termsAt(const Eigen::Vector3d& p) {
    return Eigen::Matrix<double, 6, 1>(1, p[0], p[1], p[0] * p[0], p[0] * p[1], p[1] * p[1])
        .head<kTerms>();
  }
  double above(const Eigen::Vector3d& p) const { return p.z() - weights.dot(termsAt(p)); }

  Terms weights;
  double noise = 0;
  /// Of the height at the origin.
  double uncertainty = 0;
};

/// Drops the upper points, such as those of plants, until the rest lie on a plane.
Height<3> keepGround(std::vector<Eigen::Vector3d>& points) {
  for (;;) {
    Height<3> plane(points);
    if (plane.noise <= kRoughestGround || points.size() <= kMinGroundPoints) return plane;
    const auto kept = std::max(kMinGroundPoints, points.size() * 3 / 4);
    std::stable_sort(points.begin(), points.end(),
                     [&](const auto& a, const auto& b) { return plane.above(a) < plane.above(b); });
    points.resize(kept);
  }
}

}  // namespace

Eigen::Vector3d Scene::position(PointId id) const {
  Eigen::Vector3d p = place(id);
  if (terrain == nullptr) return p;
  p.z() = std::numeric_limits<double>::infinity();
  tree.forEachRow(id, [&](std::uint32_t row) {
    p.z() = std::min(p.z(), terrain->world(row).z() * points.scale());
  });
  return p;
}

Surfel::Surfel(const Scene& scene, const std::vector<Neighbour>& near)
    : position(scene.position(near[0].id)), radius(std::sqrt(near.back().squared_distance)) {
  Moments moments;
  std::vector<Eigen::Vector3d> offsets;
  offsets.reserve(near.size());
  for (const Neighbour& n : near) {
    moments.add(((scene.place(n.id) - scene.place(near[0].id)) / radius).cast<float>());
    offsets.emplace_back((scene.position(n.id) - position) / radius);
  }
  const Plane plane = moments.plane();
  outward = -radius * plane.centre.cast<double>();
  roundness = plane.roundness();
  if (scene.terrain != nullptr) {
    normal = Eigen::Vector3d::UnitZ();
    noise = radius * keepGround(offsets).noise;
    uncertainty = noise / std::sqrt(offsets.size());
    for (const Eigen::Vector3d& p : offsets) position += radius / offsets.size() * p;
    return;
  }
  const Eigen::Matrix3d frame = plane.axes.rowwise().reverse().transpose().cast<double>();
  for (Eigen::Vector3d& p : offsets) p = frame * p;
  const Height<6> height(offsets);
  normal = frame.row(2);
  position += radius * height.weights[0] * normal;
  noise = radius * height.noise;
  uncertainty = radius * height.uncertainty;
}

}  // namespace pcl::lodd::detail::patching
