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

bool crossesItself(const std::vector<Vertex>& ring) { return !crossings(ring, true).empty(); }

}  // namespace pcl::lodd::detail
