#pragma once

#include <pcl/lodd/matrix.h>

#include <vector>

namespace pcl::lodd::detail {

/// The rows of a matrix in the leaves of a k-d tree, which is split at the median of the widest
/// axis.
class RowBlocks {
 public:
  /// A multiple of the product kernel's queries and of its panel's width.
  static constexpr std::size_t kSize = 192;

  explicit RowBlocks(const Matrix<double>& points);

  std::size_t count() const { return low_.rows(); }
  std::size_t size(std::size_t block) const {
    return std::min(kSize, order_.size() - block * kSize);
  }
  /// The block's rows. Only the last block has fewer than kSize.
  const std::uint32_t* rows(std::size_t block) const { return &order_[block * kSize]; }
  /// No two of their rows are closer than this, squared.
  double squaredGap(std::size_t block, const RowBlocks& others, std::size_t other) const;
  /// No row of the block is closer to the point than this, squared.
  double squaredGap(std::size_t block, const double* point) const;

 private:
  void split(const Matrix<double>& points, std::size_t first_block, std::size_t blocks);

  std::vector<std::uint32_t> order_;
  Matrix<double> low_;
  Matrix<double> high_;
};

}  // namespace pcl::lodd::detail
