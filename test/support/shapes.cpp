#include "support/shapes.h"

#include <Eigen/Geometry>
#include <algorithm>

#include "core/points.h"

namespace pcl::lodd::test {

double Random::normal() {
  const double radius = std::sqrt(-2 * std::log(1 - uniform()));
  return radius * std::cos(2 * M_PI * uniform());
}

Eigen::Vector3d Random::normal3() { return {normal(), normal(), normal()}; }

Eigen::Matrix3d Random::rotation() {
  return Eigen::Quaterniond{normal(), normal(), normal(), normal()}.normalized().toRotationMatrix();
}

const std::vector<Disc>& threeHoles() {
  static const std::vector<Disc> holes = {
      {{0.3, 0.68}, 0.14}, {{0.72, 0.5}, 0.1}, {{0.3, 0.25}, 0.07}};
  return holes;
}

Points2 randomSquare(std::size_t count, Random& random) {
  Points2 points(count);
  for (Eigen::Vector2d& point : points) point = {random.uniform(), random.uniform()};
  return points;
}

Points2 gridSquare(int columns, int rows) {
  Points2 points;
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < columns; ++column) {
      points.emplace_back(column / (columns - 1.0), row / (rows - 1.0));
    }
  }
  return points;
}

Points2 drilled(Points2 points, const std::vector<Disc>& holes) {
  const auto cut = [&](const Eigen::Vector2d& p) {
    return std::any_of(holes.begin(), holes.end(),
                       [&](const Disc& hole) { return (p - hole.centre).norm() < hole.radius; });
  };
  points.erase(std::remove_if(points.begin(), points.end(), cut), points.end());
  return points;
}

Eigen::Vector3d flat(const Eigen::Vector2d& place) { return {place.x(), place.y(), 0}; }

Eigen::Vector3d waves(const Eigen::Vector2d& place) {
  return {place.x(), place.y(), 0.05 * std::sin(6 * place.x() + 1) * std::sin(5 * place.y())};
}

Points3 lifted(const Points2& points, const Lift& lift) {
  Points3 result(points.size());
  std::transform(points.begin(), points.end(), result.begin(), lift);
  return result;
}

Points3 plate(std::size_t count, std::uint64_t seed, const Lift& lift) {
  Random random(seed);
  return lifted(drilled(randomSquare(count, random)), lift);
}

Points3 sphere(std::size_t count, Random& random) {
  Points3 points(count);
  for (Eigen::Vector3d& point : points) point = random.normal3().normalized();
  return points;
}

Points3 cube(std::size_t count, Random& random) {
  Points3 points(count);
  for (Eigen::Vector3d& point : points) {
    point = {random.uniform(), random.uniform(), random.uniform()};
    const std::size_t face = random.below(6);
    point.data()[face / 2] = static_cast<double>(face % 2);
  }
  return points;
}

Points3 shaken(Points3 points, double sigma, Random& random) {
  for (Eigen::Vector3d& point : points) point += sigma * random.normal3();
  return points;
}

Points3 shuffled(Points3 points, Random& random) {
  for (std::size_t left = points.size(); left > 1; --left) {
    std::swap(points[left - 1], points[random.below(left)]);
  }
  return points;
}

Points3 depthFrame(int width, int height, const std::function<double(int, int)>& depth) {
  const double focal = 0.82 * width;
  Points3 points;
  for (int row = 0; row < height; ++row) {
    for (int column = 0; column < width; ++column) {
      points.emplace_back(depth(column, row) * Eigen::Vector3d((column - width / 2.0) / focal,
                                                               (row - height / 2.0) / focal, 1));
    }
  }
  return points;
}

Matrix<double> matrixOf(const Points3& points) { return detail::asRows(points); }

}  // namespace pcl::lodd::test
