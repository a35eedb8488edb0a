#include "mesh/assemble.h"

#include <Eigen/Geometry>
#include <unordered_set>

#include "core/statistics.h"
#include "mesh/close.h"
#include "mesh/grow.h"

namespace pcl::lodd::detail {
namespace {

// Derived: a ring of this many nodes is five spacings wide, as the narrowest holes are. Two shorter
// cycles are gaps in the sampling, and not the two sides of a seam round a handle.
constexpr std::size_t kShortestHandle = 16;
// A cycle is the outline of its piece if it spans this share of the piece's area. Derived: a
// hemisphere's rim spans a half.
constexpr float kOutlineShare = 0.25F;

std::vector<std::vector<Node>> nodeCycles(const NodeCells& nodes,
                                          const std::vector<Contour>& contours, std::size_t rows) {
  std::vector<Node> node_of(rows);
  for (Node node = 0; node < nodes.rows.size(); ++node) node_of[nodes.rows[node]] = node;
  std::vector<std::vector<Node>> cycles;
  for (const Contour& contour : contours) {
    std::vector<Node>& cycle = cycles.emplace_back();
    for (const Row row : contour.nodes) cycle.push_back(node_of[row]);
  }
  return cycles;
}

/// Whether the surface lies inside the cycle, so that closing it would lay a second sheet on it.
bool isOutline(const Front& front, const std::vector<Node>& cycle, double piece_area) {
  Eigen::Vector3f winding = Eigen::Vector3f::Zero(), normals = winding;
  for (const Node node : cycle) {
    const Eigen::Vector3f step = front.place(front.next(node)) - front.place(node);
    winding += (front.place(node) - front.place(cycle[0])).cross(step) / 2;
    normals += step.norm() * front.normal(node);
  }
  return winding.dot(normals) <= 0 && winding.norm() > kOutlineShare * piece_area;
}

/// Grows a piece, and closes its gaps. It is dropped if it has no loop and is no closed body.
void addPiece(Front& front, LoopEdges& loops, const Triangle& seed) {
  const std::size_t first = front.triangles.size(), first_fan = front.fans.size();
  front.start(seed);
  const std::size_t agreed = grow(front, loops, {seed.begin(), seed.end()}, kShortestHandle);
  double area = 0;
  std::vector<Node> open;
  for (std::size_t i = first; i < front.triangles.size(); ++i) {
    const auto [a, b, c] = front.triangles[i];
    area += (front.place(b) - front.place(a)).cross(front.place(c) - front.place(a)).norm() / 2;
    for (const Node node : {a, b, c}) {
      if (front.isOpen(node)) open.push_back(node);
    }
  }
  for (const std::vector<Node>& cycle : cyclesThrough(front, open)) partLoops(front, loops, cycle);
  bool has_loop = false, has_outline = false;
  for (const std::vector<Node>& cycle : cyclesThrough(front, open)) {
    if (!loops.followedBy(cycle).empty()) {
      has_loop = true;
      closeCracks(front, loops, cycle);
    } else if (isOutline(front, cycle, area)) {
      has_outline = true;
    } else {
      closeCycle(front, loops, cycle);
    }
  }
  for (const Node node : open) front.finish(node);
  const std::size_t size = front.triangles.size() - first;
  if (has_loop || (!has_outline && 2 * agreed > size && size > 2 * kScreenK)) return;
  front.triangles.resize(first);
  front.fans.resize(first_fan);
}

/// Gives the triangles and the fans.
std::pair<std::vector<Triangle>, std::vector<std::vector<Node>>> piecesOf(
    const std::vector<NodeCell>& cells, const std::vector<std::vector<Node>>& cycles) {
  LoopEdges loops(cells, cycles);
  Front front(cells);
  // The loops come first, since a piece that began among the strays in a gap would spread from
  // there.
  for (const bool on_loops : {true, false}) {
    for (Node node = 0; node < cells.size(); ++node) {
      if (on_loops && !loops.has(node)) continue;
      if (const std::optional<Triangle> seed = seedAt(front, node)) addPiece(front, loops, *seed);
    }
  }
  return {std::move(front.triangles), std::move(front.fans)};
}

/// A cluster's centroid lies half a cluster inside the edge. This moves each such vertex of a loop
/// to the loop's nearest point, unless that turns a triangle over.
void moveOntoLoops(Mesh& mesh, const std::vector<std::vector<std::uint32_t>>& loop_vertices,
                   const std::vector<Contour>& contours, const Eigen::Vector3d& axes) {
  std::unordered_map<std::uint32_t, Vertex> moves;
  std::vector<bool> moving(mesh.vertices.size());
  for (std::size_t i = 0; i < contours.size(); ++i) {
    std::vector<Eigen::Vector3d> places;
    for (const Vertex& vertex : contours[i].vertices)
      places.emplace_back(vertex.position.cwiseProduct(axes));
    const Points points{MatrixRef<double>(asRows(places))};
    const PointTree tree(points);
    std::unordered_set<PointId> taken;
    for (const std::uint32_t vertex : loop_vertices[i]) {
      const PointId id = tree.closest(points.toLocal(mesh.vertices[vertex].cwiseProduct(axes))).id;
      const Vertex& target = contours[i].vertices[tree.row(id)];
      if (!taken.insert(id).second || target.position == mesh.vertices[vertex]) continue;
      moves.emplace(vertex, target);
      moving[vertex] = true;
    }
  }
  std::vector<Triangle> touched;
  std::copy_if(mesh.triangles.begin(), mesh.triangles.end(), std::back_inserter(touched),
               [&](const Triangle& t) { return moving[t[0]] || moving[t[1]] || moving[t[2]]; });
  const auto normal_of = [&](const Triangle& triangle, bool moved) {
    const auto at = [&](int i) -> Eigen::Vector3d {
      const std::uint32_t vertex = triangle[i];
      return axes.cwiseProduct(moved && moving[vertex] ? moves.at(vertex).position
                                                       : mesh.vertices[vertex]);
    };
    return (at(1) - at(0)).cross(at(2) - at(0)).eval();
  };
  for (bool changed = true; std::exchange(changed, false);) {
    for (const Triangle& triangle : touched) {
      if (normal_of(triangle, true).dot(normal_of(triangle, false)) > 0) continue;
      for (const std::uint32_t vertex : triangle) {
        changed = changed || moving[vertex];
        moving[vertex] = false;
      }
    }
  }
  for (const auto& [vertex, target] : moves) {
    if (!moving[vertex]) continue;
    mesh.vertices[vertex] = target.position;
    mesh.rows[vertex] = static_cast<int>(target.row);
  }
}

}  // namespace

Mesh assemble(NodeCells nodes, const std::vector<Contour>& contours, const Points& points,
              bool from_above) {
  constexpr std::uint32_t kUnused = UINT32_MAX;
  std::vector<std::vector<Node>> cycles = nodeCycles(nodes, contours, points.size());
  Mesh mesh;
  std::vector<std::vector<Node>> fans;
  std::tie(mesh.triangles, fans) = piecesOf(std::exchange(nodes.cells, {}), cycles);

  std::vector<std::uint32_t> vertex_of(nodes.rows.size() + fans.size(), kUnused);
  for (const Triangle& triangle : mesh.triangles) {
    for (const Node node : triangle) vertex_of[node] = 0;
  }
  std::vector<Node> node_of(points.size(), kUnused);
  for (Node node = 0; node < nodes.rows.size(); ++node) {
    if (vertex_of[node] != kUnused) node_of[nodes.rows[node]] = node;
  }
  mesh.vertices.reserve(vertex_of.size());
  mesh.rows.reserve(vertex_of.size());
  const auto add_vertex = [&](std::size_t node, const Eigen::Vector3d& position, std::size_t row) {
    vertex_of[node] = static_cast<std::uint32_t>(mesh.vertices.size());
    mesh.vertices.push_back(position);
    mesh.rows.push_back(static_cast<int>(row));
  };
  for (std::size_t row = 0; row < node_of.size(); ++row) {
    if (node_of[row] != kUnused) add_vertex(node_of[row], points.world(row), row);
  }
  for (Node node = 0; node < nodes.shifts.size(); ++node) {
    if (vertex_of[node] != kUnused)
      mesh.vertices[vertex_of[node]] += nodes.shifts[node].cast<double>();
  }
  for (std::size_t i = 0; i < fans.size(); ++i) {
    Eigen::Vector3d sum = Eigen::Vector3d::Zero();
    for (const Node node : fans[i]) sum += mesh.vertices[vertex_of[node]];
    add_vertex(nodes.rows.size() + i, sum / fans[i].size(), nodes.rows[fans[i][0]]);
  }
  for (Triangle& triangle : mesh.triangles) {
    for (Node& node : triangle) node = vertex_of[node];
  }
  for (std::vector<Node>& cycle : cycles) {
    for (Node& node : cycle) node = vertex_of[node];
    eraseIf(cycle, [](std::uint32_t vertex) { return vertex == kUnused; });
  }
  moveOntoLoops(mesh, cycles, contours, Eigen::Vector3d(1, 1, from_above ? 0 : 1));
  return mesh;
}

}  // namespace pcl::lodd::detail
