#include "io/precision.h"

#include <cmath>
#include <limits>

#include "core/statistics.h"
#include "io/numbers.h"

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

std::string precisionWarning(const Cloud& cloud) {
  double step = 0;
  std::vector<double> spans;
  for (const std::string& axis : cloud.axes) {
    const Field& field = *cloud.find(axis);
    std::vector<double> values;
    for (std::size_t row = 0; row < cloud.size; row += strideFor(cloud.size, kSampleSize)) {
      if (std::isfinite(field.value(row))) values.push_back(field.value(row));
    }
    if (values.size() < 2) return {};
    spans.push_back(quantile(values, 0.99) - quantile(values, 0.01));
    const double middle = std::abs(quantile(values, 0.5));
    if (field.type == Type::f32 && middle > kFarInSpans * spans.back() && middle > kFarInUnits) {
      step = std::max(
          step, std::ldexp(double{std::numeric_limits<float>::epsilon()}, std::ilogb(middle)));
    }
  }
  std::sort(spans.rbegin(), spans.rend());
  if (step <= kVisibleShare * std::sqrt(spans[0] * spans[1] / static_cast<double>(cloud.size))) {
    return {};
  }
  return "its coordinates are floats far from the origin, rounded to steps of " + numberText(step) +
         ", so they have lost precision; export doubles, or shift the cloud first";
}

}  // namespace pcl::lodd::detail
