#include "boundary/judge.h"

#include <Eigen/Geometry>
#include <optional>

#include "boundary/measure.h"
#include "boundary/parting.h"
#include "boundary/path.h"
#include "core/parallel.h"
#include "core/statistics.h"
#include "view/edges.h"

namespace pcl::lodd::detail {
namespace {

// In a regular sampling fewer gaps do, if the hole lacks enough of the input's own points, as it
// does where it cuts scan lines. Fitted: among four million random points, whose irregularity is
// 0.2, a cycle lacked at most 17, and among a million with noise 25.
constexpr double kFewestGapsInHole = 2.5, kFewestLacked = 13, kLackedForIrregularity = 150;
// The smallest hole that counts in a grid lacks four points.
constexpr double kFewestInAnyHole = 3.5;
// Holes that lack fewer than this are hardly wider than a triangle, and are not looked through.
constexpr double kFewestLookedThrough = 16;
// A ragged rim encloses little, however long it is. Chosen: it counts too if this length of it, in
// gaps, is borne out. That is four times the perimeter of the smallest hole.
constexpr double kGapsInLongRim = 60;
// Cells that disagree leave cracks, which have no empty space in them. A cycle's area counts for
// nothing if the lower share of its length has empty space beside it, and in full from the upper.
constexpr double kLeastOpen = 0.25, kFullyOpen = 0.75;
// In gaps. No triangle has a longer side, so the probes cannot vouch for a longer bridge.
constexpr double kLongestBridge = 4;
// The mean cosine between the surface's normals and the loop's is 1 for a hole in a plane, -1 for
// a plane's rim, and 0 for a tube's end. A ball's missing cap is a hole up to 70 degrees.
constexpr double kHoleCosine = 0.3;
// A loop that winds over floors and walls has no plane to speak of. It needs nearly the 0.64 of a
// slit that runs half way round a pipe.
constexpr double kCompact = 0.3, kWindingHoleCosine = 0.6;
// The end of a bore is a hole too. Unlike a tube's, it has the bulk of the surface outside it, by
// more than this share of Cell::bulk's radius.
constexpr double kLeastOutward = 0.05;
// A bore that was scanned askew has its loop on its wall, but for this share that is in the face.
constexpr double kLeastInFace = 0.25;

/// Sums along a cycle, in the view's space.
struct Evidence {
  explicit Evidence(const Cycle& cycle) {
    const Eigen::Vector3d origin = cycle[0].corner->place;
    double points = 0, area = 0, input_area = 0, log_gaps = 0, length = 0;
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
      log_gaps += share * std::log(corner.gap);
      irregularity += corner.irregularity / static_cast<double>(cycle.size());
      points += corner.points;
      area += corner.area;
      input_area += corner.input_area;
      on_edge += corner.weight;
    }
    enclosed = winding.norm();
    perimeter = length;
    compactness = 4 * kPi * enclosed / square(length);

    gap = std::exp(log_gaps / length);
    cosine = normals.dot(winding) / (length * enclosed);
    outward = flare.dot(winding) / (length * enclosed);
    for (std::size_t i = 0; i < cycle.size(); ++i) {
      const double own = cycle[i].corner->normal.cast<double>().dot(winding) / enclosed;

      if ((cycle[i].backwards ? -own : own) > 2 * kHoleCosine)
        in_face += 1 / static_cast<double>(cycle.size());
    }
    density = points / area;
    input_density = input_area > 0 ? points / input_area : 0;
    open_share = confirmedLength(cycle, winding.cast<float>()) / length;
  }

  /// The length along which the input's points bear the cycle out. A hole must be empty of them on
  /// its inside, and a rim must have them in one plane on one side.
  double confirmedLength(const Cycle& cycle, const Eigen::Vector3f& winding) const {
    double length = 0;
    for (std::size_t i = 0; i < cycle.size(); ++i) {
      const Corner &corner = *cycle[i].corner, &following = *cycle[(i + 1) % cycle.size()].corner;
      const Row next = cycle[i].backwards ? corner.from : corner.to;
      if (!corner.open || next != following.vertex) continue;
      const Eigen::Vector3d side = following.place - corner.place;
      if (corner.bridges && side.norm() > kLongestBridge * corner.gap) continue;
      const Eigen::Vector3f inward = winding.cross(side.cast<float>());
      const double turn = std::atan2(inward.dot(corner.normal), inward.dot(corner.outward));
      const bool empty_inside = (corner.clear >> (std::lround(turn / (kPi / 4)) & 7) & 1U) != 0;
      if (isHole() ? empty_inside : corner.flat) length += side.norm();
    }
    return length;
  }

  /// Above 1 where the cycle lacks more than its sampling does by chance.
  double strength() const {
    const double trust =
        square(std::clamp((open_share - kLeastOpen) / (kFullyOpen - kLeastOpen), 0.0, 1.0));
    const double gaps = enclosed / (kPi * square(gap));
    if (!isHole()) {
      const double by_length =
          open_share > kLeastOpen ? open_share * perimeter / (kGapsInLongRim * gap) : 0;
      return std::max(trust * gaps / kGapsInHole, by_length);
    }
    const double points = lacked(density * enclosed);
    const double by_count =
        std::min(gaps / kFewestGapsInHole,
                 points / std::max(kFewestLacked, kLackedForIrregularity * irregularity));
    return trust * std::max(gaps / kGapsInHole, by_count);
  }

  /// Pick's theorem: of the points that the cycle would hold, half of each on its edge lies
  /// outside.
  double lacked(double held) const { return held - on_edge / 2 + 1; }

  bool isHole() const {
    const double least = compactness < kCompact   ? kWindingHoleCosine
                         : in_face > kLeastInFace ? kHoleCosine / 3
                                                  : kHoleCosine;
    return cosine > least || (cosine > -kHoleCosine && outward > kLeastOutward);
  }

  /// The area of the cycle's projection on its own plane.
  double enclosed;
  double perimeter;
  /// The share of its length that the input's points bear out.
  double open_share;
  /// The geometric mean of Corner::gap.
  double gap;
  /// The means of the surface's normal along the loop's, and of Corner::bulk away from the loop.
  double cosine, outward;
  /// Points for each unit of area around the cycle; for a sensor, in the input's units too.
  double density, input_density;
  double on_edge = 0;
  /// The share of the corners at which the surface lies outside the loop, in its plane.
  double in_face = 0;
  /// The isoperimetric quotient: 1 for a circle, and little for a loop that winds over a scene.
  double compactness;
  /// The mean of Corner::irregularity.
  double irregularity = 0;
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

/// Whether a gap in a sensor's rays is no hole, but all that lies beyond its field of view, as
/// above and below the full turn of a spinning lidar.
bool isBeyondView(const Contour& contour, const Eigen::Vector3d& viewpoint) {
  // The squared sines of two half-angles, which are chosen. No hole is seen under 60 degrees, and
  // none under 35 is so exactly a cone about the sensor.
  constexpr double kAnyEdge = 0.75, kConicalEdge = 0.33;
  // In the cosine, and chosen: the interquartile range of a ring of rays, within about a degree.
  constexpr double kOnCone = 0.01;
  std::vector<Eigen::Vector3d> rays;
  rays.reserve(contour.vertices.size());
  for (const Vertex& vertex : contour.vertices)
    rays.push_back((vertex.position - viewpoint).stableNormalized());
  Eigen::Vector3d winding = Eigen::Vector3d::Zero();
  for (std::size_t i = 0; i < rays.size(); ++i)
    winding += rays[i].cross(rays[(i + 1) % rays.size()]) / 2;
  const double squared_sine = winding.norm() / kPi;
  if (squared_sine < kConicalEdge) return false;
  std::vector<double> cosines;
  cosines.reserve(rays.size());
  for (const Eigen::Vector3d& ray : rays) cosines.push_back(ray.dot(winding.normalized()));
  return squared_sine > kAnyEdge || quantile(cosines, 0.75) - quantile(cosines, 0.25) < kOnCone;
}

std::optional<Contour> judge(const Cycle& cycle, const Viewpoint& viewpoint, double sensitivity,
                             const PositionOf& position_of, const IsFull& is_full) {
  const Evidence evidence(cycle);
  if (!(evidence.strength() * sensitivity > 1)) return std::nullopt;
  // From above, a loop is what a map shows, however far it climbs over trees and roofs.
  const Eigen::Vector3d axes(1, 1, viewpoint.from_above ? 0 : 1);
  Contour contour{
      pathOf(cycle, [&](Row row) { return position_of(row).cwiseProduct(axes).eval(); }), {}};
  if (contour.vertices.size() < 3) return std::nullopt;
  measure(contour);
  if (viewpoint.from_above) raise(contour, position_of);
  Loop& loop = contour.loop;
  const bool is_hole =
      evidence.isHole() && !(viewpoint.by_rays && isBeyondView(contour, viewpoint.position));
  loop.kind = is_hole ? LoopKind::hole : LoopKind::rim;
  loop.evidence = evidence.strength();
  if (loop.kind == LoopKind::hole) {
    // A shadow has no area as its sensor sees it, and lacks the points that its area in space would
    // hold.
    const double held =
        std::max(evidence.density * evidence.enclosed, evidence.input_density * loop.area);
    loop.missing = std::max(1.0, evidence.lacked(held));
    if (evidence.lacked(held) * sensitivity < kFewestInAnyHole) return std::nullopt;
  }
  // A loop with the surface mostly outside it claims a gap, whichever kind it is.
  const bool claims_gap = loop.kind == LoopKind::hole ? loop.missing >= kFewestLookedThrough
                                                      : evidence.cosine > kHoleCosine / 3;
  if (claims_gap && is_full && is_full(contour)) return std::nullopt;
  for (const Pass& pass : cycle) contour.nodes.push_back(pass.corner->vertex);
  return contour;
}

}  // namespace

TracedBoundary judgeCycles(const std::vector<Cycle>& cycles, const Viewpoint& viewpoint,
                           double sensitivity, const PositionOf& position_of,
                           const IsFull& is_full) {
  std::vector<const Cycle*> longest_first;
  longest_first.reserve(cycles.size());
  for (const Cycle& cycle : cycles) longest_first.push_back(&cycle);
  std::stable_sort(longest_first.begin(), longest_first.end(),
                   [](const Cycle* a, const Cycle* b) { return a->size() > b->size(); });
  std::vector<std::optional<Contour>> judged(cycles.size());
  parallelEach(cycles.size(), 1, [&](std::size_t i) {
    judged[i] = judge(*longest_first[i], viewpoint, sensitivity, position_of, is_full);
  });
  TracedBoundary boundary;
  std::vector<JudgedCycle> loops;
  for (std::size_t i = 0; i < cycles.size(); ++i) {
    std::optional<Contour>& contour = judged[i];
    if (!contour) continue;
    loops.push_back({longest_first[i], contour->loop.kind, contour->loop.perimeter});
    boundary.contours.push_back(std::move(*contour));
  }
  boundary.parting = findParting(std::move(loops), viewpoint, position_of);
  return boundary;
}

}  // namespace pcl::lodd::detail
