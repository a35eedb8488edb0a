#include "fill/spline.h"

#include <Eigen/LU>

namespace pcl::lodd::detail {
namespace {

Eigen::Matrix<double, 6, 1> monomials(double u, double v) { return {1, u, v, u * u, u * v, v * v}; }

}  // namespace

Spline::Spline(const std::vector<Eigen::Vector3d>& knots, double smoothing)
    : u_(knots.size()), v_(knots.size()) {
  const Eigen::Index n = u_.size();
  for (const Eigen::Vector3d& knot : knots) unit_ = std::max(unit_, knot.head<2>().norm());
  Eigen::VectorXd heights = Eigen::VectorXd::Zero(n + 6);
  for (Eigen::Index i = 0; i < n; ++i) {
    u_[i] = knots[i].x() / unit_;
    v_[i] = knots[i].y() / unit_;
    heights[i] = knots[i].z() / unit_;
  }
  // The slight negative diagonal keeps the system regular where the knots fix no quadratic.
  Eigen::MatrixXd system = -1e-9 * Eigen::MatrixXd::Identity(n + 6, n + 6);
  for (Eigen::Index i = 0; i < n; ++i) {
    const Eigen::ArrayXd squared = (u_ - u_[i]).square() + (v_ - v_[i]).square();
    system.col(i) << squared * squared.sqrt(), monomials(u_[i], v_[i]);
    system.row(i).tail<6>() = monomials(u_[i], v_[i]);
    system(i, i) = std::pow(smoothing / unit_, 3);
  }
  const Eigen::VectorXd solution = system.partialPivLu().solve(heights);
  weights_ = solution.head(n);
  quadratic_ = solution.tail<6>();
}

Eigen::Vector3d Spline::at(const Eigen::Vector2d& place) const {
  const double u = place.x() / unit_;
  const double v = place.y() / unit_;
  const auto& q = quadratic_;
  Eigen::Vector3d sum(q.dot(monomials(u, v)), q[1] + 2 * q[3] * u + q[4] * v,
                      q[2] + q[4] * u + 2 * q[5] * v);
  for (Eigen::Index i = 0; i < u_.size(); ++i) {
    const double du = u - u_[i];
    const double dv = v - v_[i];
    const double squared = du * du + dv * dv;
    sum += weights_[i] * std::sqrt(squared) * Eigen::Vector3d(squared, 3 * du, 3 * dv);
  }
  sum[0] *= unit_;
  return sum;
}

}  // namespace pcl::lodd::detail
