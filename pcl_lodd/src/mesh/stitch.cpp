#include "mesh/stitch.h"

#include <Eigen/Geometry>
#include <map>
#include <set>

#include "boundary/contour.h"
#include "core/statistics.h"
#include "mesh/close.h"
#include "mesh/grow.h"
#include "search/nearest.h"
#include "view/chart_mesh.h"

namespace pcl::lodd::detail {
namespace {

using VertexCycle = std::vector<std::uint32_t>;

// A vertex lies along a loop within this many of its open edges' lengths. Chosen to admit the next
// row of points.
constexpr double kAlongInEdges = 2;
// Derived: a hole that is narrower than this many edges has no room for a point inside.
constexpr double kRoomInEdges = 2;

/// The cells of the points as they are, with each point as the node of its own number.
std::vector<NodeCell> cellsInOrder(const std::vector<Eigen::Vector3d>& positions,
                                   const std::vector<bool>& used) {
  std::vector<Eigen::Vector3d> rows = positions;
  for (std::size_t i = 0; i < used.size(); ++i) {
    if (!used[i]) rows[i].setConstant(NAN);
  }
  const Points points{MatrixRef<double>(asRows(rows))};
  const PointTree tree(points);
  std::vector<NodeCell> cells(rows.size());
  if (tree.size() > 3) {
    const LocalGeometry geometry(tree);
    const NodeCells found =
        cellsOf({points, geometry}, Resampled::unchanged(geometry, Space::solid), {1});
    for (Node node = 0; node < tree.size(); ++node) {
      NodeCell& cell = cells[found.rows[node]] = found.cells[node];
      for (Node& neighbour : cell.neighbours) {
        if (neighbour != Cell::kNone) neighbour = found.rows[neighbour];
      }
    }
  }
  for (std::size_t i = 0; i < cells.size(); ++i) cells[i].place = points.toLocal(positions[i]);
  return cells;
}

/// Starts and sorts the cycles by position, so that the order of the rows does not matter.
std::vector<VertexCycle> inOwnOrder(std::vector<VertexCycle> cycles, const Mesh& mesh) {
  const auto earlier = [&](std::uint32_t a, std::uint32_t b) {
    return comesFirst(mesh.vertices[a], mesh.vertices[b]);
  };
  for (VertexCycle& cycle : cycles)
    std::rotate(cycle.begin(), std::min_element(cycle.begin(), cycle.end(), earlier), cycle.end());
  std::stable_sort(cycles.begin(), cycles.end(),
                   [&](const auto& a, const auto& b) { return earlier(a[0], b[0]); });
  return cycles;
}

class Stitcher {
 public:
  Stitcher(Mesh& mesh, const Points& points, const std::vector<Loop>& loops, bool terrain)
      : mesh_(mesh), points_(points), axes_(1, 1, terrain ? 0 : 1), next_row_(points.size()) {
    std::vector<int> rows, ids;
    for (const Loop& loop : loops) {
      rows.insert(rows.end(), loop.indices.begin(), loop.indices.end());
      ids.resize(rows.size(), loop.id);
    }
    const Nearest on_loops(placesOf(rows));
    std::vector<bool> is_open(mesh.vertices.size());
    for (const VertexCycle& cycle : inOwnOrder(openCycles(mesh), mesh)) {
      std::map<int, std::size_t> votes;
      for (std::size_t i = 0; i < cycle.size(); ++i) {
        is_open[cycle[i]] = true;
        if (const auto index = along(on_loops, cycle, i)) ++votes[ids[*index]];
      }
      for (const auto& [id, count] : votes) {
        if (2 * count > cycle.size()) cycles_[id].push_back(cycle);
      }
    }
    for (const Triangle& triangle : mesh.triangles) noteEdges(triangle, is_open);
  }

  /// The open cycles that run along a loop.
  const std::vector<VertexCycle>& cyclesOf(int loop_id) { return cycles_[loop_id]; }

  double meanEdge(const VertexCycle& cycle) const {
    double length = 0;
    for (std::size_t i = 0; i < cycle.size(); ++i) length += edgeLength(cycle, i);
    return length / static_cast<double>(cycle.size());
  }

  /// Turns over the pieces of those islands that face the other way than the surface around them.
  /// Each pair is the ids of a hole and of a rim in it, and the wider holes come first.
  void alignIslands(const std::vector<std::pair<int, int>>& islands) {
    if (islands.empty()) return;
    const Pieces pieces(mesh_);
    std::vector<bool> turned(pieces.count);
    for (const auto& [hole, rim] : islands) {
      if (cycles_[hole].empty() || cycles_[rim].empty()) continue;
      const VertexCycle &outer = cycles_[hole][0], &inner = cycles_[rim][0];
      const std::size_t around = pieces.of_vertex[outer[0]], own = pieces.of_vertex[inner[0]];
      if (own != around)
        turned[own] = turned[around] != (windingOf(outer).dot(windingOf(inner)) > 0);
    }
    for (Triangle& triangle : mesh_.triangles) {
      if (turned[pieces.of_vertex[triangle[0]]]) std::swap(triangle[1], triangle[2]);
    }
    for (auto& [id, cycles] : cycles_) {
      for (VertexCycle& cycle : cycles) {
        if (turned[pieces.of_vertex[cycle[0]]]) std::reverse(cycle.begin() + 1, cycle.end());
      }
    }
  }

  /// Closes the cycles with the patch. A partial one is joined only to the vertices along it, and
  /// leaves open what lies between it and the others.
  void add(HolePatch& patch, const std::vector<VertexCycle>& cycles, bool partial) {
    // The nodes are the cycles' vertices, and then the patch's points.
    std::vector<std::uint32_t> vertices;
    std::vector<Eigen::Vector3d> places;
    std::vector<bool> used;
    std::vector<std::vector<Node>> starts, kept_open;
    Eigen::Vector3d winding = Eigen::Vector3d::Zero();
    const Nearest on_border(placesOf(patch.border));
    for (const VertexCycle& cycle : cycles) {
      winding += windingOf(cycle);
      starts.emplace_back();
      kept_open.emplace_back();
      for (std::size_t i = 0; i < cycle.size(); ++i) {
        used.push_back(!partial || along(on_border, cycle, i));
        if (partial && !(used.back() && along(on_border, cycle, (i + 1) % cycle.size()) &&
                         along(on_border, cycle, (i + cycle.size() - 1) % cycle.size()))) {
          kept_open.back().push_back(vertices.size());
        }
        starts.back().push_back(vertices.size());
        vertices.push_back(cycle[i]);
        places.push_back(place(cycle[i]));
      }
    }
    for (const Eigen::Vector3d& point : patch.points)
      places.emplace_back(point.cwiseProduct(axes_));

    // An open edge is sure to be a Delaunay edge if the ball that it spans holds no new point.
    used.resize(places.size(), true);
    const Nearest in_patch({places.begin() + vertices.size(), places.end()});
    for (const std::vector<Node>& start : starts) {
      for (std::size_t i = 0; i < start.size(); ++i) {
        const Node a = start[i], b = start[(i + 1) % start.size()];
        if (!used[a] || !used[b]) continue;
        in_patch.forEachWithin((places[a] + places[b]) / 2, (places[a] - places[b]).norm() / 2,
                               [&](std::size_t point) { used[vertices.size() + point] = false; });
      }
    }

    std::vector<NodeCell> cells = cellsInOrder(places, used);
    Front front(cells);
    const std::vector<Eigen::Vector3f> normals = normalsAlong(patch, in_patch, winding, places);
    for (const std::vector<Node>& start : starts) front.startAlong(start);
    std::multimap<std::uint32_t, Node> nodes_of;
    for (Node node = 0; node < vertices.size(); ++node) nodes_of.emplace(vertices[node], node);
    for (Node node = 0; node < vertices.size(); ++node) {
      if (cells[node].size == 0) cells[node].normal = normals[node];
      front.setFlipped(node, cells[node].normal.dot(normals[node]) < 0);
      for (const std::uint32_t other : edges_[vertices[node]]) {
        for (auto [at, end] = nodes_of.equal_range(other); at != end; ++at)
          front.addEdge(node, at->second);
      }
    }
    LoopEdges loops(cells, kept_open);
    // Only an island needs two cycles to be joined.
    grow(front, loops, sequence<Node>(vertices.size()), cycles.size() > 1 ? 0 : cells.size());
    for (const auto& cycle : cyclesThrough(front, sequence<Node>(cells.size()))) {
      if (std::all_of(cycle.begin(), cycle.end(), [&](Node node) { return used[node]; }))
        closeCycle(front, loops, cycle);
    }
    append(front, std::move(vertices), patch);
  }

 private:
  Eigen::Vector3d place(std::uint32_t vertex) const {
    return mesh_.vertices[vertex].cwiseProduct(axes_);
  }

  std::vector<Eigen::Vector3d> placesOf(const std::vector<int>& rows) const {
    std::vector<Eigen::Vector3d> places;
    places.reserve(rows.size());
    for (const int row : rows) places.emplace_back(points_.world(row).cwiseProduct(axes_));
    return places;
  }

  Eigen::Vector3d windingOf(const VertexCycle& cycle) const {
    Eigen::Vector3d winding = Eigen::Vector3d::Zero();
    for (std::size_t i = 2; i < cycle.size(); ++i)
      winding += (place(cycle[i - 1]) - place(cycle[0])).cross(place(cycle[i]) - place(cycle[0]));
    return winding;
  }

  double edgeLength(const VertexCycle& cycle, std::size_t i) const {
    return (place(cycle[(i + 1) % cycle.size()]) - place(cycle[i % cycle.size()])).norm();
  }

  /// The nearest of some points to a cycle's vertex, if the vertex lies along them.
  std::optional<std::size_t> along(const Nearest& points, const VertexCycle& cycle,
                                   std::size_t i) const {
    const auto [index, distance] = points.to(place(cycle[i]));
    const double edge = std::max(edgeLength(cycle, i), edgeLength(cycle, i + cycle.size() - 1));
    return distance <= kAlongInEdges * edge ? std::optional(index) : std::nullopt;
  }

  void noteEdges(const Triangle& triangle, const std::vector<bool>& is_open) {
    for (std::size_t i = 0; i < 3; ++i) {
      const std::uint32_t a = triangle[i], b = triangle[(i + 1) % 3];
      if (is_open[a] && is_open[b]) edges_[a].push_back(b);
    }
  }

  /// The patch's normals at the places before its own points, on the side that its triangles face.
  std::vector<Eigen::Vector3f> normalsAlong(const HolePatch& patch, const Nearest& in_patch,
                                            const Eigen::Vector3d& winding,
                                            const std::vector<Eigen::Vector3d>& places) const {
    std::vector<Eigen::Vector3f> normals(places.size() - patch.points.size(),
                                         winding.normalized().cast<float>());
    if (patch.points.empty() || axes_.z() == 0) return normals;
    // The normals of any surface that spans a cycle add up to its winding.
    double side = 0;
    for (const Eigen::Vector3d& normal : patch.normals) side += normal.dot(winding);
    for (std::size_t i = 0; i < normals.size(); ++i) {
      normals[i] =
          (std::copysign(1, side) * patch.normals[in_patch.to(places[i]).first]).cast<float>();
    }
    return normals;
  }

  /// Adds the front's triangles to the mesh, and leaves the patch the points that they use.
  void append(const Front& front, std::vector<std::uint32_t> vertex_of, HolePatch& patch) {
    const std::size_t open = vertex_of.size();
    const std::vector<Eigen::Vector3d> points = std::exchange(patch.points, {});
    const std::vector<Eigen::Vector3d> normals = std::exchange(patch.normals, {});
    vertex_of.resize(front.size() + front.fans.size());
    const auto add_vertex = [&](std::size_t node, const Eigen::Vector3d& position,
                                const Eigen::Vector3d& normal) {
      vertex_of[node] = static_cast<std::uint32_t>(mesh_.vertices.size());
      mesh_.vertices.push_back(position);
      mesh_.rows.push_back(static_cast<int>(next_row_++));
      patch.points.push_back(position);
      patch.normals.push_back(normal);
    };
    for (Node node = open; node < front.size(); ++node) {
      if (!front.isFree(node)) add_vertex(node, points[node - open], normals[node - open]);
    }
    for (std::size_t i = 0; i < front.fans.size(); ++i) {
      Eigen::Vector3d sum = Eigen::Vector3d::Zero();
      for (const Node node : front.fans[i]) sum += mesh_.vertices[vertex_of[node]];
      add_vertex(front.size() + i, sum / front.fans[i].size(), patch.border_normals[0]);
    }
    for (const auto& [a, b, c] : front.triangles) {
      mesh_.triangles.push_back({vertex_of[a], vertex_of[b], vertex_of[c]});
      for (const auto& [from, to] : {std::pair(a, b), {b, c}, {c, a}}) {
        if (from < open && to < open) edges_[vertex_of[from]].push_back(vertex_of[to]);
      }
    }
  }

  Mesh& mesh_;
  const Points& points_;
  /// Terrain is stitched as it is seen from above.
  Eigen::Vector3d axes_;
  std::size_t next_row_;
  std::map<int, std::vector<VertexCycle>> cycles_;
  /// The mesh's edges between open vertices, which no patch may have again.
  std::unordered_map<std::uint32_t, std::vector<std::uint32_t>> edges_;
};

/// A patch of no points. Its error is the RMS distance of the loop from its plane.
HolePatch emptyPatch(const Loop& loop, const Points& points) {
  HolePatch patch{loop.id, {}, loop.indices};
  for (const int row : loop.indices)
    patch.error += square(loop.normal.dot(points.world(row) - loop.center));
  patch.error = std::sqrt(patch.error / static_cast<double>(loop.indices.size()));
  patch.kind = PatchKind::cap;
  patch.border_normals.assign(loop.indices.size(), loop.normal);
  return patch;
}

}  // namespace

bool isPartial(const HolePatch& patch, const Loop& loop) {
  return patch.border.size() < loop.indices.size();
}

void stitch(Mesh& mesh, const Points& points, const std::vector<Loop>& loops,
            const FillOptions& options, Filling& filling) {
  if (filling.patches.empty() && filling.skipped.empty()) return;
  Stitcher stitcher(mesh, points, loops, options.view == View::top);
  std::map<int, const Loop*> by_id;
  std::map<int, int> rim_from_row;
  for (const Loop& loop : loops) {
    by_id[loop.id] = &loop;
    if (loop.kind == LoopKind::rim) rim_from_row[loop.indices[0]] = loop.id;
  }
  eraseIf(filling.skipped, [&](const SkippedHole& hole) {
    const Loop& loop = *by_id[hole.loop_id];
    const std::vector<VertexCycle>& cycles = stitcher.cyclesOf(loop.id);
    const HolePatch patch = emptyPatch(loop, points);
    if (cycles.size() != 1 || loop.diameter > options.max_diameter ||
        loop.diameter > kRoomInEdges * stitcher.meanEdge(cycles[0]) ||
        (options.max_error > 0 && patch.error > options.max_error)) {
      return false;
    }
    filling.patches.push_back(patch);
    return true;
  });
  // A patch's border runs along its hole, and then along its islands.
  std::vector<std::pair<int, int>> islands;
  for (const HolePatch& patch : filling.patches) {
    for (std::size_t i = by_id[patch.loop_id]->indices.size(); i < patch.border.size(); ++i) {
      const auto rim = rim_from_row.find(patch.border[i]);
      if (rim != rim_from_row.end()) islands.emplace_back(patch.loop_id, rim->second);
    }
  }
  stitcher.alignIslands(islands);
  std::set<int> closed;
  for (HolePatch& patch : std::exchange(filling.patches, {})) {
    const Loop& loop = *by_id[patch.loop_id];
    std::vector<VertexCycle> cycles = stitcher.cyclesOf(loop.id);
    if (cycles.empty() || !closed.insert(loop.id).second) {
      filling.skipped.push_back({loop.id, "no open edge of the mesh runs along it"});
      continue;
    }
    for (const auto& [hole, rim] : islands) {
      if (hole != loop.id || !closed.insert(rim).second) continue;
      const std::vector<VertexCycle>& own = stitcher.cyclesOf(rim);
      cycles.insert(cycles.end(), own.begin(), own.end());
    }
    stitcher.add(patch, cycles, isPartial(patch, loop));
    filling.patches.push_back(std::move(patch));
  }
}

}  // namespace pcl::lodd::detail
