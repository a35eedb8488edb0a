#include "geometry/surface.h"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <utility>

#include "core/statistics.h"
#include "geometry/polygon.h"

namespace pcl::lodd::detail {
namespace {

using Eigen::Matrix3d;
using Eigen::Vector3d;
using Vector6d = Eigen::Matrix<double, 6, 1>;

// Fewer points get a plane: two for each parameter of the other surfaces.
constexpr std::size_t kFewestForCurves = 12;
// A simpler surface wins if its mean square is within this factor of the best. Chosen.
constexpr double kAsGood = 1.25;
// Chi-square, 3 degrees of freedom, p = 0.001: what three more parameters gain by chance.
constexpr double kChanceGain = 16.3;
// In tolerances, and chosen: a misfit that tells no two surfaces apart.
constexpr double kNegligible = 0.08;
// Gauss-Newton stops after so many steps, or when one gains less than this share. Chosen.
constexpr int kMostSteps = 10;
constexpr double kLeastGain = 0.01;

/// Weighted linear least squares in up to six unknowns. Those that no row uses come out as 0.
class LeastSquares {
 public:
  void add(const Vector6d& row, double value, double tolerance) {
    const Vector6d weighted = row * (1 / square(tolerance));
    // The solver reads the lower triangle alone.
    products_.leftCols<2>().noalias() += weighted * row.head<2>().transpose();
    products_.block<4, 2>(2, 2).noalias() += weighted.tail<4>() * row.segment<2>(2).transpose();
    products_.block<2, 2>(4, 4).noalias() += weighted.tail<2>() * row.tail<2>().transpose();
    sums_ += value * weighted;
  }
  Vector6d solve() {
    products_.diagonal() = products_.diagonal().array() * (1 + 1e-9) + 1e-100;
    return products_.llt().solve(sums_);
  }

 private:
  Eigen::Matrix<double, 6, 6> products_ = Eigen::Matrix<double, 6, 6>::Zero();
  Vector6d sums_ = Vector6d::Zero();
};

Vector6d rowOf(const Vector3d& head, double d = 0, double e = 0, double f = 0) {
  return {head.x(), head.y(), head.z(), d, e, f};
}

Vector3d leastEigenvector(const Matrix3d& matrix) {
  Eigen::SelfAdjointEigenSolver<Matrix3d> solver;
  return solver.computeDirect(matrix).eigenvectors().col(0);
}

Surface fitPlane(const Observations& points) {
  Vector3d sum = Vector3d::Zero();
  Matrix3d squares = Matrix3d::Zero();
  double weights = 0;
  for (const Observation& point : points) {
    const Vector3d offset = point.position - points[0].position;
    const double weight = 1 / square(point.tolerance);
    sum += weight * offset;
    squares.noalias() += weight * offset * offset.transpose();
    weights += weight;
  }
  return {FaceType::plane, points[0].position + sum / weights,
          leastEigenvector(squares - sum * sum.transpose() / weights)};
}

Surface fitParaboloid(Surface plane, const Observations& points) {
  const Eigen::Matrix<double, 2, 3> axes = planeAxes(plane.axis);
  LeastSquares problem;
  for (const Observation& point : points) {
    const Vector3d offset = point.position - plane.origin;
    const Eigen::Vector2d p = axes * offset;
    problem.add({p.x(), p.y(), 1, p.x() * p.x(), 2 * p.x() * p.y(), p.y() * p.y()},
                plane.axis.dot(offset), point.tolerance);
  }
  const Vector6d c = problem.solve();
  plane.type = FaceType::free;
  plane.origin += c[2] * plane.axis;
  plane.tilt = axes.transpose() * c.head<2>();
  plane.curvature = axes.transpose() * Eigen::Matrix2d{{c[3], c[4]}, {c[4], c[5]}} * axes;
  return plane;
}

/// The algebraic fit of a sphere, or of a cylinder or a cone along a given axis.
Surface guessRound(FaceType type, const Vector3d& centroid, const Vector3d& axis,
                   const Observations& points) {
  const Eigen::Matrix<double, 2, 3> axes = planeAxes(axis);
  LeastSquares problem;
  for (const Observation& point : points) {
    const Eigen::Vector2d p = axes * (point.position - centroid);
    const double h = type == FaceType::cylinder ? 0 : axis.dot(point.position - centroid);
    const bool cone = type == FaceType::cone;
    problem.add({2 * p.x(), 2 * p.y(), 2 * h, 1, cone ? h * h : 0, 0},
                p.squaredNorm() + (cone ? 0 : h * h), point.tolerance);
  }
  Vector6d c = problem.solve();
  const double rise = type == FaceType::cone ? std::exchange(c[2], 0) : 0;
  const double radius = std::sqrt(c[3] + c.head<3>().squaredNorm());
  return {type, centroid + axes.transpose() * c.head<2>() + c[2] * axis, axis, radius,
          rise / radius};
}

/// A cylinder's normals are all across its axis.
Vector3d cylinderAxis(const Observations& points) {
  Matrix3d sum = Matrix3d::Zero();
  for (const Observation& point : points) sum.noalias() += point.normal * point.normal.transpose();
  return leastEigenvector(sum);
}

/// A cone's tangent planes meet at its apex, from where the directions to its points form a circle.
Vector3d coneAxis(const Observations& points) {
  LeastSquares planes;
  for (const Observation& point : points) {
    planes.add(rowOf(point.normal), point.normal.dot(point.position - points[0].position), 1);
  }
  const Vector3d apex = points[0].position + planes.solve().head<3>();
  Observations directions = points;
  for (Observation& point : directions) point.position = (point.position - apex).normalized();
  return fitPlane(directions).axis;
}

/// Surface::at for a sphere, a cylinder or a cone. `scale` is the side times the slope's cosine.
[[gnu::always_inline]] inline Surface::Value roundAt(const Surface& surface, const Vector3d& offset,
                                                     double scale) {
  const double h = surface.axis.dot(offset);
  const Vector3d across = surface.hasAxis() ? offset - h * surface.axis : offset;
  const double out = across.norm() + 1e-100;
  return {scale * (out - surface.radius - surface.slope * h),
          scale / out * across - scale * surface.slope * surface.axis};
}

/// A surface and its misfit.
using Fit = std::pair<Surface, double>;

/// One step of Gauss-Newton for a sphere, a cylinder or a cone, with the misfit before that step.
Fit improved(Surface surface, const Observations& points) {
  double squares = 0;
  const Eigen::Matrix<double, 2, 3> axes = planeAxes(surface.axis);
  const double cosine = 1 / std::hypot(1, surface.slope);
  LeastSquares problem;
  for (const Observation& point : points) {
    const Vector3d offset = point.position - surface.origin;
    const auto [distance, normal] = roundAt(surface, offset, cosine);
    squares += square(distance / point.tolerance);
    if (!surface.hasAxis()) {
      problem.add(rowOf(normal, 1), distance, point.tolerance);
      continue;
    }
    const double h = surface.axis.dot(offset);
    const Eigen::Vector2d shift = axes * normal;
    const Eigen::Vector2d turn = h * shift - normal.dot(surface.axis) * (axes * offset);
    const double flare = cosine * (h + distance * surface.slope * cosine);
    problem.add({shift.x(), shift.y(), turn.x(), cosine, turn.y(),
                 surface.type == FaceType::cone ? flare : 0},
                distance, point.tolerance);
  }
  const double before = std::isnan(squares) ? INFINITY : std::sqrt(squares / points.size());
  const Vector6d step = problem.solve();
  surface.radius += step[3];
  if (!surface.hasAxis()) {
    surface.origin += step.head<3>();
    return {surface, before};
  }
  surface.origin += axes.transpose() * step.head<2>();
  surface.axis = (surface.axis + axes.transpose() * Eigen::Vector2d(step[2], step[4])).normalized();
  surface.slope += step[5];
  return {surface, before};
}

/// Gauss-Newton. It gives up once two more steps like the last would not reach the `rival` misfit.
/// A cone's does not, since its slope and its axis start out wrong together and part slowly.
Fit descend(Surface surface, const Observations& points, double rival = INFINITY) {
  surface.side = 1;
  Fit best{surface, INFINITY};
  for (int step = 0; step <= kMostSteps; ++step) {
    const auto [next, error] = improved(surface, points);
    const double share = error / best.second;
    if (share < 1) best = {surface, error};
    const bool hopeless =
        step >= 2 && surface.type != FaceType::cone && error * square(share) > rival;
    if (!(share < 1 - kLeastGain) || hopeless) break;
    surface = next;
  }
  return best;
}

}  // namespace

Surface::Value Surface::at(const Vector3d& position) const {
  const Vector3d offset = position - origin;
  const double h = axis.dot(offset);
  if (type == FaceType::plane) return {side * h, side * axis};
  if (type == FaceType::free) {
    const Vector3d bend = curvature * offset, gradient = axis - tilt - 2 * bend;
    const double scale = side / gradient.norm();
    return {scale * (h - (tilt + bend).dot(offset)), scale * gradient};
  }
  return roundAt(*this, offset,
                 type == FaceType::cone ? side / std::sqrt(1 + slope * slope) : side);
}

[[gnu::flatten]] double misfit(const Surface& surface, const Observations& points) {
  double sum = 0;
  for (const Observation& point : points) {
    sum += square(surface.at(point.position).distance / point.tolerance);
  }
  return std::isnan(sum) ? INFINITY : std::sqrt(sum / static_cast<double>(points.size()));
}

Surface refit(const Surface& start, const Observations& points) {
  if (start.type == FaceType::plane) return fitPlane(points);
  if (start.type == FaceType::free) return fitParaboloid(fitPlane(points), points);
  return descend(start, points).first;
}

Surface fitSurface(const Observations& points, const Surface& start) {
  Surface plane = fitPlane(points);
  const double flat = misfit(plane, points);
  if (points.size() < kFewestForCurves || flat < kNegligible) return plane;
  const auto asGood = [&](double error, double best) {
    const double chance = kChanceGain / static_cast<double>(points.size() - 6);
    return square(error) <= (kAsGood + chance) * square(best) + square(kNegligible);
  };
  Surface paraboloid = fitParaboloid(plane, points);
  const double bent = misfit(paraboloid, points);
  // No paraboloid follows a whole tube, so its failure to gain shows a plane only if that fits.
  if (flat < 0.5 && asGood(flat, bent)) return plane;

  std::vector<Fit> fits = {{plane, flat}};
  double least = std::min(flat, bent);
  for (const FaceType type : {FaceType::sphere, FaceType::cylinder, FaceType::cone}) {
    const Vector3d axis = type == FaceType::cone       ? coneAxis(points)
                          : type == FaceType::cylinder ? cylinderAxis(points)
                                                       : plane.axis;
    Surface guess = guessRound(type, plane.origin, axis, points);
    if (start.type == type && misfit(start, points) < misfit(guess, points)) guess = start;
    least = std::min(
        least, fits.emplace_back(descend(guess, points, kAsGood * least + kNegligible)).second);
    if (least < kNegligible && fits.back().second == least) break;
  }
  // A sphere and a cylinder are as simple as each other.
  if (fits.size() > 2 && fits[2].second < fits[1].second) std::swap(fits[1], fits[2]);
  for (const auto& [surface, error] : fits) {
    if (asGood(error, least)) return surface;
  }
  return paraboloid;
}

bool intersect(std::initializer_list<const Surface*> surfaces, Vector3d& position) {
  // The sine of 6 degrees. Chosen: at a smaller angle, noise moves a crossing too far.
  constexpr double kLeastVolume = 0.1;
  const bool flat = std::all_of(surfaces.begin(), surfaces.end(),
                                [](const Surface* one) { return one->type == FaceType::plane; });
  for (int step = 0; step < (flat ? 1 : 3); ++step) {
    Matrix3d normals = Matrix3d::Zero();
    Vector3d distances = Vector3d::Zero();
    int row = 0;
    for (const Surface* surface : surfaces) {
      const Surface::Value value = surface->at(position);
      normals.row(row) = value.normal;
      distances[row++] = value.distance;
    }
    if (row == 2) normals.row(2) = normals.row(0).cross(normals.row(1)).normalized();
    if (!(std::abs(normals.determinant()) > kLeastVolume)) return false;
    position -= normals.inverse() * distances;
  }
  return true;
}

}  // namespace pcl::lodd::detail
