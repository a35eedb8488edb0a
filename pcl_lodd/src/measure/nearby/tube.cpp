#include "measure/nearby/tube.h"

#include <Eigen/Eigenvalues>

#include "core/statistics.h"
#include "geometry/plane.h"

namespace pcl::lodd::detail {
namespace {

// The wall's normal is estimated at this many places, which fix the axis to about a degree.
constexpr std::size_t kPlaces = 16;
// Their neighbourhoods' radius, in band radii. Chosen: a wider one biases a curved wall's normal.
constexpr double kNormalRadius = 0.6;
// The limit on the normals' mean squared component along the axis: a chosen 7 degrees.
constexpr double kMaxFlare = 0.015;
// The least second eigenvalue of their scatter matrix. Chosen: a round tube has 0.5.
constexpr double kMinSpread = 0.1;

}  // namespace

std::optional<Tube> tubeIn(const Band& band, const Positions& near) {
  std::vector<bool> on_wall(near.size());
  Eigen::Matrix3d normals = Eigen::Matrix3d::Zero();
  const std::size_t count = band.stations.size();
  for (std::size_t i = 0; i < count; i += strideFor(count, kPlaces)) {
    Moments moments;
    for (std::size_t at = 0; at < near.size(); ++at) {
      const Eigen::Vector3d offset =
          (near[at] - band.stations[i].position) / (kNormalRadius * band.radius);
      if (offset.squaredNorm() > 1) continue;
      moments.add(offset.cast<float>());
      on_wall[at] = true;
    }
    const Eigen::Vector3d normal = moments.plane().normal().cast<double>();
    normals += normal * normal.transpose();
  }
  const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver(normals / normals.trace());
  const Eigen::Vector3d& spreads = solver.eigenvalues();
  if (!(spreads[0] < kMaxFlare && spreads[1] > kMinSpread)) return std::nullopt;
  Tube tube{solver.eigenvectors().col(0), {}};
  for (std::size_t at = 0; at < near.size(); ++at) {
    if (on_wall[at]) tube.wall.push_back(near[at]);
  }
  return tube;
}

}  // namespace pcl::lodd::detail
