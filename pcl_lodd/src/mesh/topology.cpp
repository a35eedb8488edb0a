#include "mesh/topology.h"

#include <Eigen/Geometry>
#include <map>
#include <unordered_map>

#include "core/disjoint_sets.h"
#include "search/point_tree.h"

namespace pcl::lodd::detail {
namespace {

/// From, and to.
using Side = std::pair<std::uint32_t, std::uint32_t>;

/// The sides that are open, reversed.
std::vector<Side> openSides(const Mesh& mesh) {
  // The hashes of a vertex's neighbours cancel unless it has such a side, so few need sorting.
  const auto hash = [](std::uint64_t value) {
    value = (value + 1) * 0x9E3779B97F4A7C15U;
    return (value ^ value >> 32U) * 0x9E3779B97F4A7C15U;
  };
  std::vector<std::uint64_t> odd(mesh.vertices.size());
  for (const Triangle& triangle : mesh.triangles) {
    const std::uint64_t all = hash(triangle[0]) ^ hash(triangle[1]) ^ hash(triangle[2]);
    for (const std::uint32_t corner : triangle) odd[corner] ^= all ^ hash(corner);
  }
  std::vector<Side> sides, open;
  for (const Triangle& triangle : mesh.triangles) {
    for (std::size_t i = 0; i < 3; ++i) {
      const Side side(triangle[(i + 1) % 3], triangle[i]);
      if (odd[side.first] != 0 && odd[side.second] != 0) sides.push_back(side);
    }
  }
  const auto ends = [](const Side& side) { return std::minmax(side.first, side.second); };
  std::stable_sort(sides.begin(), sides.end(),
                   [&](const Side& a, const Side& b) { return ends(a) < ends(b); });
  for (const Side& side : sides) {
    !open.empty() && ends(open.back()) == ends(side) ? open.pop_back() : open.push_back(side);
  }
  return open;
}

}  // namespace

std::vector<Triangle> welded(const std::vector<Triangle>& faces, const Points& points) {
  constexpr std::uint32_t kInvalid = UINT32_MAX;
  const PointTree tree(points);
  std::vector<std::uint32_t> first_row(points.size(), kInvalid);
  for (PointId id = 0; id < tree.size(); ++id)
    tree.forEachRow(id, [&](std::uint32_t row) { first_row[row] = tree.row(id); });
  // Each face follows its corners in rising order.
  std::vector<std::pair<Triangle, Triangle>> keyed;
  for (const auto& [a, b, c] : faces) {
    Triangle face = {first_row[a], first_row[b], first_row[c]}, key = face;
    std::sort(key.begin(), key.end());
    if (key[0] != key[1] && key[1] != key[2] && key[2] != kInvalid) keyed.emplace_back(key, face);
  }
  std::sort(keyed.begin(), keyed.end());
  std::vector<Triangle> distinct;
  for (std::size_t i = 0; i < keyed.size(); ++i) {
    if (i == 0 || keyed[i].first != keyed[i - 1].first) distinct.push_back(keyed[i].second);
  }
  return distinct;
}

std::vector<std::vector<std::uint32_t>> openCycles(const Mesh& mesh) {
  const std::vector<Side> sides = openSides(mesh);
  // A walk leaves a vertex forwards if it can. It goes backwards where faces are wound at random.
  std::multimap<std::uint32_t, std::size_t> at_vertex;
  for (std::size_t i = 0; i < sides.size(); ++i) at_vertex.emplace(sides[i].first, i);
  for (std::size_t i = 0; i < sides.size(); ++i) at_vertex.emplace(sides[i].second, i);
  std::vector<bool> used(sides.size());
  std::vector<std::vector<std::uint32_t>> cycles;
  std::unordered_map<std::uint32_t, std::size_t> step_of;
  std::vector<std::uint32_t> path;
  std::vector<int> directions;
  for (const Side& start : sides) {
    for (std::uint32_t at = start.first;;) {
      if (const auto met = step_of.find(at); met != step_of.end()) {
        const std::size_t first = met->second;
        auto& cycle = cycles.emplace_back(path.begin() + first, path.end());
        if (std::accumulate(directions.begin() + first, directions.end(), 0) < 0)
          std::reverse(cycle.begin(), cycle.end());
        for (const std::uint32_t vertex : cycle) step_of.erase(vertex);
        path.resize(first);
        directions.resize(first);
      }
      const auto [begin, end] = at_vertex.equal_range(at);
      const auto way = std::find_if(begin, end, [&](const auto& to) { return !used[to.second]; });
      if (way == end) break;
      const auto [from, to] = sides[way->second];
      used[way->second] = true;
      step_of[at] = path.size();
      path.push_back(at);
      directions.push_back(from == at ? 1 : -1);
      at = from == at ? to : from;
    }
  }
  return cycles;
}

Pieces::Pieces(const Mesh& mesh) : of_vertex(mesh.vertices.size()) {
  DisjointSets sets(mesh.vertices.size());
  for (const auto& [a, b, c] : mesh.triangles) {
    sets.join(a, b);
    sets.join(a, c);
  }
  std::vector<bool> is_root(of_vertex.size());
  for (const Triangle& triangle : mesh.triangles) is_root[sets.find(triangle[0])] = true;
  for (std::size_t vertex = 0; vertex < of_vertex.size(); ++vertex) {
    of_vertex[vertex] = is_root[vertex] ? count++ : of_vertex[sets.find(vertex)];
  }
}

Eigen::Vector3d areaVector(const Mesh& mesh, const Triangle& triangle) {
  const Eigen::Vector3d& origin = mesh.vertices[triangle[0]];
  return (mesh.vertices[triangle[1]] - origin).cross(mesh.vertices[triangle[2]] - origin) / 2;
}

void measure(Mesh& mesh, std::size_t pieces, std::size_t open_loops) {
  mesh.pieces = pieces;
  mesh.open_loops = open_loops;
  mesh.area = 0;
  double volume = 0;
  Eigen::Vector3d sum = Eigen::Vector3d::Zero();
  for (const Triangle& triangle : mesh.triangles) {
    const Eigen::Vector3d area = areaVector(mesh, triangle);
    mesh.area += area.norm();
    sum += area;
    volume += area.dot(mesh.vertices[triangle[0]] - mesh.vertices[mesh.triangles[0][0]]) / 3;
  }
  // The area vectors cancel up to rounding, unless a file's faces are wound inconsistently.
  const bool encloses = open_loops == 0 && sum.norm() < 1e-10 * mesh.area;
  mesh.volume = encloses ? std::optional(std::abs(volume)) : std::nullopt;
}

}  // namespace pcl::lodd::detail
