#pragma once

#include <pcl/lodd/fill.h>

#include <cmath>

namespace pcl::lodd::detail {

/// The line through a patch's border rows.
class Border {
 public:
  template <typename PositionOf>
  Border(const HolePatch& patch, const PositionOf& position_of) {
    for (const int row : patch.border) positions_.push_back(position_of(row));
    measure();
  }

 private:
  friend class Blend;
  void measure();

  std::vector<Eigen::Vector3d> positions_;
  /// Before each row and after the last: the length of edge that the rows so far stand for.
  std::vector<double> edge_;
  /// At each row: the length of the line so far.
  std::vector<double> travel_;
};

/// Interpolates what is known along a patch's border to one of its new points.
class Blend {
 public:
  Blend(const HolePatch& patch, const Border& border, std::size_t point);

  /// The border's row that is nearest.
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

  /// The patch's normal, on the side to which the nearest of the border's own normals points.
  /// Estimated normals need not agree in sign, so those farther off are not asked.
  template <typename NormalOf>
  Eigen::Vector3d normal(const NormalOf& normal_of) const {
    double side = normal_of(nearest_).dot(nearest_normal_);
    for (std::size_t i = 0; i < rows_.size() && !std::isfinite(side); ++i) {
      side = normal_of(rows_[i]).dot(normal_);
    }
    // A cloud whose normals are all zero or NaN keeps that mark.
    if (!std::isfinite(side) || normal_of(nearest_).isZero(0)) return normal_of(nearest_);
    return std::copysign(1.0, side) * normal_;
  }

 private:
  std::vector<int> rows_;
  std::vector<double> weights_;
  int nearest_;
  Eigen::Vector3d normal_, nearest_normal_;
};

}  // namespace pcl::lodd::detail
