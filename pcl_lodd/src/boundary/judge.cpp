#include "boundary/judge.h"

#include <Eigen/Geometry>
#include <optional>

#include "boundary/measure.h"
#include "boundary/path.h"
#include "core/knob.h"
#include "core/parallel.h"
#include "core/statistics.h"

namespace pcl::lodd::detail {
namespace {

const double kGapsInHole = knob("CHANCE", 6);
// The share of a cycle's length beside which there must be empty space.
const double kLeastOpen = knob("OPEN", 0.25);
// The mean cosine between the surface's normals and the loop's is 1 for a hole in a plane, -1 for
// a plane's rim, and 0 for a tube's end. A ball's missing cap is a hole up to 70 degrees.
const double kHoleCosine = knob("HOLE", 0.3);

/// Sums along a cycle, in the view's space.
struct Evidence {
  explicit Evidence(const Cycle& cycle) {
    const Eigen::Vector3d origin = cycle[0].corner->place;
    double points = 0, area = 0, input_area = 0, log_gaps = 0, open = 0, length = 0;
    Eigen::Vector3d winding = Eigen::Vector3d::Zero(), normals = winding, flare = winding;
    for (std::size_t i = 0; i < cycle.size(); ++i) {
      const Corner& corner = *cycle[i].corner;
      const Eigen::Vector3d before = cycle[(i > 0 ? i : cycle.size()) - 1].corner->place;
      const Eigen::Vector3d after = cycle[i + 1 < cycle.size() ? i + 1 : 0].corner->place;
      const double share = ((corner.place - before).norm() + (after - corner.place).norm()) / 2;
      winding += (corner.place - origin).cross(after - origin) / 2;
      normals += (cycle[i].backwards ? -share : share) * corner.normal.cast<double>();
      flare += corner.bulk.cast<double>().cross(after - before) / 2;
      length += share;
      const Row next = cycle[i].backwards ? corner.from : corner.to;
      static const bool fl = knob("FL", 1);
 if (corner.open && (corner.flat || !fl) && next == cycle[i + 1 < cycle.size() ? i + 1 : 0].corner->vertex) open += (after - corner.place).norm();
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

  double enclosed, open_share, gap, cosine, outward;
  /// Points for each unit of area around the cycle; for a sensor, in the input's units too.
  double density, input_density;
  double on_edge = 0;
};

/// Gives a level outline's points their heights, and puts its centre at their median.
void raise(Outline& outline, const PositionOf& position_of) {
  std::vector<double> heights;
  heights.reserve(outline.vertices.size());
  for (Vertex& vertex : outline.vertices) {
    vertex.position = position_of(vertex.row);
    heights.push_back(vertex.position.z());
  }
  outline.loop.center.z() = quantile(heights, 0.5);
}

std::optional<Outline> judge(const Cycle& cycle, View view, double sensitivity, const PositionOf& position_of) {
  const Evidence evidence(cycle);
  if (getenv("CYC") && evidence.enclosed > atof(getenv("CYC")) * kPi * square(evidence.gap)) fprintf(stderr, "cycle n %zu gaps %.1f open %.2f cos %.2f out %.2f gap/s %.2f pts %.0f w %.1f at %g %g %g\n", cycle.size(), evidence.enclosed / (kPi * square(evidence.gap)), evidence.open_share, evidence.cosine, evidence.outward, evidence.gap * std::sqrt(evidence.density), evidence.density * evidence.enclosed, evidence.on_edge / cycle.size(), cycle[0].corner->place.x(), cycle[0].corner->place.y(), cycle[0].corner->place.z());
  static const double kP = knob("POW", 2), kFullOpen = knob("FULLO", 0.75);
  const double trust = std::pow(std::clamp((evidence.open_share - kLeastOpen) / (kFullOpen - kLeastOpen), 0.0, 1.0), kP);
  if (!(trust * evidence.enclosed * sensitivity > kGapsInHole * kPi * square(evidence.gap))) {
    return std::nullopt;
  }
  // From above, a loop is what a map shows, however far it climbs over trees and roofs.
  const Eigen::Vector3d axes(1, 1, view == View::top ? 0 : 1);
  Outline outline{pathOf(cycle, [&](Row row) { return position_of(row).cwiseProduct(axes).eval(); }), {}};
  if (outline.vertices.size() < 3) return std::nullopt;
  measure(outline);
  if (view == View::top) raise(outline, position_of);
  Loop& loop = outline.loop;
  loop.kind = evidence.cosine > kHoleCosine || (evidence.cosine > -kHoleCosine && evidence.outward > 0.05) ? LoopKind::hole : LoopKind::rim;
  if (loop.kind == LoopKind::hole) {
    // Pick's theorem: half of each point on the edge lies outside. A shadow has no area as its
    // sensor sees it, and lacks the points that its area in space would hold.
    const double held =
        std::max(evidence.density * evidence.enclosed, evidence.input_density * loop.area);
    loop.missing = std::max(1.0, held - evidence.on_edge / 2 + 1);
  }
  return outline;
}

}  // namespace

Boundary judgeCycles(const std::vector<Cycle>& cycles, View view, double sensitivity,
                     const PositionOf& position_of) {
  std::vector<const Cycle*> longest_first;
  longest_first.reserve(cycles.size());
  for (const Cycle& cycle : cycles) longest_first.push_back(&cycle);
  std::stable_sort(longest_first.begin(), longest_first.end(),
                   [](const Cycle* a, const Cycle* b) { return a->size() > b->size(); });
  return {parallelCollect<std::vector<Outline>>(
              cycles.size(), 1,
              [&](std::size_t i, std::vector<Outline>& kept) {
                std::optional<Outline> outline = judge(*longest_first[i], view, sensitivity, position_of);
                if (outline) kept.push_back(std::move(*outline));
              }),
          {}};
}

double smallestHole(double gap, double sensitivity) {
  return 2 * gap * std::sqrt(kGapsInHole / sensitivity);
}

}  // namespace pcl::lodd::detail
