#pragma once

#include "measure/primitive/primitive.h"

namespace pcl::lodd::detail {

/// The mean residual over one of the equal arcs of a primitive's edge.
struct ResidualBin {
  /// Its position, as an angle that goes once round the edge.
  double phase;
  /// How far the edge lies outside the primitive, and the variance of that.
  double offset;
  double variance;
};

/// A primitive that was fitted to an edge.
struct PrimitiveFit {
  Primitive primitive;
  /// The deviance: -2 log likelihood, up to a constant that all primitives share.
  double cost;
  std::vector<ResidualBin> bins;
  /// The standard deviation of the shorter of the width and the length.
  double uncertainty;
  /// Whether it was fitted to crossings, so that even a small notch shows in its bin.
  bool is_sharp = false;
};

/// Three bins for each side of an octagon.
constexpr std::size_t kMaxBins = 24;

/// Which of `count` bins a point projects into.
std::size_t binOf(const Primitive& primitive, const Eigen::Vector2d& point, std::size_t count);
/// ResidualBin::phase for one of those.
double phaseOf(std::size_t bin, std::size_t count);

/// The chi-square of the offsets' Fourier harmonic of this order, with 2 degrees of freedom. `form`
/// is a form error, which adds to each offset's variance.
double harmonicChiSquare(const std::vector<ResidualBin>& bins, int order, double form);

/// The Fisher information that measurements of the edge give on a primitive's parameters.
class FisherInformation {
 public:
  explicit FisherInformation(const Primitive& primitive) : primitive_(primitive) {}

  /// A measurement at a place, with a weight of one over its variance.
  void add(const Eigen::Vector2d& place, double weight);
  /// The variance of the shorter of the width and the length; infinite if the matrix is singular.
  double widthVariance() const;

 private:
  Primitive primitive_;
  Eigen::Matrix<double, 5, 5> sum_ = Eigen::Matrix<double, 5, 5>::Zero();
};

}  // namespace pcl::lodd::detail
