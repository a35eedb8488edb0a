#include "core/parallel.h"
#include "core/statistics.h"
#include "view/view.h"

namespace pcl::lodd::detail {
namespace {

constexpr std::size_t kSampleSize = 2000;
// A step that differs from the last by this share of itself is a bend. A sensor's grid has few.
constexpr float kBend = 0.5F;
constexpr double kMostBends = 0.2;
// Wide steps over narrow ones. A wide-angle lens, or a lidar's uneven rings, stay below it.
constexpr float kMostSpread = 4;
// The ends of a row adjoin if they are within this many steps.
constexpr float kSeamInSteps = 2.5F;

/// The usual angle between rays `step` pixels apart, or 0 if they do not advance evenly.
template <typename Ray>
float evenStep(const View& view, std::size_t step, const Ray& ray) {
  const Buffer<float>& ranges = view.ranges;
  const std::size_t stride = strideFor(ranges.size(), kSampleSize) | 1U;
  std::vector<float> angles;
  double bends = 0;
  for (std::size_t pixel = step; pixel + step < ranges.size(); pixel += stride) {
    if (ranges[pixel - step] == 0 || ranges[pixel] == 0 || ranges[pixel + step] == 0) continue;
    const Eigen::Vector3f before = ray(pixel) - ray(pixel - step);
    const Eigen::Vector3f after = ray(pixel + step) - ray(pixel);
    angles.push_back(after.norm());
    if ((after - before).norm() > kBend * after.norm()) ++bends;
  }
  const bool even = angles.size() >= View::kFewestSamples &&
                    bends <= kMostBends * static_cast<double>(angles.size()) &&
                    quantile(angles, 0.9) <= kMostSpread * quantile(angles, 0.1);
  return even ? quantile(angles, 0.5) : 0;
}

}  // namespace

std::optional<View> organisedView(const Points& points, const Sensor& sensor) {
  View view;
  view.width = std::max(sensor.width, 0);
  if (view.width < View::kSmallestSide || points.size() % view.width != 0 ||
      !Points::finite(sensor.viewpoint)) {
    return std::nullopt;
  }
  view.height = points.size() / view.width;
  if (view.height < View::kSmallestSide) return std::nullopt;
  const Eigen::Vector3f eye = points.toLocal(sensor.viewpoint);
  view.ranges.resize(points.size());
  parallelEach(points.size(), kLightGrain, [&](std::size_t row) {
    view.ranges[row] = points.valid(row) ? (points.local(row) - eye).norm() : 0;
  });
  const auto ray = [&](std::size_t row) -> Eigen::Vector3f {
    return (points.local(row) - eye) / view.ranges[row];
  };
  view.steps = {evenStep(view, 1, ray), evenStep(view, view.width, ray)};
  if (view.steps[0] == 0 || view.steps[1] == 0 || !view.isFilled()) return std::nullopt;
  std::size_t adjoining = 0, apart = 0;
  for (std::size_t first = 0, last = view.width - 1; first < points.size();
       first += view.width, last += view.width) {
    if (view.ranges[first] > 0 && view.ranges[last] > 0) {
      ++((ray(first) - ray(last)).norm() < kSeamInSteps * view.steps[0] ? adjoining : apart);
    }
  }
  view.wraps = adjoining > apart;
  return view;
}

}  // namespace pcl::lodd::detail
