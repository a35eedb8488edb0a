#include "view/ray_chart.h"

#include "core/parallel.h"
#include "view/rings.h"

namespace pcl::lodd::detail {
namespace {

/// An orthogonal map that turns and mirrors with the scan. Its axes are the Gram-Schmidt basis of
/// the sums of the rays, weighted by 1, by the log range and by its square. A change of units only
/// adds multiples of the earlier sums to the later ones, and so leaves the basis as it is.
Eigen::Matrix3f canonicalFrame(const PointTree& tree, const Eigen::Vector3f& eye) {
  std::vector<Eigen::Matrix3d> sums(pieceCount(tree.size(), kLightGrain));
  parallelFor(tree.size(), kLightGrain, [&](PointId begin, PointId end) {
    Eigen::Matrix3d sum = Eigen::Matrix3d::Zero();
    for (PointId id = begin; id < end; ++id) {
      const Eigen::Vector3f ray = tree.position(id) - eye;
      const float range = ray.norm(), log = std::log(range);
      if (std::isfinite(log))
        sum += ray.cast<double>() / range * Eigen::RowVector3d(1, log, log * log);
    }
    sums[begin / kLightGrain] = sum;
  });
  Eigen::Matrix3d all = Eigen::Matrix3d::Zero();
  for (const Eigen::Matrix3d& sum : sums) all += sum;
  const Eigen::Vector3d z = all.col(0).normalized(), y = z.cross(all.col(1)).normalized();
  Eigen::Matrix3d frame;
  frame << y.cross(z), y.dot(all.col(2)) < 0 ? -y : y, z;
  // A scan with an axis of symmetry has no such frame.
  if (!frame.isUnitary(1e-6)) frame.setIdentity();
  return frame.transpose().cast<float>();
}

}  // namespace

std::vector<Eigen::Vector3f> RayChart::project(Scan& scan) {
  const Eigen::Matrix3f frame = canonicalFrame(scan.tree(), cloud_.toLocal(viewpoint_));
  std::vector<Eigen::Vector3f> directions = directionsOf(cloud_, viewpoint_);
  parallelEach(directions.size(), kLightGrain,
               [&](std::size_t row) { directions[row] = frame * directions[row]; });
  if (const auto rings = Rings::of(scan.tree(), prefixOf(scan.sample()), directions)) {
    unrolled_ = true;
    parallelEach(directions.size(), kLightGrain,
                 [&](std::size_t row) { directions[row] = rings->unroll(directions[row]); });
  }
  return directions;
}

std::vector<Eigen::Vector3f> directionsOf(const Points& points, const Eigen::Vector3d& viewpoint) {
  std::vector<Eigen::Vector3f> directions(points.size());
  parallelEach(points.size(), kLightGrain, [&](std::size_t row) {
    const Eigen::Vector3d offset = (points.world(row) - viewpoint) * points.scale();
    directions[row] = (offset / offset.norm()).cast<float>();
  });
  return directions;
}

RayChart::RayChart(Scan& scan, const Progress& progress)
    : cloud_(scan.points()),
      viewpoint_(scan.sensor().viewpoint),
      directions_(project(scan)),
      chart_(
          cloud_, Points::ofLocal(asRows(directions_)),
          [&](std::uint32_t row) { return offsetOf(row).norm(); }, progress),
      sample_(prefixOf(sampleOf(chart_.points(), chart_.geometry().tree))) {}

}  // namespace pcl::lodd::detail
