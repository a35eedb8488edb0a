#include "fill/surface/rbf.h"

namespace pcl::lodd::detail::patching {
namespace {

constexpr int kTerms = 10;
// Centres that are summed at once, in vector registers.
constexpr int kLanes = 8;
// Regularises terms that the constraints do not fix, as when they all lie in a plane. Chosen.
constexpr double kRidge = 1e-9;

}  // namespace

Rbf::Rbf(const std::vector<Constraint>& constraints, const RbfModel& model)
    : degree_(model.degree), quintic_(model.quintic) {
  for (const Constraint& constraint : constraints)
    centre_ += constraint.position / static_cast<double>(constraints.size());
  for (const Constraint& constraint : constraints)
    unit_ = std::max(unit_, (constraint.position - centre_).norm());
  if (unit_ == 0) unit_ = 1;
  range_ = model.range / unit_;
  const auto count =
      std::isinf(model.smoothing) ? 0 : static_cast<Eigen::Index>(constraints.size());
  x_.resize(count), y_.resize(count), z_.resize(count);
  for (Eigen::Index i = 0; i < count; ++i) {
    const Eigen::Vector3d p = scaled(constraints[i].position);
    x_[i] = p.x(), y_[i] = p.y(), z_[i] = p.z();
  }

  Eigen::MatrixXd system = -kRidge * Eigen::MatrixXd::Identity(count + kTerms, count + kTerms);
  Eigen::VectorXd values = Eigen::VectorXd::Zero(count + kTerms);
  if (count == 0) {
    for (const Constraint& constraint : constraints) {
      const Polynomial terms = monomials(scaled(constraint.position));
      system.topLeftCorner<kTerms, kTerms>() -=
          terms.lazyProduct(terms.transpose() / constraint.variance);
      values -= terms * (constraint.value / constraint.variance);
    }
  } else {
    nugget_ = std::pow(model.smoothing / unit_, quintic_ ? 5 : 3);
    for (Eigen::Index i = 0; i < count; ++i) {
      system.col(i) = basis(scaled(constraints[i].position));
      system.row(i).tail<kTerms>() = system.col(i).tail<kTerms>();
      system(i, i) = nugget_ * constraints[i].variance;
      values[i] = constraints[i].value;
    }
  }
  const Eigen::VectorXd solution = system_.compute(system).solve(values);
  weights_ = solution.head(count);
  polynomial_ = solution.tail<kTerms>();
}

Rbf::Polynomial Rbf::monomials(const Eigen::Vector3d& p) const {
  const Eigen::Vector3d q = degree_ > 1 ? p : Eigen::Vector3d::Zero();
  return {1,           p[0],        p[1],        p[2],        q[0] * q[0],
          q[1] * q[1], q[2] * q[2], q[0] * q[1], q[1] * q[2], q[2] * q[0]};
}

// The kernel in tension has the term r^3 near its centre, and falls like -r far from it.
Eigen::VectorXd Rbf::basis(const Eigen::Vector3d& p) const {
  Eigen::ArrayXd r = ((x_ - p.x()).square() + (y_ - p.y()).square() + (z_ - p.z()).square()).sqrt();
  if (quintic_) {
    r = -r.cube() * r.square();
  } else if (std::isinf(range_)) {
    r = r.cube();
  } else {
    r /= range_;
    r = 6 * std::pow(range_, 3) * (1 - r - (-r).exp());
  }
  Eigen::VectorXd all(r.size() + kTerms);
  all << r.matrix(), monomials(p);
  return all;
}

Rbf::Value Rbf::at(const Eigen::Vector3d& position) const {
  const Eigen::Vector3d p = scaled(position);
  const Polynomial& c = polynomial_;
  Value sum{c.dot(monomials(p)),
            {c[1] + 2 * c[4] * p[0] + c[7] * p[1] + c[9] * p[2],
             c[2] + 2 * c[5] * p[1] + c[7] * p[0] + c[8] * p[2],
             c[3] + 2 * c[6] * p[2] + c[8] * p[1] + c[9] * p[0]}};
  // `pull` is each weighted kernel's slope over its distance.
  Eigen::Vector3d gradient = Eigen::Vector3d::Zero();
  const auto add = [&](Eigen::Index first, auto lanes) {
    using Lanes = decltype(lanes);
    const auto of = [&](const Eigen::ArrayXd& all) { return Lanes::Map(all.data() + first); };
    const Lanes x = p.x() - of(x_), y = p.y() - of(y_), z = p.z() - of(z_);
    const Lanes squared = x * x + y * y + z * z;
    Lanes pull;
    if (quintic_) {
      pull = -5 * of(weights_) * squared * squared.sqrt();
      sum.value += (pull * squared).sum() * (1.0 / 5);
    } else if (std::isinf(range_)) {
      pull = 3 * of(weights_) * squared.sqrt();
      sum.value += (pull * squared).sum() * (1.0 / 3);
    } else {
      const Lanes t = (squared.sqrt() / range_).max(kRidge);
      const Lanes fallen = (-t).exp() - 1;
      pull = 6 * range_ * of(weights_);
      sum.value -= range_ * range_ * (pull * (t + fallen)).sum();
      pull *= fallen / t;
    }
    gradient += Eigen::Vector3d((pull * x).sum(), (pull * y).sum(), (pull * z).sum());
  };
  Eigen::Index constraint = 0;
  for (; constraint + kLanes <= weights_.size(); constraint += kLanes) {
    add(constraint, Eigen::Array<double, kLanes, 1>::Zero().eval());
  }
  for (; constraint < weights_.size(); ++constraint)
    add(constraint, Eigen::Array<double, 1, 1>::Zero().eval());
  sum.gradient += gradient;
  sum.gradient /= unit_;
  return sum;
}

double Rbf::varianceAt(const Eigen::Vector3d& position) const {
  const Eigen::VectorXd terms = basis(scaled(position));
  return std::max(0.0, -terms.dot(system_.solve(terms)) / nugget_);
}

}  // namespace pcl::lodd::detail::patching
