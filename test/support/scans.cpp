#include "support/scans.h"

namespace pcl::lodd::test {
namespace {

constexpr double kBoardDistance = 2.2;

}  // namespace

Points3 boardHoles() {
  Points3 centres;
  for (const double y : {-0.25, 0.25}) {
    for (const double z : {-0.2, 0.2}) centres.emplace_back(kBoardDistance, y, z);
  }
  return centres;
}

double rangeInBoardRoom(const Eigen::Vector3d& ray) {
  const Eigen::Array2d on_board = (ray.tail<2>() * kBoardDistance / ray.x()).array().abs();
  const bool hits = ray.x() > 0 && on_board[0] < 0.7 && on_board[1] < 0.5 &&
                    std::hypot(on_board[0] - 0.25, on_board[1] - 0.2) > 0.12;
  return hits ? kBoardDistance / ray.x() : 4 / ray.head<2>().norm();
}

Eigen::Vector3d heading(double azimuth_degrees, double elevation_degrees) {
  const double azimuth = azimuth_degrees * M_PI / 180, elevation = elevation_degrees * M_PI / 180;
  return {std::cos(elevation) * std::cos(azimuth), std::cos(elevation) * std::sin(azimuth),
          std::sin(elevation)};
}

Points3 spunBoardRoom(const std::vector<double>& elevations, Random& random) {
  Points3 points;
  for (const double elevation : elevations) {
    for (int column = 0; column < 1800; ++column) {
      const Eigen::Vector3d ray = heading(0.2 * column, elevation);
      points.emplace_back(ray * (rangeInBoardRoom(ray) + 0.01 * random.normal()));
    }
  }
  return points;
}

Points3 aerialTile(int trees, int houses, Random& random) {
  const Points2 crowns = randomSquare(trees, random), roofs = randomSquare(houses, random);
  return lifted(drilled(gridSquare(143, 143)), [&](const Eigen::Vector2d& p) {
    double height = 0;
    for (const Eigen::Vector2d& crown : crowns) {
      // Most pulses end near the top of a crown, and a few reach the ground.
      if ((p - crown).norm() < 0.04) height = 18 * (1 - std::pow(random.uniform(), 3));
    }
    for (const Eigen::Vector2d& roof : roofs) {
      if ((p - roof).lpNorm<Eigen::Infinity>() < 0.07) height = 12;
    }
    return Eigen::Vector3d(100 * waves(p) + 0.04 * random.normal3() +
                           Eigen::Vector3d(0, 0, height));
  });
}

}  // namespace pcl::lodd::test
