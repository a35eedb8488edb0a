#include "faces/sight.h"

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

}  // namespace

Sight::Sight(const PointTree& points, const Eigen::Vector3f& eye) : eye_(eye) {
  std::vector<float> depths;
  for (std::size_t id = 0; id < points.size(); id += strideFor(points.size(), kDepthSample)) {
    depths.push_back(points.coordinates(2)[id]);
  }
  const std::size_t sampled = depths.size();
  std::sort(depths.begin(), depths.end());
  depths.erase(std::unique(depths.begin(), depths.end()), depths.end());
  if (kLeastRepeats * depths.size() > sampled || depths.size() <= 2 * kStepsAround) return;
  levels_ = std::move(depths);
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
  if (levels_.empty()) return 0;
  const auto level = std::lower_bound(levels_.begin(), levels_.end() - 1, position.z());
  return steps_[level - levels_.begin()] / std::sqrt(12.0F);
}

}  // namespace pcl::lodd::detail::faces
