#include "boundary/trace.h"

#include "boundary/link.h"
#include "boundary/measure.h"
#include "boundary/tidy.h"
#include "core/parallel.h"
#include "core/statistics.h"

namespace pcl::lodd::detail {
namespace {

// A hole must hold a circle of this many disc radii. On a random sampling that circle would have
// held about 33 points; the largest chance gap among n points would have held about ln n + 4.
constexpr double kSmallestHole = 1.25;
// The mean cosine between the surface's normals and the loop's is 1 for a hole in a plane, -1 for
// a plane's rim, and 0 for a tube's end. It is the loop's total turning over 2 pi, for a circle.
constexpr double kHoleTurning = 0.2;
// Lengths in disc radii from which an open run is reported: as points, and as an open loop.
constexpr double kShortestLoose = 12;
constexpr double kShortestOpenLoop = 40;

/// The disc radius on the loop's sparse side, which is the one that could explain it away.
double discRadius(const Outline& outline) {
  std::vector<std::pair<double, double>> edges;
  const auto& v = outline.vertices;
  for (std::size_t i = 0; i + 1 < v.size(); ++i) {
    edges.emplace_back((v[i].radius + v[i + 1].radius) / 2,
                       (v[i + 1].position - v[i].position).norm());
  }
  std::sort(edges.begin(), edges.end());
  double left = 0;
  for (const auto& edge : edges) left += 0.7 * edge.second;
  for (const auto& [radius, length] : edges) {
    left -= length;
    if (left <= 0) return radius;
  }
  return v[0].radius;
}

LoopKind kindOf(const Outline& outline) {
  double turning = 0;
  for (const Vertex& vertex : outline.vertices)
    turning += outline.loop.normal.dot(vertex.normal.cast<double>());
  return turning > kHoleTurning * static_cast<double>(outline.vertices.size()) ? LoopKind::hole
                                                                               : LoopKind::rim;
}

/// A wide loop, or a long one that the disc passes through.
bool isBeyondChance(const Loop& loop, double disc) {
  const double radius = loop.diameter / 2 / disc;
  return radius >= kSmallestHole ||
         (radius >= 1 && loop.area >= 4 * kPi * square(kSmallestHole * disc));
}

void judge(Outline outline, Boundary& boundary) {
  const double disc = discRadius(outline);
  measure(outline);
  Loop& loop = outline.loop;
  loop.kind = kindOf(outline);
  if (loop.closed && loop.kind == LoopKind::hole && isBeyondChance(loop, disc) &&
      dropSpikes(outline))
    measure(outline);
  if (isBeyondChance(loop, disc) && (loop.closed || loop.perimeter >= kShortestOpenLoop * disc)) {
    boundary.outlines.push_back(std::move(outline));
  } else if (loop.perimeter >= (loop.closed ? kShortestOpenLoop : kShortestLoose) * disc) {
    boundary.loose.insert(boundary.loose.end(), outline.vertices.begin(), outline.vertices.end());
  }
}

Boundary traceAlike(std::vector<Gap> gaps) {
  std::vector<Outline> linked = linkGaps(std::move(gaps));
  std::vector<Boundary> parts(linked.size());
  parallelEach(linked.size(), 1, [&](std::size_t i) {
    for (Outline& simple : makeSimple(std::move(linked[i]))) judge(std::move(simple), parts[i]);
  });
  Boundary boundary;
  for (Boundary& part : parts) {
    std::move(part.outlines.begin(), part.outlines.end(), std::back_inserter(boundary.outlines));
    boundary.loose.insert(boundary.loose.end(), part.loose.begin(), part.loose.end());
  }
  return boundary;
}

/// Tells which vertices lie beside some closed outlines.
class Vicinity {
 public:
  explicit Vicinity(const std::vector<Outline>& outlines)
      : positions_(closedPositions(outlines)),
        points_(MatrixRef<double>(asRows(positions_))),
        tree_(points_) {}

  bool holds(const Vertex& vertex) const {
    constexpr double kBesideInDiscs = 3;
    std::vector<Neighbour> near;
    tree_.nearest(points_.toLocal(vertex.position), 1, near);
    return !near.empty() &&
           near[0].squared_distance < square(kBesideInDiscs * vertex.radius * points_.scale());
  }

  bool holdsHalfOf(const Outline& outline) const {
    const auto& v = outline.vertices;
    return 2 * static_cast<std::size_t>(std::count_if(
                   v.begin(), v.end(), [&](const Vertex& at) { return holds(at); })) >=
           v.size();
  }

 private:
  static std::vector<Eigen::Vector3d> closedPositions(const std::vector<Outline>& outlines) {
    std::vector<Eigen::Vector3d> positions;
    for (const Outline& outline : outlines) {
      for (const Vertex& vertex : outline.vertices) {
        if (outline.loop.closed) positions.push_back(vertex.position);
      }
    }
    return positions;
  }

  std::vector<Eigen::Vector3d> positions_;
  Points points_;
  SiteTree tree_;
};

template <typename List, typename Drop>
void eraseIf(List& list, const Drop& drop) {
  list.erase(std::remove_if(list.begin(), list.end(), drop), list.end());
}

}  // namespace

std::vector<Gap> collectGaps(const Surface& surface, double sensitivity) {
  constexpr std::size_t kShortestUnfinished = 3;
  std::vector<Gap> gaps = findGaps(surface, sensitivity);
  std::vector<Site> loose_ends;
  std::vector<Outline> runs = linkGaps(gaps);
  eraseIf(runs, [](const Outline& run) {
    return run.vertices.size() < (run.loop.closed ? 4 : 1) * kShortestUnfinished;
  });
  const Vicinity finished(runs);
  for (const Outline& run : runs) {
    if (run.loop.closed || finished.holdsHalfOf(run)) continue;
    loose_ends.insert(loose_ends.end(), {run.vertices.front().site, run.vertices.back().site});
  }
  const std::vector<Gap> more = findGapsFromAfar(surface, sensitivity, loose_ends);
  gaps.insert(gaps.end(), more.begin(), more.end());
  return gaps;
}

Boundary traceGaps(std::vector<Gap> gaps) {
  const auto afar =
      std::partition(gaps.begin(), gaps.end(), [](const Gap& gap) { return !gap.from_afar; });
  std::vector<Outline> more = traceAlike({afar, gaps.end()}).outlines;
  gaps.erase(afar, gaps.end());
  Boundary boundary = traceAlike(std::move(gaps));
  if (more.empty()) return boundary;
  // A loop seen from afar counts only where the close looks closed none, and replaces their scraps.
  const Vicinity known(boundary.outlines);
  eraseIf(more, [&](const Outline& outline) {
    return !outline.loop.closed || known.holdsHalfOf(outline);
  });
  const Vicinity added(more);
  eraseIf(boundary.outlines, [&](const Outline& outline) {
    return !outline.loop.closed && added.holdsHalfOf(outline);
  });
  eraseIf(boundary.loose, [&](const Vertex& vertex) { return added.holds(vertex); });
  std::move(more.begin(), more.end(), std::back_inserter(boundary.outlines));
  return boundary;
}

void keepMarked(Boundary& boundary, const std::function<bool(Site)>& marked) {
  std::vector<Outline> kept;
  for (Outline& outline : boundary.outlines) {
    auto& v = outline.vertices;
    const std::size_t traced = v.size();
    // The longest unmarked run, and where it ends. Twice round, as it may span the start.
    std::size_t run = 0, longest = 0, resume = 0;
    for (std::size_t i = 0; i < 2 * traced; ++i) {
      run = marked(v[i % traced].site) ? 0 : run + 1;
      if (run > longest) longest = run, resume = (i + 1) % traced;
    }
    if (outline.loop.closed && 4 * longest > traced) {
      outline.loop.closed = false;
      std::rotate(v.data(), v.data() + resume, v.data() + traced);
    }
    eraseIf(v, [&](const Vertex& vertex) { return !marked(vertex.site); });
    if (v.size() < 4 || 4 * v.size() < traced) continue;
    const LoopKind kind = outline.loop.kind;
    std::vector<Outline> parts = makeSimple(std::move(outline));
    if (parts.empty()) continue;
    kept.push_back(*std::max_element(
        parts.begin(), parts.end(),
        [](const Outline& a, const Outline& b) { return a.vertices.size() < b.vertices.size(); }));
    measure(kept.back());
    kept.back().loop.kind = kind;
  }
  boundary = {std::move(kept), {}};
}

}  // namespace pcl::lodd::detail
