#include "paper/search/row_blocks.h"

#include <limits>

#include "core/parallel.h"
#include "core/statistics.h"

namespace pcl::lodd::detail {

RowBlocks::RowBlocks(const Matrix<double>& points)
    : order_(sequence<std::uint32_t>(points.rows())),
      low_(pieceCount(order_.size(), kSize), points.cols()),
      high_(low_.rows(), points.cols()) {
  if (count() > 0) split(points, 0, count());
}

void RowBlocks::split(const Matrix<double>& points, std::size_t first_block, std::size_t blocks) {
  std::uint32_t* begin = &order_[first_block * kSize];
  std::uint32_t* end = order_.data() + std::min(order_.size(), (first_block + blocks) * kSize);
  auto low = low_.row(static_cast<Eigen::Index>(first_block));
  auto high = high_.row(static_cast<Eigen::Index>(first_block));
  low = high = points.row(*begin);
  // A sample is enough to pick the axis; a single block needs its true bounds.
  const std::size_t step = blocks == 1 ? 1 : strideFor(end - begin, 256);
  for (std::size_t i = 0; i < static_cast<std::size_t>(end - begin); i += step) {
    low = low.cwiseMin(points.row(begin[i]));
    high = high.cwiseMax(points.row(begin[i]));
  }
  if (blocks == 1) return;
  Eigen::Index axis = 0;
  (high - low).maxCoeff(&axis);
  std::nth_element(begin, begin + blocks / 2 * kSize, end, [&](std::uint32_t a, std::uint32_t b) {
    return points(a, axis) < points(b, axis);
  });
  split(points, first_block, blocks / 2);
  split(points, first_block + blocks / 2, blocks - blocks / 2);
}

double RowBlocks::squaredGap(std::size_t block, const RowBlocks& others, std::size_t other) const {
  const auto a = static_cast<Eigen::Index>(block);
  const auto b = static_cast<Eigen::Index>(other);
  return (low_.row(a) - others.high_.row(b))
      .cwiseMax(others.low_.row(b) - high_.row(a))
      .cwiseMax(0)
      .squaredNorm();
}

double RowBlocks::squaredGap(std::size_t block, const double* point) const {
  const auto a = static_cast<Eigen::Index>(block);
  const Eigen::Map<const Eigen::RowVectorXd> p(point, low_.cols());
  return (low_.row(a) - p).cwiseMax(p - high_.row(a)).cwiseMax(0).squaredNorm();
}

}  // namespace pcl::lodd::detail
