#include "triangulate/cell.h"

#include <Eigen/Geometry>

#include "core/statistics.h"

namespace pcl::lodd::detail {
namespace {

// A triangle is proposed if its circumradius is below this many usual gaps and half their standard
// deviation. That is 1.3 spacings in a grid, where a slit three wide has 1.5; and 1.8 in a random
// sampling, where 1 in 2,000 is wider.
constexpr float kWidestTriangle = 1.75F;
// Resampling leaves wider gaps than the points had. This share of a cluster's radius is taken off
// the limit, or noisy slits close; but no more than would open the triangles of a grid.
constexpr float kResamplingInLimit = 0.3F, kLinesInLimit = 0.5F, kMostOffLimit = 0.4F;
// Balls, in k-NN radii: the one that closes most cells, and the one that reaches a sparser side.
constexpr float kNear = 1.6F, kFar = 3.5F;
// A node with more than this in its ball floats beside a far denser surface.
constexpr std::size_t kMostInBall = 1024;
// The share of flat neighbours below which a node is in clutter. At a box's corner it is 0.4.
constexpr float kFewestFlat = 0.2F;

/// Four points of a grid lie on one circle, and their cells must agree on a diagonal. A slight
/// stretch of all space along a skew direction picks the same one for each of them. It is half a
/// percent, which outweighs the tilt of their planes under slight noise.
Eigen::Vector3f breakTies(const Eigen::Vector3f& offset) {
  const Eigen::Vector3f skew(0.0508F, 0.0316F, 0.0404F);
  return offset + skew * skew.dot(offset);
}

}  // namespace

CellMaker::CellMaker(const Resampled& resampled, float widest_gap)
    : resampled_(resampled),
      nodes_(resampled.nodes()),
      widest_gap_(widest_gap),
      ball_(kMostInBall) {}

// Each neighbour counts for the area that it has to itself, so that the sparser side of a seam has
// its say. A harmonic mean is hardly moved by a hole's edge, and tells which gaps to leave out.
bool CellMaker::measureSampling(Cell& cell) const {
  const float unit = nodes_.knn_radius[ball_.id(0)], inverse = 1 / unit;
  using Values = Eigen::Array<float, Eigen::Dynamic, 1, 0, kMostInBall>;
  const auto count = static_cast<Eigen::Index>(ball_.size());
  Values gaps(count), areas(count);
  for (Eigen::Index i = 0; i < count; ++i) {
    const Node node = ball_.id(i);
    gaps[i] = nodes_.gap[node];
    areas[i] = nodes_.knn_radius[node];
  }
  // These are 1 where a value is above 0, and otherwise 0. Eigen 3.4 does not vectorise
  // comparisons.
  const auto where = [](const auto& values) { return (values * 1e30F).max(0.0F).min(1.0F); };
  areas = (areas * inverse).square() * where((areas - gaps) * inverse);
  gaps *= inverse;
  const float harmonic = (areas / gaps).sum();
  if (!(harmonic > 0)) return false;
  // A gap this much wider than that mean is more likely at an edge than a chance.
  constexpr float kTrim = 1.4F;
  const Values kept = areas * where(kTrim * areas.sum() / harmonic - gaps);
  const float weight = kept.sum(), usual = (kept * gaps).sum() / weight;
  // The narrower half of the gaps tells their spread, and no hole is among them.
  const float squares = (areas * (usual - gaps).max(0.0F).square()).sum();
  cell.usual_gap = unit * usual;
  cell.gap_deviation = unit * std::sqrt(2 * squares / weight);
  // The squares overflow where near copies of a point lie among ordinary neighbours.
  return cell.usual_gap > 0 && std::isfinite(cell.gap_deviation);
}

Cell CellMaker::cellOf(Node node) {
  const Eigen::Vector3f position = nodes_.tree.position(node);
  Cell cell;
  float radius = kNear * nodes_.knn_radius[node];
  if (!ball_.load(nodes_.tree, position, radius) ||
      ball_.shareOf([&](std::size_t i) { return nodes_.flat(ball_.id(i)); }) < kFewestFlat ||
      !measureSampling(cell)) {
    return {};
  }
  Plane plane =
      nodes_.spread[node] == Spread::line ? ball_.plane() : ball_.planeWithin(1.001F / kNear);
  if (nodes_.spread[node] == Spread::volume) {
    // A few points off the sheet tilt the plane of the nearest ones, and hardly that of more.
    constexpr float kClearlyFlatter = 0.7F;
    const Plane wider = ball_.plane();
    if (wider.roughness() < kClearlyFlatter * plane.roughness()) plane = wider;
  }
  cell.normal = plane.normal();
  // Twice the standard deviation. Without it, a grid with a trace of noise is full of cracks. The
  // thickness of a projected cloud is only the bend of its sheet.
  const float noise = resampled_.space() == Space::solid ? 2 * plane.thickness * radius : 0;
  const Eigen::Vector3f u = plane.axes.col(2), v = cell.normal.cross(u);
  const auto draw = [&] {
    return voronoiCell(ball_.offsets(),
                       {breakTies(u), breakTies(v), breakTies(cell.normal), noise / radius});
  };
  VoronoiCell drawn = draw();
  const auto widest = [&] {
    return std::sqrt(*std::max_element(drawn.squared_radii.begin(), drawn.squared_radii.end()));
  };
  // A corner within half of the ball's radius cannot be cut by any point outside it.
  if (widest() > 0.5F) {
    radius = kFar * nodes_.knn_radius[node];
    if (!ball_.load(nodes_.tree, position, radius)) return {};
    drawn = draw();
    cell.bulk = ball_.centroid();
  }
  if (drawn.size == 0) return {};
  const float cluster = resampled_.cluster(node).radius;
  const float for_sampling =
      kWidestTriangle * cell.usual_gap + cell.gap_deviation / 2 -
      std::min((resampled_.onLines(node) ? kLinesInLimit : kResamplingInLimit) * cluster,
               kMostOffLimit * cell.usual_gap);
  const float limit = std::min({radius / 2, widest_gap_ + cluster, for_sampling}) / radius;
  cell.openness = widest() / limit;
  cell.size = drawn.size;
  cell.limit = limit * radius;
  for (std::size_t side = 0; side < cell.size; ++side) {
    const std::size_t point = drawn.points[side];
    cell.neighbours[side] = point < ball_.size() ? ball_.id(point) : Cell::kNone;
    if (drawn.squared_radii[side] < square(limit)) cell.proposed |= 1U << side;
  }
  return cell;
}

}  // namespace pcl::lodd::detail
