#include "io/mesh/open_edges.h"

#include <Eigen/Geometry>
#include <map>

#include "boundary/measure.h"
#include "core/statistics.h"
#include "search/point_tree.h"

namespace pcl::lodd::detail {
namespace {

// A contour runs along some points if half its vertices have one within this many of its mean
// steps. It admits the next row of a grid, along a diagonal too.
constexpr double kNearSteps = 1.5;
// A cycle narrower than this share of its mean step is a crack at a T-junction, and encloses
// nothing.
constexpr double kCrackWidth = 0.01;
// As in boundary/judge.cpp: the mean cosine is 1 for a hole in a plane, and 0 for a tube's end.
constexpr double kHoleCosine = 0.3;

double meanStep(const Contour& contour) {
  return contour.loop.perimeter / static_cast<double>(contour.vertices.size());
}

/// Drops the contours that run along the places, or else those that do not.
void dropIf(bool along, const std::vector<Eigen::Vector3d>& places,
            std::vector<Contour>& contours) {
  if (places.empty()) return contours.resize(along ? contours.size() : 0);
  const Points points{MatrixRef<double>(asRows(places))};
  const PointTree tree(points);
  eraseIf(contours, [&](const Contour& contour) {
    const double most = square(kNearSteps * meanStep(contour) * points.scale());
    std::size_t near = 0;
    for (const Vertex& vertex : contour.vertices) {
      near += tree.closest(points.toLocal(vertex.position)).squared_distance <= most ? 1 : 0;
    }
    return (2 * near >= contour.vertices.size()) == along;
  });
}

/// Welds by position: of the edges in one place it keeps one if their distinct faces are odd.
void weld(std::vector<OpenEdge>& edges) {
  const auto key = [](const OpenEdge& edge) {
    const auto& [a, b] = edge.ends;
    return std::array{a.position.x(),    a.position.y(),    a.position.z(),
                      b.position.x(),    b.position.y(),    b.position.z(),
                      edge.opposite.x(), edge.opposite.y(), edge.opposite.z()};
  };
  eraseIf(edges,
          [](const OpenEdge& edge) { return edge.ends[0].position == edge.ends[1].position; });
  for (auto& [ends, opposite] : edges) {
    if (comesFirst(ends[1].position, ends[0].position)) std::swap(ends[0], ends[1]);
  }
  std::stable_sort(edges.begin(), edges.end(),
                   [&](const auto& a, const auto& b) { return key(a) < key(b); });
  edges.erase(std::unique(edges.begin(), edges.end(),
                          [&](const auto& a, const auto& b) { return key(a) == key(b); }),
              edges.end());
  std::vector<OpenEdge> odd;
  for (const OpenEdge& edge : edges) {
    const bool pairs = !odd.empty() && odd.back().ends[0].position == edge.ends[0].position &&
                       odd.back().ends[1].position == edge.ends[1].position;
    pairs ? odd.pop_back() : odd.push_back(edge);
  }
  edges = std::move(odd);
}

/// Each edge ends where the next one starts.
Contour contourAlong(const std::vector<OpenEdge>& cycle, double spacing) {
  Contour contour;
  for (const OpenEdge& edge : cycle) contour.vertices.push_back(edge.ends[0]);
  measure(contour);
  Loop& loop = contour.loop;
  double outside = 0;
  for (const auto& [ends, opposite] : cycle) {
    const Eigen::Vector3d step = ends[1].position - ends[0].position;
    outside +=
        step.norm() * (opposite - ends[0].position).cross(step).normalized().dot(loop.normal);
  }
  loop.kind = outside > kHoleCosine * loop.perimeter ? LoopKind::hole : LoopKind::rim;
  // Pick's theorem, as for a traced hole.
  const double held = spacing > 0 ? loop.area / square(spacing) : 0;
  if (loop.kind == LoopKind::hole) loop.missing = std::max(1.0, held - 0.5 * cycle.size() + 1);
  return contour;
}

/// Walks along unused edges, and cuts off a simple cycle whenever it meets its own path.
std::vector<Contour> cyclesOf(const std::vector<OpenEdge>& edges, double spacing) {
  struct Junction {
    std::vector<std::size_t> edges;
    /// Where the path leaves it, if it is on the path.
    std::optional<std::size_t> step;
  };
  std::map<Eigen::Vector3d, Junction, decltype(&comesFirst)> junctions(comesFirst);
  for (std::size_t i = 0; i < edges.size(); ++i) {
    for (const Vertex& end : edges[i].ends) junctions[end.position].edges.push_back(i);
  }
  std::vector<bool> used(edges.size());
  std::vector<Contour> cycles;
  std::vector<OpenEdge> path;
  const auto cut = [&](std::size_t first) {
    for (std::size_t i = first; i < path.size(); ++i)
      junctions[path[i].ends[0].position].step.reset();
    path.resize(first);
  };
  for (const auto& start : junctions) {
    for (Eigen::Vector3d at = start.first;;) {
      Junction& here = junctions[at];
      if (here.step) {
        const std::size_t first = *here.step;
        Contour cycle = contourAlong({path.begin() + first, path.end()}, spacing);
        if (cycle.loop.diameter > kCrackWidth * meanStep(cycle)) cycles.push_back(std::move(cycle));
        cut(first);
      }
      while (!here.edges.empty() && used[here.edges.back()]) here.edges.pop_back();
      if (here.edges.empty()) break;
      used[here.edges.back()] = true;
      here.step = path.size();
      auto& ends = path.emplace_back(edges[here.edges.back()]).ends;
      if (ends[0].position != at) std::swap(ends[0], ends[1]);
      at = ends[1].position;
    }
    cut(0);
  }
  return cycles;
}

}  // namespace

MeshBorder borderOf(const Points& points, const std::vector<Triangle>& faces) {
  // A counting sort lists the edges under their lower row, each with its other end and third
  // corner.
  using Side = std::array<std::uint32_t, 2>;
  std::vector<std::size_t> ends(points.size() + 1);
  std::vector<bool> meshed(points.size());
  const auto for_each_edge = [&](const auto& take) {
    for (Triangle face : faces) {
      std::sort(face.begin(), face.end());
      const auto [a, b, c] = face;
      if (a == b || b == c || !points.valid(a) || !points.valid(b) || !points.valid(c)) continue;
      take(a, Side{b, c});
      take(a, Side{c, b});
      take(b, Side{c, a});
    }
  };
  for_each_edge([&](std::uint32_t row, const Side& side) {
    ++ends[row + 1];
    meshed[row] = meshed[side[0]] = true;
  });
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  std::vector<Side> sides(ends.back());
  for_each_edge([&](std::uint32_t row, const Side& side) { sides[ends[row]++] = side; });

  MeshBorder border;
  for (std::size_t row = 0; row < points.size(); ++row) {
    if (!meshed[row] && points.valid(row)) border.unmeshed.push_back(points.world(row));
    const auto first = sides.begin() + (row > 0 ? ends[row - 1] : 0);
    std::sort(first, sides.begin() + ends[row]);
    // A face that is stored for each of its sides is one face.
    const auto last = std::unique(first, sides.begin() + ends[row]);
    for (auto side = first; side != last; ++side) {
      const auto [other, third] = *side;
      if (side + 1 != last && side[1][0] == other) {
        ++side;
      } else {
        border.edges.push_back(
            {{{{points.world(row), row}, {points.world(other), other}}}, points.world(third)});
      }
    }
  }
  return border;
}

void judgeByFaces(MeshBorder border, double spacing, std::vector<Contour>& contours) {
  weld(border.edges);
  std::vector<Eigen::Vector3d> places = border.unmeshed;
  for (const OpenEdge& edge : border.edges) {
    for (const Vertex& end : edge.ends) places.push_back(end.position);
  }
  dropIf(false, places, contours);

  places = std::move(border.unmeshed);
  for (const Contour& contour : contours) {
    for (const Vertex& vertex : contour.vertices) places.push_back(vertex.position);
  }
  std::vector<Contour> cycles = cyclesOf(border.edges, spacing);
  dropIf(true, places, cycles);
  contours.insert(contours.end(), cycles.begin(), cycles.end());
}

}  // namespace pcl::lodd::detail
