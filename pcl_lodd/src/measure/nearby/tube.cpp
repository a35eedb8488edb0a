#include "measure/nearby/tube.h"

#include <Eigen/Eigenvalues>

#include "core/statistics.h"
#include "geometry/plane.h"

namespace pcl::lodd::detail {
namespace {

// The places around the loop where the wall's normal is taken. They fix the axis to about a degree.
constexpr std::size_t kPlaces = 16;
// The share of the band's radius around each. The normal of a wider patch of a curved wall leans.
constexpr double kPatch = 0.6;
// The mean squared sine by which those normals may lean along the axis, which is 7 degrees.
constexpr double kMostFlare = 0.015;
// Around a tube, the normals spread over both directions across the axis, by a half each.
constexpr double kLeastSpread = 0.1;

}  // namespace

std::optional<Tube> tubeIn(const Band& band, const Positions& near) {
  std::vector<bool> on_wall(near.size());
  Eigen::Matrix3d normals = Eigen::Matrix3d::Zero();
  const std::size_t count = band.stations.size();
  for (std::size_t i = 0; i < count; i += strideFor(count, kPlaces)) {
    Moments moments;
    for (std::size_t at = 0; at < near.size(); ++at) {
      const Eigen::Vector3d offset =
          (near[at] - band.stations[i].position) / (kPatch * band.radius);
      if (offset.squaredNorm() > 1) continue;
      moments.add(offset.cast<float>());
      on_wall[at] = true;
    }
    const Eigen::Vector3d normal = moments.plane().normal().cast<double>();
    normals += normal * normal.transpose();
  }
  const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver(normals / normals.trace());
  const Eigen::Vector3d& spreads = solver.eigenvalues();
  if (!(spreads[0] < kMostFlare && spreads[1] > kLeastSpread)) return std::nullopt;
  Tube tube{solver.eigenvectors().col(0), {}};
  for (std::size_t at = 0; at < near.size(); ++at) {
    if (on_wall[at]) tube.wall.push_back(near[at]);
  }
  return tube;
}

}  // namespace pcl::lodd::detail
