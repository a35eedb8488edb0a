#include "io/cloud/field.h"

#include <cmath>
#include <limits>

namespace pcl::lodd::detail {

void Field::set(std::size_t row, double value, std::size_t index) {
  withType(type, [&](auto stored) {
    using T = decltype(stored);
    using Limits = std::numeric_limits<T>;
    if constexpr (std::is_floating_point_v<T>) {
      stored = static_cast<T>(value);
    } else if (value >= static_cast<double>(Limits::max())) {
      stored = Limits::max();
    } else if (!std::isnan(value)) {
      stored = static_cast<T>(std::round(std::max(value, static_cast<double>(Limits::min()))));
    }
    store(&bytes[(row * count + index) * sizeof stored], stored);
  });
}

bool Field::isPackedColour() const {
  return (name == "rgb" || name == "rgba") && count == 1 && sizeOf(type) == 4;
}

}  // namespace pcl::lodd::detail
