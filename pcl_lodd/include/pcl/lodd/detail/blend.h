#pragma once

#include <pcl/lodd/fill.h>

#include <cmath>

namespace pcl::lodd::detail {

/// Interpolates what is known along a patch's border to one of its new points.
class Blend {
 public:
  /// `border` has the positions of the patch's border rows. The patch must outlive this.
  Blend(const HolePatch& patch, const std::vector<Eigen::Vector3d>& border, std::size_t point);

  /// The border's row with the largest share.
  int nearest() const { return nearest_; }

  /// The weighted mean of value_of(row), where that is finite.
  template <typename ValueOf>
  double mean(const ValueOf& value_of) const {
    double sum = 0;
    double total = 0;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      const double value = value_of(rows_[i]);
      if (!std::isfinite(value)) continue;
      sum += weights_[i] * value;
      total += weights_[i];
    }
    return total > 0 ? sum / total : value_of(nearest_);
  }

  /// Estimated normals need not agree in sign, so each is turned to the nearest one's side.
  template <typename NormalOf>
  Eigen::Vector3d normal(const NormalOf& normal_of) const {
    Eigen::Vector3d side = normal_of(nearest_);
    Eigen::Vector3d sum = Eigen::Vector3d::Zero();
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      const Eigen::Vector3d normal = normal_of(rows_[i]);
      if (!normal.allFinite()) continue;
      if (!side.allFinite()) side = normal;
      sum += std::copysign(weights_[i], normal.dot(side)) * normal;
    }
    return side.allFinite() ? sum.normalized() : side;
  }

 private:
  const std::vector<int>& rows_;
  std::vector<double> weights_;
  int nearest_;
};

/// The positions of a patch's border rows, from position_of(row).
template <typename PositionOf>
std::vector<Eigen::Vector3d> borderOf(const HolePatch& patch, const PositionOf& position_of) {
  std::vector<Eigen::Vector3d> border;
  border.reserve(patch.border.size());
  for (const int row : patch.border) border.push_back(position_of(row));
  return border;
}

}  // namespace pcl::lodd::detail
