#include "picture/frame.h"

#include "core/parallel.h"
#include "core/statistics.h"
#include "tasks/access.h"

namespace pcl::lodd::picture {
namespace {

// The box of the scene leaves out this share of the points at each side, as strays.
constexpr double kWildShare = 0.01;
// Half of that box's diagonal, and a tenth more.
constexpr double kRadiusInDiagonals = 0.55;
// Points are drawn no farther out than this, so that their squares stay finite as floats.
constexpr double kFarthest = 1e6;

}  // namespace

Eigen::Vector3d positionIn(const MatrixRef<double>& points, Eigen::Index row) {
  return {points(row, 0), points(row, 1), points.cols() > 2 ? points(row, 2) : 0};
}

Frame::Frame(const MatrixRef<double>& points, const detail::Crs& crs)
    : work_(detail::WorkFrame::needed(crs)
                ? std::make_shared<detail::WorkFrame>(crs, detail::planSumOf(points))
                : std::make_shared<detail::WorkFrame>()) {
  std::vector<int> valid;
  for (int row = 0; row < points.rows(); ++row) {
    if (positionIn(points, row).allFinite()) valid.push_back(row);
  }
  if (valid.empty()) return;
  Eigen::Vector3d low, high;
  for (int axis = 0; axis < 3; ++axis) {
    const auto along = [&](std::size_t i) {
      return work_->toWork(positionIn(points, valid[i]))[axis];
    };
    low[axis] = detail::sampledQuantile(valid.size(), kSampleSize, kWildShare, along);
    high[axis] = detail::sampledQuantile(valid.size(), kSampleSize, 1 - kWildShare, along);
  }
  centre_ = low / 2 + high / 2;
  const double radius = kRadiusInDiagonals * (high - low).stableNorm();
  if (std::isnormal(radius)) scale_ = radius;
}

Eigen::Vector3d Frame::toScene(const Eigen::Vector3d& position) const {
  return ((work_->toWork(position) - centre_) / scale_).cwiseMin(kFarthest).cwiseMax(-kFarthest);
}

Positions Frame::toScene(const MatrixRef<double>& points) const {
  Positions positions(points.rows(), Eigen::Vector3f::Constant(NAN));
  detail::parallelEach(positions.size(), detail::kLightGrain, [&](std::size_t row) {
    const Eigen::Vector3d position = positionIn(points, static_cast<Eigen::Index>(row));
    if (position.allFinite()) positions[row] = toScene(position).cast<float>();
  });
  return positions;
}

Frame frameOf(const io::Cloud& cloud, const MatrixRef<double>& points) {
  return {points, detail::Access::read(cloud).crs};
}

}  // namespace pcl::lodd::picture
