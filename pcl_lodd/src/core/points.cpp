#include "core/points.h"

#include <limits>
#include <stdexcept>

#include "core/parallel.h"
#include "core/statistics.h"

namespace pcl::lodd::detail {
namespace {

constexpr std::size_t kSampleSize = 1024;
// A cloud this many of its own widths from the origin loses 5 of a float's 24 bits.
constexpr double kFarAway = 32;

}  // namespace

Points::Points(const MatrixRef<float>& rows)
    : floats_(rows.data()),
      size_(rows.rows()),
      stride_(rows.outerStride()),
      dimensions_(static_cast<int>(rows.cols())) {
  chooseFrame();
}

Points::Points(const MatrixRef<double>& rows)
    : doubles_(rows.data()),
      size_(rows.rows()),
      stride_(rows.outerStride()),
      dimensions_(static_cast<int>(rows.cols())) {
  chooseFrame();
}

Points Points::ofLocal(const MatrixRef<float>& rows) {
  Points points;
  points.floats_ = rows.data();
  points.size_ = rows.rows();
  points.stride_ = rows.outerStride();
  return points;
}

Points Points::movedTo(const float* copy) const {
  Points moved = *this;
  moved.floats_ = copy;
  moved.stride_ = 3;
  return moved;
}

Points Points::fromAbove() const {
  Points flat = *this;
  flat.height_scale_ = 0;
  flat.origin_.setZero();
  flat.chooseFrame();
  return flat;
}

Eigen::Vector3d Points::median(std::size_t stride) const {
  Eigen::Vector3d middle = Eigen::Vector3d::Zero();
  parallelEach(3, stride == 1 && size_ > kLightGrain ? 1 : 3, [&](std::size_t index) {
    const auto axis = static_cast<Eigen::Index>(index);
    std::vector<double> values;
    values.reserve(size_ / stride + 1);
    for (std::size_t row = 0; row < size_; row += stride) {
      if (valid(row)) values.push_back(world(row)[axis]);
    }
    if (!values.empty()) middle[axis] = quantile(values, 0.5);
  });
  return middle;
}

// Medians, because one wild point must not move the frame.
void Points::chooseFrame() {
  if (size_ > static_cast<std::size_t>(std::numeric_limits<int>::max())) {
    throw std::invalid_argument("more than 2,147,483,647 points");
  }
  for (const std::size_t stride : {strideFor(size_, kSampleSize), std::size_t{1}}) {
    const Eigen::Vector3d middle = median(stride);
    std::vector<double> offsets;
    for (std::size_t row = 0; row < size_; row += stride) {
      const double offset = valid(row) ? (world(row) - middle).cwiseAbs().maxCoeff() : 0;
      if (offset > 0 && std::isfinite(offset)) offsets.push_back(offset);
    }
    if (offsets.empty()) continue;  // The sample met only invalid or equal points.
    const double width = quantile(offsets, 0.5);
    scale_ = std::ldexp(1.0, std::clamp(-std::ilogb(width), -1000, 1000));
    // The median of all rows does not depend on their order; the sample's does.
    if (doubles_ != nullptr && middle.cwiseAbs().maxCoeff() > kFarAway * width) origin_ = median(1);
    return;
  }
}

}  // namespace pcl::lodd::detail
