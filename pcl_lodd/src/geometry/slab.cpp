// Least median of squares (Rousseeuw, 1984) finds the plane, and least squares refine it.
#include "geometry/slab.h"

#include <Eigen/Geometry>
#include <random>

#include "core/statistics.h"
#include "geometry/jet.h"
#include "geometry/plane.h"
#include "geometry/polygon.h"

namespace pcl::lodd::detail {
namespace {

// Chosen. With a third of outliers, every trial includes one with a probability of 1 in 300.
constexpr int kTrials = 16;
// Chosen sample sizes for the median residual of a trial, and of a refined fit.
constexpr std::size_t kTrialSample = 31;
constexpr std::size_t kRefinedSample = 248;
// 3.5 sigma, from the median absolute residual. Normal noise exceeds it at one point in 2000.
constexpr double kToleranceInMedians = 3.5 / 0.6745;

/// The tolerance that holds the inliers, from a sample of the points.
double toleranceOf(const Slab& slab, const std::vector<Eigen::Vector3d>& points,
                   std::size_t sample) {
  const auto residual = [&](std::size_t i) { return std::abs(slab.height(points[i])); };
  return kToleranceInMedians * sampledQuantile(points.size(), sample, 0.5, residual);
}

void refit(Slab& slab, const std::vector<Eigen::Vector3d>& points, double tolerance) {
  Moments moments;
  for (const Eigen::Vector3d& point : points) {
    if (std::abs(slab.height(point)) > tolerance) continue;
    moments.add(((point - slab.centre) / tolerance).cast<float>());
  }
  if (moments.count() < 3) return;
  const Plane plane = moments.plane();
  slab.centre += tolerance * plane.centre.cast<double>();
  slab.normal = plane.normal().cast<double>().normalized();
}

/// The paraboloid through the points within `tolerance` of a slab's surface, about its tangent
/// plane over `middle`. It has no tolerance yet.
Slab fitCurved(const Slab& slab, const std::vector<Eigen::Vector3d>& points,
               const Eigen::Vector3d& middle, double tolerance) {
  const Eigen::Matrix<double, 2, 3> axes = planeAxes(slab.normal) / (points[0] - middle).norm();
  std::vector<Eigen::Vector3d> inliers;
  for (const Eigen::Vector3d& point : points) {
    if (std::abs(slab.height(point)) > tolerance) continue;
    inliers.emplace_back() << axes * (point - middle), slab.normal.dot(point - middle);
  }
  const Jet<2>::Terms factors = Jet<2>(inliers).coefficients;
  if (!factors.allFinite()) return slab;
  Eigen::Matrix2d curvature;
  curvature << factors[3], factors[4] / 2, factors[4] / 2, factors[5];
  return {middle + factors[0] * slab.normal,
          (slab.normal - axes.transpose() * factors.segment<2>(1)).normalized(), 0,
          axes.transpose() * curvature * axes};
}

}  // namespace

std::optional<Slab> fitSlab(const std::vector<Eigen::Vector3d>& points, double min_tolerance) {
  if (points.size() < 3) return std::nullopt;
  std::minstd_rand random;  // The standard fixes its sequence.
  const auto any = [&] { return points[random() % points.size()]; };
  std::optional<Slab> best;
  for (int i = 0; i < kTrials; ++i) {
    const Eigen::Vector3d a = any(), b = any(), c = any();
    const Eigen::Vector3d normal = (b - a).cross(c - a);
    if (!(normal.squaredNorm() > 0)) continue;
    Slab plane{a, normal.normalized(), 0};
    plane.tolerance = toleranceOf(plane, points, kTrialSample);
    if (!best || plane.tolerance < best->tolerance) best = plane;
  }
  // Only the inner half of the slab is refitted, so that an adjoining wall hardly biases the plane.
  for (int round = 0; best && round < 2; ++round) {
    refit(*best, points, std::max(best->tolerance / 2, min_tolerance));
    best->tolerance = std::max(toleranceOf(*best, points, kRefinedSample), min_tolerance);
  }
  return best;
}

Slab curveToFollow(const Slab& plane, const std::vector<Eigen::Vector3d>& points,
                   const Eigen::Vector3d& middle, double min_tolerance) {
  // Chosen: overfitting thins a slab of pure noise this much only with fewer than 20 points.
  constexpr double kMuchThinner = 0.75;
  constexpr std::size_t kMinPoints = 30;
  // The plane's inliers may be one side of a saddle, and each round takes in more of it. Chosen.
  constexpr int kRounds = 3;
  if (plane.tolerance <= min_tolerance || points.size() < kMinPoints) return plane;
  Slab curved = plane;
  for (int round = 0; round < kRounds; ++round) {
    curved = fitCurved(curved, points, middle, plane.tolerance);
    curved.tolerance = std::max(toleranceOf(curved, points, kRefinedSample), min_tolerance);
    if (!(curved.tolerance < kMuchThinner * plane.tolerance)) return plane;
  }
  return curved;
}

}  // namespace pcl::lodd::detail
