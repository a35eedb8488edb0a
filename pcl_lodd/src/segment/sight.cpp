#include "segment/sight.h"

#include "core/statistics.h"

namespace pcl::lodd::detail::faces {
namespace {

// The sine of 2 degrees. Chosen below the angle at which a car's lidar meets the road at 30 m.
constexpr float kEdgeOn = 0.035F;
// Depths are rounded if a sample of this size repeats each so many times on average. Chosen.
constexpr std::size_t kDepthSample = 20000, kLeastRepeats = 8;
// Terraces come as a staircase of nearly equal steps, and a real ledge comes alone. A level's step
// is the median of this many on each side, if most of them are within this share of it. Chosen.
constexpr std::size_t kStepsAround = 4;
constexpr float kUnevenness = 0.35F;

/// The values of one coordinate in rising order, if they are rounded; or else none.
std::vector<float> levelsOf(const PointTree& points, std::size_t axis) {
  std::vector<float> values;
  for (std::size_t id = 0; id < points.size(); id += strideFor(points.size(), kDepthSample)) {
    values.push_back(points.coordinates(axis)[id]);
  }
  const std::size_t sampled = values.size();
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
  if (kLeastRepeats * values.size() > sampled || values.size() <= 2 * kStepsAround) values.clear();
  return values;
}

/// The step of the cubic lattice on which the points lie, or 0.
float voxelOf(const PointTree& points) {
  // In steps. Chosen far above the rounding of floats.
  constexpr float kOffLattice = 0.02F;
  std::vector<float> steps;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const std::vector<float> levels = levelsOf(points, axis);
    if (levels.empty()) return 0;
    std::transform(levels.begin() + 1, levels.end(), levels.begin(), std::back_inserter(steps),
                   std::minus<>());
  }
  const float voxel = quantile(steps, 0.5);
  const auto isWhole = [&](float step) {
    return std::abs(std::remainder(step / voxel, 1.0F)) < kOffLattice;
  };
  return std::all_of(steps.begin(), steps.end(), isWhole) ? voxel : 0;
}

}  // namespace

Sight::Sight(const PointTree& points, const Eye& eye) : eye_(eye), voxel_(voxelOf(points)) {
  if (eye) levels_ = levelsOf(points, 2);
  for (std::size_t i = 0; i < levels_.size(); ++i) {
    const std::size_t first =
        std::clamp(i, kStepsAround, levels_.size() - kStepsAround - 1) - kStepsAround;
    std::array<float, 2 * kStepsAround> steps{};
    for (std::size_t j = 0; j < steps.size(); ++j)
      steps[j] = levels_[first + j + 1] - levels_[first + j];
    const float step = quantile(steps, 0.5);
    const auto even = std::count_if(steps.begin(), steps.end(), [&](float one) {
      return std::abs(one - step) < kUnevenness * step;
    });
    steps_.push_back(even > static_cast<std::ptrdiff_t>(kStepsAround) ? step : 0);
  }
}

bool Sight::isEdgeOn(const Eigen::Vector3f& position, const Eigen::Vector3f& normal) const {
  return eye_ &&
         square(normal.dot(position - *eye_)) < square(kEdgeOn) * (position - *eye_).squaredNorm();
}

float Sight::roundingAt(const Eigen::Vector3f& position) const {
  if (levels_.empty()) return voxel_ / std::sqrt(12.0F);
  const auto level = std::lower_bound(levels_.begin(), levels_.end() - 1, position.z());
  return steps_[level - levels_.begin()] / std::sqrt(12.0F);
}

}  // namespace pcl::lodd::detail::faces
