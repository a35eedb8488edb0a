#pragma once

#include <Eigen/Cholesky>
#include <vector>

namespace pcl::lodd::detail {

/// The least-squares polynomial z(x, y) of degree 1 or 2 through some points. Their x and y should
/// be of the order of 1.
template <int kDegree>
struct Jet {
  static constexpr int kTerms = 3 * kDegree;
  /// By 1, x, y, xx, xy and yy.
  using Terms = Eigen::Matrix<double, kTerms, 1>;

  explicit Jet(const std::vector<Eigen::Vector3d>& points) {
    // Regularises the terms that two scan lines leave open. Chosen to be negligible otherwise.
    constexpr double kRidge = 1e-6;
    using Products = Eigen::Matrix<double, kTerms, kTerms>;
    Products products = kRidge * Products::Identity();
    Terms sums = Terms::Zero();
    for (const Eigen::Vector3d& p : points) {
      const Terms terms = termsAt(p);
      products.noalias() += terms * terms.transpose();
      sums += terms * p.z();
    }
    const Eigen::LLT<Products> solver(products);
    coefficients = solver.solve(sums);
    for (const Eigen::Vector3d& p : points) noise += residual(p) * residual(p);
    noise = std::sqrt(noise / std::max(1.0, static_cast<double>(points.size()) - kTerms));
    uncertainty = noise * std::sqrt(solver.solve(Terms::Unit(0))[0]);
  }

  static Terms termsAt(const Eigen::Vector3d& p) {
    return Eigen::Matrix<double, 6, 1>(1, p[0], p[1], p[0] * p[0], p[0] * p[1], p[1] * p[1])
        .head<kTerms>();
  }
  double residual(const Eigen::Vector3d& p) const { return p.z() - coefficients.dot(termsAt(p)); }

  Terms coefficients;
  /// The standard deviation of the residuals, and the standard error of the height at the origin.
  double noise = 0;
  double uncertainty = 0;
};

}  // namespace pcl::lodd::detail
