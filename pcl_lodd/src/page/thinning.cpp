#include "page/thinning.h"

#include "core/parallel.h"
#include "core/statistics.h"

namespace pcl::lodd::picture {
namespace {

// Farther than any position in a frame.
constexpr float kNoHole = 1e7F;
// A leaf's own distance from a hole is told no finer than a float tells the scene.
constexpr double kTouching = 1e-7;

std::vector<Loop> holesOf(const detail::Report& report) {
  std::vector<Loop> holes = report.loops;
  detail::eraseIf(holes, [](const Loop& loop) { return loop.kind != LoopKind::hole; });
  return holes;
}

Frame frameOfHoles(const detail::Report& report, const LoopPath& path_of) {
  std::vector<Eigen::Vector3d> points;
  for (const Loop& hole : holesOf(report)) {
    for (const Eigen::Vector3d& point : path_of(hole)) points.push_back(point);
  }
  return {detail::asRows(points), report.crs};
}

}  // namespace

Thinning::Thinning(const detail::Report& report, const LoopPath& path_of)
    : crs_(report.crs),
      frame_(frameOfHoles(report, path_of)),
      to_hole_(tracesOf(holesOf(report), path_of, frame_), report.view == View::top) {}

std::vector<std::uint32_t> Thinning::rowsOf(const MatrixRef<double>& points, double even,
                                            double near) const {
  const Positions positions = Frame(points, crs_).toScene(points);
  const detail::PointTree tree(detail::Points::ofLocal(detail::asRows(positions)));
  std::vector<double> distances(tree.leafCount());
  detail::parallelEach(distances.size(), detail::kHeavyGrain, [&](std::size_t i) {
    const detail::PointId middle = (tree.leaf(i).begin + tree.leaf(i).end) / 2;
    const Eigen::Vector3d place = frame_.toScene(positionIn(points, tree.row(middle)));
    distances[i] = std::max<double>(to_hole_(place.cast<float>(), kNoHole), kTouching);
  });
  // All is kept within `radius` of a hole. Beyond that, the spacing grows with the distance.
  const auto share = [&](std::size_t leaf, double radius) {
    return std::min(
        1.0, even / static_cast<double>(tree.size()) + detail::square(radius / distances[leaf]));
  };
  const auto fits = [&](double radius) {
    double count = 0;
    for (std::size_t i = 0; i < distances.size(); ++i) {
      count += share(i, radius) * (tree.leaf(i).end - tree.leaf(i).begin);
    }
    return count <= even + near;
  };
  // Each step halves the logarithm of the range, and these bring it to a thousandth.
  constexpr int kSteps = 16;
  double radius = detail::square(kTouching), too_far = 2 * kNoHole;
  for (int step = 0; step < kSteps; ++step) {
    const double middle = std::sqrt(radius * too_far);
    (fits(middle) ? radius : too_far) = middle;
  }
  // Steps along the tree's space-filling curve leave the points evenly spread.
  std::vector<std::uint32_t> rows;
  double owed = 0;
  for (std::size_t i = 0; i < distances.size(); ++i) {
    for (detail::PointId id = tree.leaf(i).begin; id < tree.leaf(i).end; ++id) {
      owed += share(i, radius);
      if (owed < 1) continue;
      owed -= 1;
      rows.push_back(tree.row(id));
    }
  }
  return rows;
}

}  // namespace pcl::lodd::picture
