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

/// How many of a point's k places are left for neighbours with a direction, if it stands in `rows`
/// rows. Its own copies are its nearest neighbours, but they may take only half of the places.
constexpr std::size_t placesLeft(std::size_t k, std::size_t rows) {
  return k - std::min(std::max<std::size_t>(rows, 1) - 1, k / 2);
}

/// Sums over the unit directions from a point to its neighbours, in two or three dimensions.
struct DirectionSums {
  double count = 0;
  double x = 0, y = 0, z = 0;
  double xx = 0, yy = 0, zz = 0, xy = 0, xz = 0, yz = 0;

  /// Adds a neighbour that stands `copies` times. One at distance zero has no direction.
  void add(const Eigen::Vector3d& offset, double copies = 1) {
    const double length = offset.norm();
    if (!(length > 0)) return;
    const Eigen::Vector3d unit = offset / length;
    const Eigen::Vector3d all = copies * unit;
    count += copies;
    x += all.x(), y += all.y(), z += all.z();
    xx += all.x() * unit.x(), yy += all.y() * unit.y(), zz += all.z() * unit.z();
    xy += all.x() * unit.y(), xz += all.x() * unit.z(), yz += all.y() * unit.z();
  }

  /// 0 when there is no direction.
  float score(const LoddFormula& formula) const {
    if (count == 0) return 0;
    const double share = 1 / count;
    const auto entry = [&](double product, double a, double b) {
      return (product - a * b * share) * share;
    };
    const Eigen::Vector3d diagonal(entry(xx, x, x), entry(yy, y, y), entry(zz, z, z));
    const Eigen::Vector3d off_diagonal(entry(xy, x, y), entry(xz, x, z), entry(yz, y, z));
    return formula(diagonal.sum(), diagonal.squaredNorm() + 2 * off_diagonal.squaredNorm());
  }
};

}  // namespace pcl::lodd::detail
