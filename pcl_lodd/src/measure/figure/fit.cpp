#include "measure/figure/fit.h"

#include <Eigen/Cholesky>
#include <complex>

#include "core/statistics.h"

namespace pcl::lodd::detail {

std::size_t stretchOf(const Figure& figure, const Eigen::Vector2d& point, std::size_t count) {
  const double at = figure.arcOf(point) / figure.perimeter() * static_cast<double>(count);
  return at > 0 ? std::min(static_cast<std::size_t>(at), count - 1) : 0;
}

double turnOf(std::size_t stretch, std::size_t count) {
  return 2 * kPi * static_cast<double>(stretch) / static_cast<double>(count);
}

double harmonicOf(const std::vector<Stretch>& stretches, int crests, double form) {
  std::complex<double> sum = 0;
  double weights = 0;
  for (const auto& [turn, offset, variance] : stretches) {
    const double weight = 1 / (variance + square(form));
    sum += weight * offset * std::polar(1.0, crests * turn);
    weights += weight;
  }
  return 2 * std::norm(sum) / weights;
}

void Information::add(const Eigen::Vector2d& place, double weight) {
  Figure::Parameters gradient;
  figure_.distance(place, gradient);
  sum_.noalias() += weight * gradient * gradient.transpose();
}

double Information::widthVariance() const {
  Eigen::Matrix<double, 5, 5> sum = sum_;
  if (figure_.type == ShapeType::circle) {
    sum.rightCols<2>().setZero();
    sum.bottomRows<2>().setZero();
    sum.diagonal().tail<2>().setOnes();
  }
  const Eigen::LLT<Eigen::Matrix<double, 5, 5>> factors(sum);
  if (factors.info() != Eigen::Success) return std::numeric_limits<double>::infinity();
  const Eigen::Index shorter = figure_.length < figure_.width ? Figure::kLength : Figure::kWidth;
  return factors.solve(Figure::Parameters::Unit(shorter))[shorter];
}

}  // namespace pcl::lodd::detail
