#include "measure/edge/crossings.h"

#include "core/statistics.h"
#include "measure/edge/missed_rays.h"

namespace pcl::lodd::detail {
namespace {

// A row is regular if its next point is within this share of a step of its prediction. Chosen.
constexpr double kRegular = 0.25;
// The share of a sample that must pass that test. Chosen: of random points, a tenth do.
constexpr double kMinRegular = 0.7;
constexpr std::size_t kOrderSample = 24;
// In steps: the search radius for the next scan line. Chosen.
constexpr double kFarthestLine = 4;

class ScanRows {
 public:
  explicit ScanRows(const Projection& projection)
      : projection_(projection), grid_(projection.surface), misses_(projection), gap_(projection) {}

  /// The surface's points within a step of the loop.
  Polygon nearLoop() const {
    Polygon points;
    for (const std::uint32_t index : grid_.along(projection_.loop, 1))
      points.push_back(grid_[index]);
    return points;
  }

  /// From a point's nearest neighbour to the point; zero if it has none. Given the step `along` a
  /// row, the neighbour is the nearest that lies more across it than along it.
  Eigen::Vector2d stepTo(const Eigen::Vector2d& point,
                         const Eigen::Vector2d& along = Eigen::Vector2d::Zero()) const {
    Eigen::Vector2d best = Eigen::Vector2d::Zero();
    double least = std::numeric_limits<double>::infinity();
    for (double radius = 1; radius <= kFarthestLine && std::isinf(least); radius *= 2) {
      grid_.forEachNear(point, radius, [&](std::uint32_t index) {
        const Eigen::Vector2d step = point - projection_.surface[index];
        const double squared = step.squaredNorm();
        if (squared == 0 || squared >= least) return;
        if (3 * square(step.dot(along)) > squared * along.squaredNorm()) return;
        least = squared;
        best = step;
      });
    }
    return best;
  }

  bool isRegular(const Eigen::Vector2d& point) const {
    const Eigen::Vector2d step = stepTo(point);
    const double radius = kRegular * step.norm();
    return radius > 0 &&
           (grid_.anyNear(point + step, radius) || grid_.anyNear(point - 2 * step, radius));
  }

  /// Adds the crossings a step before and after a point, unless a point lies within `radius` of
  /// there. Nor is a dropout a crossing: a gap whose row, with the step `along`, goes on at both
  /// sides.
  void addCrossings(const Eigen::Vector2d& point, const Eigen::Vector2d& step,
                    const Eigen::Vector2d& along, double radius,
                    std::vector<Crossing>& crossings) const {
    // Wide enough for a jitter, and short of the next row of a staggered grid.
    const double slack = 0.75 * along.norm();
    for (const double way : {1, -1}) {
      const Eigen::Vector2d span = way * step, next = point + span;
      if (grid_.anyNear(next, radius) || !gap_.contains(next)) continue;
      if (grid_.anyNear(next + along, slack) && grid_.anyNear(next - along, slack)) continue;
      crossings.push_back({misses_.edgeAfter(point, span), span, along.norm() / step.norm()});
    }
  }

 private:
  const Projection& projection_;
  PlaneGrid grid_;
  MissedRays misses_;
  Gap gap_;
};

}  // namespace

std::vector<Crossing> rowCrossings(const Projection& projection) {
  if (projection.surface.empty()) return {};
  const ScanRows rows(projection);
  const Polygon points = rows.nearLoop();
  double tried = 0, regular = 0;
  for (std::size_t i = 0; i < points.size(); i += strideFor(points.size(), kOrderSample), ++tried) {
    regular += rows.isRegular(points[i]) ? 1 : 0;
  }
  std::vector<Crossing> crossings;
  if (regular < kMinRegular * tried) return crossings;
  for (const Eigen::Vector2d& point : points) {
    const Eigen::Vector2d along = rows.stepTo(point);
    if (along.isZero(0)) continue;
    rows.addCrossings(point, along, along, along.norm() / 2, crossings);
    const Eigen::Vector2d across = rows.stepTo(point, along);
    if (across.isZero(0)) continue;
    // The next line's points may be out of step by half their spacing, and the lines uneven.
    const double radius = std::max(0.6 * along.norm(), kRegular * across.norm());
    rows.addCrossings(point, across, along, radius, crossings);
  }
  return crossings;
}

}  // namespace pcl::lodd::detail
