#include "boundary/judge.h"

#include <Eigen/Geometry>
#include <optional>

#include "boundary/measure.h"
#include "boundary/path.h"
#include "core/parallel.h"
#include "core/statistics.h"

namespace pcl::lodd::detail {
namespace {

// A cycle counts if it encloses this many discs of a wide but ordinary gap. The largest that chance
// left among ten million random points enclosed 4.7.
constexpr double kGapsInHole = 6;
// Cells that disagree leave cracks, which have no empty space in them. A cycle's area counts for
// nothing if the lower share of its length has empty space beside it, and in full from the upper.
constexpr double kLeastOpen = 0.25, kFullyOpen = 0.75;
// The mean cosine between the surface's normals and the loop's is 1 for a hole in a plane, -1 for
// a plane's rim, and 0 for a tube's end. A ball's missing cap is a hole up to 70 degrees.
constexpr double kHoleCosine = 0.3;
// The end of a bore is a hole too. Unlike a tube's, it has the bulk of the surface outside it, by
// more than this share of Cell::bulk's radius.
constexpr double kLeastOutward = 0.05;

/// Sums along a cycle, in the view's space.
struct Evidence {
  explicit Evidence(const Cycle& cycle) {
    const Eigen::Vector3d origin = cycle[0].corner->place;
    double points = 0, area = 0, input_area = 0, log_gaps = 0, open = 0, length = 0;
    Eigen::Vector3d winding = Eigen::Vector3d::Zero(), normals = winding, flare = winding;
    for (std::size_t i = 0; i < cycle.size(); ++i) {
      const Corner& corner = *cycle[i].corner;
      const Eigen::Vector3d before = cycle[(i > 0 ? i : cycle.size()) - 1].corner->place;
      const Corner& following = *cycle[(i + 1) % cycle.size()].corner;
      const Eigen::Vector3d& after = following.place;
      const double share = ((corner.place - before).norm() + (after - corner.place).norm()) / 2;
      winding += (corner.place - origin).cross(after - origin) / 2;
      normals += (cycle[i].backwards ? -share : share) * corner.normal.cast<double>();
      flare += corner.bulk.cast<double>().cross(after - before) / 2;
      length += share;
      const Row next = cycle[i].backwards ? corner.from : corner.to;
      if (corner.open && corner.flat && next == following.vertex) {
        open += (after - corner.place).norm();
      }
      log_gaps += share * std::log(corner.gap);
      points += corner.points;
      area += corner.area;
      input_area += corner.input_area;
      on_edge += corner.weight;
    }
    enclosed = winding.norm();
    open_share = open / length;
    gap = std::exp(log_gaps / length);
    cosine = normals.dot(winding) / (length * enclosed);
    outward = flare.dot(winding) / (length * enclosed);
    density = points / area;
    input_density = input_area > 0 ? points / input_area : 0;
  }

  bool isHole() const {
    return cosine > kHoleCosine || (cosine > -kHoleCosine && outward > kLeastOutward);
  }

  /// The area of the cycle's projection on its own plane.
  double enclosed;
  /// The share of its length that has empty space beside it.
  double open_share;
  /// The geometric mean of Corner::gap.
  double gap;
  /// The means of the surface's normal along the loop's, and of Corner::bulk away from the loop.
  double cosine, outward;
  /// Points for each unit of area around the cycle; for a sensor, in the input's units too.
  double density, input_density;
  double on_edge = 0;
};

/// Gives a level contour's points their heights, and puts its centre at their median.
void raise(Contour& contour, const PositionOf& position_of) {
  std::vector<double> heights;
  heights.reserve(contour.vertices.size());
  for (Vertex& vertex : contour.vertices) {
    vertex.position = position_of(vertex.row);
    heights.push_back(vertex.position.z());
  }
  contour.loop.center.z() = quantile(heights, 0.5);
}

std::optional<Contour> judge(const Cycle& cycle, const Viewpoint& viewpoint, double sensitivity,
                             const PositionOf& position_of) {
  const Evidence evidence(cycle);
  const double trust =
      square(std::clamp((evidence.open_share - kLeastOpen) / (kFullyOpen - kLeastOpen), 0.0, 1.0));
  if (!(trust * evidence.enclosed * sensitivity > kGapsInHole * kPi * square(evidence.gap))) {
    return std::nullopt;
  }
  // From above, a loop is what a map shows, however far it climbs over trees and roofs.
  const Eigen::Vector3d axes(1, 1, viewpoint.from_above ? 0 : 1);
  Contour contour{
      pathOf(cycle, [&](Row row) { return position_of(row).cwiseProduct(axes).eval(); }), {}};
  if (contour.vertices.size() < 3) return std::nullopt;
  measure(contour);
  if (viewpoint.from_above) raise(contour, position_of);
  Loop& loop = contour.loop;
  loop.kind = evidence.isHole() ? LoopKind::hole : LoopKind::rim;
  if (loop.kind == LoopKind::hole) {
    // Pick's theorem: half of each point on the edge lies outside. A shadow has no area as its
    // sensor sees it, and lacks the points that its area in space would hold.
    const double held =
        std::max(evidence.density * evidence.enclosed, evidence.input_density * loop.area);
    loop.missing = std::max(1.0, held - evidence.on_edge / 2 + 1);
  }
  return contour;
}

}  // namespace

TracedBoundary judgeCycles(const std::vector<Cycle>& cycles, const Viewpoint& viewpoint,
                           double sensitivity, const PositionOf& position_of) {
  std::vector<const Cycle*> longest_first;
  longest_first.reserve(cycles.size());
  for (const Cycle& cycle : cycles) longest_first.push_back(&cycle);
  std::stable_sort(longest_first.begin(), longest_first.end(),
                   [](const Cycle* a, const Cycle* b) { return a->size() > b->size(); });
  return {parallelCollect<std::vector<Contour>>(cycles.size(), 1,
                                                [&](std::size_t i, std::vector<Contour>& kept) {
                                                  std::optional<Contour> contour =
                                                      judge(*longest_first[i], viewpoint,
                                                            sensitivity, position_of);
                                                  if (contour) kept.push_back(std::move(*contour));
                                                }),
          {}};
}

double smallestHole(double gap, double sensitivity) {
  return 2 * gap * std::sqrt(kGapsInHole / sensitivity);
}

}  // namespace pcl::lodd::detail
