#pragma once

#include "measure/figure/figure.h"

namespace pcl::lodd::detail {

/// What the points along one stretch of a figure say of the edge there.
struct Stretch {
  /// Its place, as an angle that goes once round the edge.
  double turn;
  /// How far the edge lies outside the figure, and the variance of that.
  double offset;
  double variance;
};

/// A figure that was fitted to an edge.
struct Fit {
  Figure figure;
  /// Minus twice the logarithm of the likelihood, up to a constant that all figures share.
  double cost;
  std::vector<Stretch> stretches;
  /// The standard deviation of the shorter of the width and the length.
  double uncertainty;
  /// Whether the edge was placed point by point, so that even a small notch moves its stretch.
  bool is_sharp = false;
};

/// An edge is divided into at most this many stretches. That is three for each side of an octagon.
constexpr std::size_t kMostStretches = 24;

/// Which of `count` equal stretches of a figure lies nearest to a point.
std::size_t stretchOf(const Figure& figure, const Eigen::Vector2d& point, std::size_t count);
/// Stretch::turn for one of those.
double turnOf(std::size_t stretch, std::size_t count);

/// The chi-square of a wave that the offsets make, with this many crests round the edge. `form` is
/// an error that each offset may have beyond its variance.
double harmonicOf(const std::vector<Stretch>& stretches, int crests, double form);

/// Sums up what measurements of the edge tell of a figure's parameters.
class Information {
 public:
  explicit Information(const Figure& figure) : figure_(figure) {}

  /// A measurement at a place, with a weight of one over its variance.
  void add(const Eigen::Vector2d& place, double weight);
  /// The variance of the shorter of the width and the length; infinite if they are not fixed.
  double widthVariance() const;

 private:
  Figure figure_;
  Eigen::Matrix<double, 5, 5> sum_ = Eigen::Matrix<double, 5, 5>::Zero();
};

}  // namespace pcl::lodd::detail
