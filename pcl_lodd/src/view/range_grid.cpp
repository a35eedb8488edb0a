#include "view/range_grid.h"

#include "core/parallel.h"
#include "core/statistics.h"

namespace pcl::lodd::detail {
namespace {

constexpr std::size_t kSmallestSide = 8;
constexpr std::size_t kSampleSize = 2000;

}  // namespace

/// The usual angle between rays `stride` pixels apart; 0 unless nearly all of the returns lie in
/// unbroken runs that advance evenly, which those of a resampled scan or of any other grid do not.
float RangeGrid::evenStep(std::size_t stride) const {
  constexpr double kFewestEven = 0.7;
  // Wide steps over narrow ones. A wide-angle lens stays below it.
  constexpr float kMostSpread = 4;
  std::vector<float> angles;
  double returns = 0;
  for (std::size_t pixel = stride; pixel + stride < ranges_.size();
       pixel += strideFor(ranges_.size(), kSampleSize) | 1U) {
    if (ranges_[pixel] == 0) continue;
    ++returns;
    if (ranges_[pixel - stride] == 0 || ranges_[pixel + stride] == 0) continue;
    const Eigen::Vector3f before = ray(pixel) - ray(pixel - stride);
    const Eigen::Vector3f after = ray(pixel + stride) - ray(pixel);
    if ((after - before).norm() < after.norm() / 2) angles.push_back(after.norm());
  }
  const bool even = static_cast<double>(angles.size()) > kFewestEven * returns &&
                    quantile(angles, 0.9) <= kMostSpread * quantile(angles, 0.1);
  return even ? quantile(angles, 0.5) : 0;
}

bool RangeGrid::rowsWrap() const {
  constexpr float kSeamInSteps = 2.5F;
  int votes = 0;
  for (std::size_t first = 0; first < ranges_.size(); first += width_) {
    const std::size_t last = first + width_ - 1;
    if (ranges_[first] == 0 || ranges_[last] == 0) continue;
    votes += (ray(first) - ray(last)).norm() < kSeamInSteps * steps_[0] ? 1 : -1;
  }
  return votes > 0;
}

std::optional<RangeGrid> RangeGrid::of(const Points& points, const Sensor& sensor) {
  RangeGrid image;
  image.width_ = std::max(sensor.width, 0);
  if (image.width_ < kSmallestSide || points.size() % image.width_ != 0 ||
      points.size() / image.width_ < kSmallestSide || points.dimensions() < 3 ||
      !Points::finite(sensor.viewpoint)) {
    return std::nullopt;
  }
  image.points_ = &points;
  image.eye_ = points.toLocal(sensor.viewpoint);
  image.ranges_.resize(points.size());
  parallelEach(points.size(), kLightGrain, [&](std::size_t row) {
    image.ranges_[row] = points.valid(row) ? (points.local(row) - image.eye_).norm() : 0;
  });
  image.steps_ = {image.evenStep(1), image.evenStep(image.width_)};
  if (image.steps_[0] == 0 || image.steps_[1] == 0) return std::nullopt;
  image.wraps_ = image.rowsWrap();
  return image;
}

}  // namespace pcl::lodd::detail
