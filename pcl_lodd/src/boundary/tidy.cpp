#include "boundary/tidy.h"

#include <Eigen/Geometry>
#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "boundary/polygon.h"

namespace pcl::lodd::detail {
namespace {

using Vertices = std::vector<Vertex>;
using Curve = std::vector<Eigen::Vector3d>;

/// Whether edges i and j lie close and cross, in the surface's plane there.
bool edgesCross(const Vertices& v, std::size_t i, std::size_t j) {
  const Eigen::Vector3d& a = v[i].position;
  const Eigen::Vector3d b = v[i + 1].position - a;
  const Eigen::Vector3d c = v[j].position - a;
  const Eigen::Vector3d d = v[(j + 1) % v.size()].position - a;
  if (c.squaredNorm() > 2 * (b.squaredNorm() + (d - c).squaredNorm())) return false;
  const Eigen::Vector3d normal = v[i].normal.cast<double>();
  if (std::abs(normal.dot(c + d - b)) > 2 * v[i].radius) return false;
  const Eigen::Matrix<double, 2, 3> axes = planeAxes(normal);
  return crosses(Eigen::Vector2d::Zero(), axes * b, axes * c, axes * d);
}

/// Pairs of edges that cross, lower index first. A sweep along a skew axis finds the close pairs.
std::vector<std::pair<std::size_t, std::size_t>> crossings(const Vertices& v, bool closed) {
  const Eigen::Vector3d axis = Eigen::Vector3d(0.53, 0.71, 0.46);
  const std::size_t edges = v.size() - (closed ? 0 : 1);
  std::vector<std::tuple<double, double, std::size_t>> spans;
  for (std::size_t i = 0; i < edges; ++i) {
    const double from = axis.dot(v[i].position - v[0].position);
    const double to = axis.dot(v[(i + 1) % v.size()].position - v[0].position);
    spans.emplace_back(std::min(from, to) - v[i].radius / 2, std::max(from, to) + v[i].radius / 2,
                       i);
  }
  std::sort(spans.begin(), spans.end());
  std::vector<std::pair<std::size_t, std::size_t>> found;
  for (std::size_t a = 0; a < edges; ++a) {
    for (std::size_t b = a + 1; b < edges && std::get<0>(spans[b]) <= std::get<1>(spans[a]); ++b) {
      const auto [i, j] = std::minmax(std::get<2>(spans[a]), std::get<2>(spans[b]));
      if (j > i + 1 && j - i + 1 < v.size() && edgesCross(v, i, j)) found.emplace_back(i, j);
    }
  }
  std::sort(found.begin(), found.end());
  return found;
}

/// Cuts the ring between two crossing edges off the outline; repeats while the new edges cross.
void uncross(Outline outline, std::vector<Outline>& parts) {
  if (outline.vertices.size() < 3) return;
  const auto found = crossings(outline.vertices, outline.loop.closed);
  if (found.empty()) return parts.push_back(std::move(outline));
  const Vertices all = std::exchange(outline.vertices, {});
  std::size_t next = 0;
  for (const auto& [i, j] : found) {
    if (i < next) continue;
    outline.vertices.insert(outline.vertices.end(), all.data() + next, all.data() + i + 1);
    uncross({{all.data() + i + 1, all.data() + j + 1}, {}}, parts);
    next = j + 1;
  }
  outline.vertices.insert(outline.vertices.end(), all.data() + next, all.data() + all.size());
  uncross(std::move(outline), parts);
}

/// How far `offset` leads into the hole, from a vertex at which the loop heads along `heading`.
double intoHole(const Vertex& at, const Eigen::Vector3d& heading, const Eigen::Vector3d& offset) {
  return at.normal.cast<double>().cross(heading.normalized()).dot(offset);
}

Vertices withoutSpikes(const Vertices& v) {
  // A rolled disc leaves bumps up to about half its radius high.
  constexpr double kSpikeHeight = 0.6;
  constexpr double kSharp = 0.45;  // Height over width: about a right angle.
  Vertices kept;
  for (std::size_t i = 0; i < v.size(); ++i) {
    const Eigen::Vector3d& before = kept.empty() ? v.back().position : kept.back().position;
    const Eigen::Vector3d chord = v[(i + 1) % v.size()].position - before;
    const double height = intoHole(v[i], chord, v[i].position - before);
    const double nearer =
        std::min((v[i].position - before).norm(), (v[i].position - before - chord).norm());
    const bool sharp_or_lone = height > kSharp * chord.norm() || nearer > v[i].radius;
    if (height < kSpikeHeight * v[i].radius || !sharp_or_lone) kept.push_back(v[i]);
  }
  return kept;
}

/// What a Gaussian blur, 2.5 vertices wide, takes off a closed curve.
Curve roughPart(const Curve& curve) {
  constexpr int kPasses = 12;  // Each adds half a square vertex to the variance.
  const std::size_t size = curve.size();
  Curve smooth = curve;
  Curve next(size);
  for (int pass = 0; pass < kPasses; ++pass, smooth.swap(next)) {
    for (std::size_t i = 0; i < size; ++i) {
      next[i] = (smooth[(i + size - 1) % size] + 2 * smooth[i] + smooth[(i + 1) % size]) / 4;
    }
  }
  for (std::size_t i = 0; i < size; ++i) smooth[i] = curve[i] - smooth[i];
  return smooth;
}

/// The true edge of a noisy hole runs through the midst of its vertices, not through the innermost.
Vertices withoutSpill(const Vertices& v) {
  // In disc radii: less noise than this narrows a hole by under a third of a spacing.
  constexpr double kLeastNoise = 0.06;
  constexpr double kSpillInNoise = 0.2;
  constexpr double kLongestEdge = 3;  // The disc's diameter, and half as much again.
  const std::size_t size = v.size();
  const auto noisy = [](const Vertex& vertex) {
    return vertex.noise > kLeastNoise * vertex.radius;
  };
  if (2 * static_cast<std::size_t>(std::count_if(v.begin(), v.end(), noisy)) < size) return v;
  Curve curve;
  for (const Vertex& vertex : v) curve.push_back(vertex.position - v[0].position);
  // A blur also shrinks a curve. That part is smooth, so a second round takes it out.
  const Curve rough = roughPart(roughPart(curve));
  const auto smooth = [&](std::size_t i) -> Eigen::Vector3d {
    return curve[i % size] - rough[i % size];
  };
  std::vector<std::pair<double, std::size_t>> spilled;
  for (std::size_t i = 0; i < size; ++i) {
    const double depth = intoHole(v[i], smooth(i + 1) - smooth(i + size - 1), rough[i]);
    if (depth > kSpillInNoise * v[i].noise) spilled.emplace_back(depth, i);
  }
  std::sort(spilled.rbegin(), spilled.rend());
  std::vector<bool> dropped(size, false);
  const auto next_kept = [&](std::size_t i, std::size_t step) {
    do i = (i + step) % size;
    while (dropped[i]);
    return curve[i];
  };
  for (const auto& [depth, i] : spilled) {
    dropped[i] = (next_kept(i, 1) - next_kept(i, size - 1)).norm() < kLongestEdge * v[i].radius;
  }
  Vertices kept;
  for (std::size_t i = 0; i < size; ++i) {
    if (!dropped[i]) kept.push_back(v[i]);
  }
  return kept;
}

}  // namespace

std::vector<Outline> makeSimple(Outline outline) {
  std::vector<Outline> parts;
  Vertices path;
  std::map<std::uint64_t, std::size_t> places;
  for (const Vertex& vertex : outline.vertices) {
    const auto [seen, is_new] = places.emplace(vertex.row, path.size());
    if (is_new) {
      path.push_back(vertex);
      continue;
    }
    const std::size_t place = seen->second;
    uncross({{path.data() + place + 1, path.data() + path.size()}, {}}, parts);
    for (; path.size() > place + 1; path.pop_back()) places.erase(path.back().row);
  }
  outline.vertices = std::move(path);
  uncross(std::move(outline), parts);
  return parts;
}

bool dropIntruders(Outline& hole) {
  const std::size_t before = hole.vertices.size();
  for (const auto without : {withoutSpikes, withoutSpill}) {
    Vertices kept = without(hole.vertices);
    if (kept.size() < hole.vertices.size() && kept.size() >= 3 && crossings(kept, true).empty()) {
      hole.vertices = std::move(kept);
    }
  }
  return hole.vertices.size() < before;
}

}  // namespace pcl::lodd::detail
