#include "fuzz/scene.h"

#include <pcl/lodd/detect.h>
#include <pcl/lodd/mesh.h>

#include <array>
#include <cmath>
#include <stdexcept>

#include "fuzz/dealer.h"
#include "support/scans.h"

namespace pcl::lodd::test {
namespace {

using Vector = Eigen::Vector3d;

/// About `side` squared points, within a few units of the origin.
Points3 shapeOf(int kind, int side, Random& random) {
  const int count = side * side;
  switch (kind % 8) {
    case 0:
      return plate(count, random.below(100));
    case 1:
      return lifted(drilled(gridSquare(side, side)));
    case 2:
      return plate(count, random.below(100), waves);
    case 3:
      return sphere(count, random);
    case 4:
      return cube(count, random);
    case 5:
      return lifted(gridSquare(side, side), [](const Eigen::Vector2d& place) {
        return Vector(std::cos(6.2 * place.x()) / 4, std::sin(6.2 * place.x()) / 4, place.y());
      });
    case 6:
      return depthFrame(side, side, [&](int x, int y) { return x + y < side ? 1 : 1.5; });
    default:
      Points3 sweep;
      for (int ring = 0; ring < 8; ++ring) {
        for (int step = 0; step < count / 8; ++step) {
          const Vector ray = heading(360.0 * 8 * step / count, 2 * ring - 7);
          sweep.push_back(rangeInBoardRoom(ray) * ray);
        }
      }
      return sweep;
  }
}

/// Changes the points around one of them.
void damage(Points3& points, Dealer& dealer, Random& random) {
  const int kind = dealer.byte() % 9;
  const Vector centre = points[static_cast<std::size_t>(dealer.share() * (points.size() - 1))];
  const double radius = 4 * std::pow(dealer.share(), 3),
               amount = std::exp2(dealer.byte() % 16 - 12);
  for (Vector& point : points) {
    if (!((point - centre).norm() <= radius)) continue;
    const std::array<Vector, 9> changed = {
        Vector::Constant(NAN),                      // A hole.
        centre,                                     // Copies.
        point + amount * random.normal3(),          // Noise.
        point + amount * Vector::UnitZ(),           // A pit.
        (point / amount).array().round() * amount,  // A coarse grid.
        Vector(point.x(), point.y(), centre.z()),   // A flat.
        Vector(point.x(), centre.y(), centre.z()),  // A line.
        centre + (point - centre) * std::pow(amount, 8),
        random.uniform() < 0.8 ? Vector::Constant(NAN) : point};
    point = changed.at(kind);
  }
}

void require(bool holds, const char* fault) {
  if (!holds) throw std::logic_error(fault);
}

void check(const Result& result, std::size_t rows) {
  require(result.classes.size() == rows && result.scores.size() == rows, "a row has no label");
  require(std::isfinite(result.spacing + result.smallest_hole), "a resolution is not finite");
  for (const Loop& loop : result.loops) {
    require(std::isfinite(loop.diameter + loop.area + loop.perimeter), "a size is not finite");
    for (const std::size_t row : loop.indices) require(row < rows, "a loop leaves the cloud");
  }
}

void check(const Mesh& mesh) {
  require(std::isfinite(mesh.area), "a mesh's area is not finite");
  for (const auto& triangle : mesh.triangles) {
    for (const auto vertex : triangle)
      require(vertex < mesh.vertices.size(), "a vertex is missing");
  }
}

}  // namespace

void exerciseScene(std::string_view bytes) {
  constexpr int kLongestSide = 48, kMostDamages = 6;
  Dealer dealer{bytes};
  Random random(dealer.byte());
  const int job = dealer.byte() % 4, side = 3 + dealer.byte() % kLongestSide;
  Points3 points = shapeOf(dealer.byte(), side, random);
  Options options;
  options.threads = 1;
  options.faces = job == 1;
  options.view = static_cast<View>(dealer.byte() % 4);
  options.sensitivity = std::exp2(dealer.byte() % 5 - 2);
  if (dealer.byte() % 2 == 1) options.viewpoint = Vector::Zero();
  Sensor sensor;
  if (dealer.byte() % 2 == 1 && points.size() % side == 0) sensor.width = side;
  for (int i = 0; i < kMostDamages && !dealer.rest.empty() && !points.empty(); ++i) {
    damage(points, dealer, random);
  }
  const Matrix<double> rows = matrixOf(points);
  try {
    if (job < 2) return check(detect(rows, options, sensor), points.size());
    const auto filling = job == 3 ? std::optional(FillOptions()) : std::nullopt;
    check(mesh(rows, options, sensor, filling).mesh);
  } catch (const std::invalid_argument&) {
    return;
  }
}

}  // namespace pcl::lodd::test
