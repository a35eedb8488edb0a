#pragma once

#include <Eigen/Core>
#include <algorithm>

namespace pcl::lodd::detail {

/// L = (d - w)/(d - 1) tr(C)^2 - d(1 - w)/(d - 1) tr(C^2), for the covariance C of the unit
/// directions to a point's neighbours. Every search path ends here.
class LoddFormula {
 public:
  LoddFormula(double dimensions, double weight)
      : of_trace_((dimensions - weight) / (dimensions - 1)),
        of_squares_(dimensions * (1 - weight) / (dimensions - 1)) {}

  float operator()(double trace, double trace_of_square) const {
    const double score = of_trace_ * trace * trace - of_squares_ * trace_of_square;
    return static_cast<float>(std::min(std::max(score, 0.0), 1.0));
  }

 private:
  double of_trace_;
  double of_squares_;
};

/// How many of a point's k neighbours must be at other positions, if `rows` rows share its own. Its
/// duplicates are its nearest neighbours, but they may count for only half of k.
constexpr std::size_t placesLeft(std::size_t k, std::size_t rows) {
  return k - std::min(std::max<std::size_t>(rows, 1) - 1, k / 2);
}

/// Sums over the unit directions from a point to its neighbours, in two or three dimensions.
class DirectionSums {
 public:
  /// Adds a neighbour that `copies` rows share. One at distance zero has no direction.
  void add(const Eigen::Vector3d& offset, double copies = 1) {
    const double length = offset.norm();
    if (!(length > 0)) return;
    const Eigen::Vector3d unit = offset / length;
    count_ += copies;
    sum_ += copies * unit;
    products_.noalias() += copies * unit * unit.transpose();
  }

  double count() const { return count_; }

  /// 0 when there is no direction.
  float score(const LoddFormula& formula) const {
    if (count_ == 0) return 0;
    const Eigen::Matrix3d covariance = (products_ - sum_ * sum_.transpose() / count_) / count_;
    return formula(covariance.trace(), covariance.squaredNorm());
  }

 private:
  double count_ = 0;
  Eigen::Vector3d sum_ = Eigen::Vector3d::Zero();
  Eigen::Matrix3d products_ = Eigen::Matrix3d::Zero();
};

}  // namespace pcl::lodd::detail
