#pragma once

#include <pcl/lodd/matrix.h>

#include <functional>
#include <random>
#include <vector>

namespace pcl::lodd::test {

using Points2 = std::vector<Eigen::Vector2d>;
using Points3 = std::vector<Eigen::Vector3d>;
using Lift = std::function<Eigen::Vector3d(const Eigen::Vector2d&)>;

/// Seeded numbers that are the same with every standard library.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}
  double uniform(double low = 0, double high = 1) {
    return low + (high - low) * static_cast<double>(engine_() >> 11U) * 0x1p-53;
  }
  double normal();
  std::size_t below(std::size_t count) { return engine_() % count; }
  Eigen::Vector3d normal3();
  Eigen::Matrix3d rotation();

 private:
  std::mt19937_64 engine_;
};

struct Disc {
  Eigen::Vector2d centre;
  double radius;
};

/// Three holes in the unit square, widest first.
const std::vector<Disc>& threeHoles();

Points2 randomSquare(std::size_t count, Random& random);
Points2 gridSquare(int columns, int rows);
Points2 drilled(Points2 points, const std::vector<Disc>& holes = threeHoles());

Eigen::Vector3d flat(const Eigen::Vector2d& place);
Eigen::Vector3d waves(const Eigen::Vector2d& place);
Points3 lifted(const Points2& points, const Lift& lift = flat);

/// The unit square with threeHoles(), sampled at random with `count` points before the drilling.
Points3 plate(std::size_t count, std::uint64_t seed = 1, const Lift& lift = flat);
Points3 sphere(std::size_t count, Random& random);
Points3 cube(std::size_t count, Random& random);
Points3 shaken(Points3 points, double sigma, Random& random);
Points3 shuffled(Points3 points, Random& random);

/// A depth camera's rows: `depth(column, row)` along z, NaN where a ray is missing.
Points3 depthFrame(int width, int height, const std::function<double(int, int)>& depth);

Matrix<double> matrixOf(const Points3& points);

}  // namespace pcl::lodd::test
