// From a sample of a loop's vertices, a chord is drawn across the gap, on the sphere of directions.
#include "measure/depth_step.h"

#include "core/statistics.h"
#include "view/range_jump.h"

namespace pcl::lodd::detail {
namespace {

// Chosen: this many chords give a share to 0.07.
constexpr std::size_t kChords = 48;
// The share of a depth step that is stepped. Chosen between a window with a crack at one corner,
// and a step that fades out towards both ends.
constexpr double kSteppedShare = 0.25;

// Across a gap in one surface, the slope changes by less than this factor. Chosen for uneven
// ground.
constexpr double kLikeSlope = 1.6;
// The tangent of the angle of incidence beyond which onOneSurface() joins no rays.
constexpr double kSteepestSurface = 40;

/// A point as a sensor sees it.
struct Sighting {
  Sighting(const Eigen::Vector3d& position, const Rays& rays)
      : range((position - rays.origin()).stableNorm()), ray((position - rays.origin()) / range) {}

  double range;
  Eigen::Vector3d ray;
};

/// The vertex at which a great circle from another one, towards `way`, first meets the loop again.
std::optional<std::size_t> vertexAcross(const std::vector<Sighting>& loop, std::size_t from,
                                        const Eigen::Vector3d& way) {
  const Eigen::Vector3d& start = loop[from].ray;
  const Eigen::Vector3d pole = start.cross(way);
  std::optional<std::size_t> across;
  double nearest = INFINITY, before = pole.dot(loop.back().ray);
  for (std::size_t a = loop.size() - 1, b = 0; b < loop.size(); a = b++) {
    const double first = std::exchange(before, pole.dot(loop[b].ray));
    if ((first < 0) == (before < 0) || a == from || b == from) continue;
    const double share = first / (first - before);
    const Eigen::Vector3d offset = loop[a].ray + share * (loop[b].ray - loop[a].ray) - start;
    if (!(offset.dot(way) > 0 && offset.norm() < nearest)) continue;
    nearest = offset.norm();
    across = share < 0.5 ? a : b;
  }
  return across;
}

/// Where a ray lies on the chord between two others, which are at 0 and 1.
double placeOnChord(const Sighting& from, const Sighting& to, const Sighting& other) {
  return (other.ray - from.ray).dot(to.ray - from.ray) / (to.ray - from.ray).squaredNorm();
}

/// Whether the surface behind one end of a chord leads on to its other end, as the ground does at a
/// puddle. On a plane, the inverse range changes evenly along the chord.
bool leadsAcross(const Vertex& from, const Vertex& to, const Rays& rays) {
  const std::optional<Eigen::Vector3d> end = rays.along(from, to, -0.5);
  if (!end) return false;
  const Sighting a(from.position, rays), b(to.position, rays), behind(*end, rays);
  const double place = placeOnChord(a, b, behind);
  const double ratio = (1 / behind.range - 1 / a.range) / (place * (1 / b.range - 1 / a.range));
  return place < 0 && ratio > 1 / kLikeSlope && ratio < kLikeSlope;
}

bool isStepped(const Vertex& from, const Vertex& to, const Rays& rays) {
  const Sighting a(from.position, rays), b(to.position, rays);
  const double angle = (a.ray - b.ray).norm();
  if (closeInRange(1, static_cast<float>(b.range / a.range), static_cast<float>(angle)))
    return false;
  return std::abs(a.range - b.range) > kSteepestSurface * angle * std::min(a.range, b.range) ||
         !(leadsAcross(from, to, rays) || leadsAcross(to, from, rays));
}

bool isPassed(const Vertex& from, const Vertex& to, const Rays& rays) {
  const std::optional<Eigen::Vector3d> end = rays.along(from, to, 0.5);
  if (!end) return false;
  const Sighting a(from.position, rays), b(to.position, rays), middle(*end, rays);
  return std::abs(placeOnChord(a, b, middle) - 0.5) < 0.25 &&
         middle.range > (1 + kOffSurface) * std::max(a.range, b.range);
}

}  // namespace

GapProfile::GapProfile(const Contour& contour, const Rays& rays) {
  const std::vector<Vertex>& vertices = contour.vertices;
  const std::size_t count = vertices.size();
  std::vector<Sighting> loop;
  loop.reserve(count);
  Eigen::Vector3d middle = Eigen::Vector3d::Zero(), winding = middle;
  for (const Vertex& vertex : vertices) middle += loop.emplace_back(vertex.position, rays).ray;
  for (std::size_t i = 0; i < count; ++i) winding += loop[i].ray.cross(loop[(i + 1) % count].ray);
  // 1 if the gap is on the loop's left.
  const double side = (winding.dot(middle) > 0) == (contour.loop.kind == LoopKind::hole) ? 1 : -1;
  const std::size_t chords = std::min(count, kChords);
  for (std::size_t chord = 0; chord < chords; ++chord) {
    const std::size_t i = chord * count / chords;
    const Eigen::Vector3d tangent = loop[(i + 1) % count].ray - loop[(i + count - 1) % count].ray;
    const std::optional<std::size_t> across =
        vertexAcross(loop, i, side * loop[i].ray.cross(tangent));
    if (!across) continue;
    stepped += isStepped(vertices[i], vertices[*across], rays) ? 1 : 0;
    passed += isPassed(vertices[i], vertices[*across], rays) ? 1 : 0;
  }
  stepped /= static_cast<double>(chords);
  passed /= static_cast<double>(chords);
}

bool GapProfile::isDepthStep() const { return stepped >= kSteppedShare; }

}  // namespace pcl::lodd::detail
