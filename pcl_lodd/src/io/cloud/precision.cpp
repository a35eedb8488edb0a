#include "io/cloud/precision.h"

#include <cmath>
#include <limits>

#include "core/statistics.h"
#include "io/text/numbers.h"

namespace pcl::lodd::detail {
namespace {

// A prime, so that the sample does not follow one column of a grid.
constexpr std::size_t kSampleSize = 4093;
// Only an axis that lies far out, in its own spans and in units, has lost anything by its offset.
constexpr double kFarInSpans = 16;
constexpr double kFarInUnits = 1000;
// Rounding shows from this share of the spacing, were the points spread evenly.
constexpr double kVisibleShare = 0.1;

}  // namespace

Extent extentOf(const Cloud& cloud) {
  Extent extent;
  for (int axis = 0; axis < std::min(3, static_cast<int>(cloud.axes.size())); ++axis) {
    const Field& field = *cloud.find(cloud.axes[axis]);
    std::vector<double> values;
    // A sample can miss the few valid points of a nearly empty image.
    for (const std::size_t stride : {strideFor(cloud.size, kSampleSize), std::size_t{1}}) {
      for (std::size_t row = 0; row < cloud.size; row += stride) {
        if (std::isfinite(field.value(row))) values.push_back(field.value(row));
      }
      if (!values.empty()) break;
    }
    if (values.empty()) return {};
    extent.low[axis] = quantile(values, 0.01);
    extent.middle[axis] = quantile(values, 0.5);
    extent.high[axis] = quantile(values, 0.99);
  }
  return extent;
}

double floatStep(double magnitude) {
  if (!std::isnormal(magnitude)) return 0;
  return std::ldexp(double{std::numeric_limits<float>::epsilon()}, std::ilogb(magnitude));
}

bool roundingShows(double step, const Extent& extent, std::size_t points) {
  Eigen::Vector3d spans = extent.high - extent.low;
  std::sort(spans.begin(), spans.end());
  return points > 1 &&
         step > kVisibleShare * std::sqrt(spans[1] * spans[2] / static_cast<double>(points));
}

std::string precisionWarning(const Cloud& cloud) {
  const Extent extent = extentOf(cloud);
  double step = 0;
  for (int axis = 0; axis < std::min(3, static_cast<int>(cloud.axes.size())); ++axis) {
    const double middle = std::abs(extent.middle[axis]);
    if (cloud.find(cloud.axes[axis])->type == Type::f32 && middle > kFarInUnits &&
        middle > kFarInSpans * (extent.high[axis] - extent.low[axis])) {
      step = std::max(step, floatStep(middle));
    }
  }
  if (!roundingShows(step, extent, cloud.size)) return {};
  return "its coordinates are floats far from the origin, rounded to steps of " + numberText(step) +
         ", so they have lost precision; export doubles, or shift the cloud first";
}

}  // namespace pcl::lodd::detail
