#include "measure/primitive/fit.h"

#include <Eigen/Cholesky>
#include <complex>

#include "core/statistics.h"

namespace pcl::lodd::detail {

std::size_t binOf(const Primitive& primitive, const Eigen::Vector2d& point, std::size_t count) {
  const double at = primitive.arcOf(point) / primitive.perimeter() * static_cast<double>(count);
  return at > 0 ? std::min(static_cast<std::size_t>(at), count - 1) : 0;
}

double phaseOf(std::size_t bin, std::size_t count) {
  return 2 * kPi * static_cast<double>(bin) / static_cast<double>(count);
}

double harmonicChiSquare(const std::vector<ResidualBin>& bins, int order, double form) {
  std::complex<double> sum = 0;
  double weights = 0;
  for (const auto& [phase, offset, variance] : bins) {
    const double weight = 1 / (variance + square(form));
    sum += weight * offset * std::polar(1.0, order * phase);
    weights += weight;
  }
  return 2 * std::norm(sum) / weights;
}

void FisherInformation::add(const Eigen::Vector2d& place, double weight) {
  Primitive::Parameters gradient;
  primitive_.distance(place, gradient);
  sum_.noalias() += weight * gradient * gradient.transpose();
}

double FisherInformation::widthVariance() const {
  Eigen::Matrix<double, 5, 5> sum = sum_;
  if (primitive_.type == ShapeType::circle) {
    sum.rightCols<2>().setZero();
    sum.bottomRows<2>().setZero();
    sum.diagonal().tail<2>().setOnes();
  }
  const Eigen::LLT<Eigen::Matrix<double, 5, 5>> factors(sum);
  if (factors.info() != Eigen::Success) return std::numeric_limits<double>::infinity();
  const Eigen::Index shorter =
      primitive_.length < primitive_.width ? Primitive::kLength : Primitive::kWidth;
  return factors.solve(Primitive::Parameters::Unit(shorter))[shorter];
}

}  // namespace pcl::lodd::detail
