#include "view/chart_mesh.h"

#include <atomic>

#include "core/parallel.h"
#include "core/statistics.h"

#include "triangulate/triangulation.h"
#include "view/range_jump.h"

namespace pcl::lodd::detail {
namespace {

// LoDD is 0.875 inside an even sampling and 0.25 on a straight edge. The edge of the smallest hole
// in a grid stays below this, and has a gap of this many k-NN radii.
constexpr float kSeedScore = 0.72F, kSeedGap = 0.7F;
// A seed's gap is this much wider than any triangle, which one place in 100,000 is by chance.
constexpr float kSeedOpenness = 1.2F;
// A wide but ordinary gap is this many standard deviations above the mean: one in a hundred.
constexpr float kDeviations = 2.4F;
// Resampling widens gaps by half a cluster's radius, which is taken off again, down to the 1.4
// spacings of a random sampling.
constexpr float kRandomGap = 1.4F;
// A gap is empty space only if the neighbours' limits, up to this factor on the node's own, do not
// allow it either. Without that, a step of 9 to 1 in density is full of holes.
constexpr float kSparserSide = 1.5F;
// The median of this many places gives the cloud's spacing to a few percent.
constexpr std::size_t kSamplingPlaces = 200;

/// Describes the corners at one node after another. It is for one thread.
class CornerMaker {
 public:
  CornerMaker(const Chart& chart, const Resampled& resampled, const MeshRules& rules)
      : chart_(chart),
        resampled_(resampled),
        jumps_(rules.jumps),
        mesh_(resampled, rules.widest_gap) {}

  float openness(Node node) { return mesh_.cell(node).openness; }

  /// Appends the node's corners, and the nodes to which they lead.
  void addCorners(Node node, std::vector<Corner>& corners, std::vector<Node>& next) {
    const bool at_jump = loadStar(node);
    emptySectors(star_, sectors_);
    if (sectors_.empty()) return;
    Corner corner = measure(node);
    corner.open = at_jump || besideEmptySpace(node);
    corner.flat = resampled_.nodes().spread[node] != Spread::volume;
    for (const auto& [to, from] : sectors_) {
      corner.from = rowOf(from.to);
      corner.to = rowOf(to.to);
      placeOnEdge(node, from.offset, to.offset, corner);
      corners.push_back(corner);
      next.insert(next.end(), {from.to, to.to});
    }
  }

  Sampling samplingAt(Node node) {
    loadStar(node);
    if (star_.triangles.empty()) return {};
    const Corner corner = measure(node);
    if (jumps_ == nullptr) return {std::sqrt(corner.area / corner.points), corner.gap};
    const double range = jumps_->range(node) / chart_.cloud().scale();
    const double solid_angle =
        cornerOf(star_, node, 1, [&](Node of) { return jumps_->ray(of); }).input_area;
    // Unrolling rings has shrunk the gaps between them by as much as it has the area.
    return {range * std::sqrt(solid_angle / corner.points),
            range * corner.gap * std::max(1.0, solid_angle / corner.area)};
  }

 private:
  std::uint32_t rowOf(Node node) const { return chart_.row(resampled_.cluster(node).id); }

  bool loadStar(Node node) {
    mesh_.starOf(node, star_);
    return jumps_ != nullptr && jumps_->cut(node, star_);
  }

  bool besideEmptySpace(Node node) {
    // It is copied, since making another cell may move it.
    const Cell own = mesh_.cell(node);
    float limit = own.limit;
    for (std::size_t side = 0; side < own.size; ++side) {
      if (own.neighbours[side] != Cell::kNone)
        limit = std::max(limit, mesh_.cell(own.neighbours[side]).limit);
    }
    return own.openness * own.limit > std::min(limit, kSparserSide * own.limit);
  }

  Corner measure(Node node) {
    const auto scale = static_cast<float>(1 / chart_.points().scale());
    Corner corner = cornerOf(star_, node, scale, [&](Node of) {
      return jumps_ != nullptr ? chart_.cloud().world(rowOf(of)) : Eigen::Vector3d::Zero().eval();
    });
    const Cluster cluster = resampled_.cluster(node);
    corner.vertex = rowOf(node);
    corner.place = chart_.points().toWorld(resampled_.nodes().tree.position(node).cast<double>());
    corner.weight = static_cast<float>(cluster.count);
    corner.points = 0;
    for (const auto& [a, b] : star_.triangles) {
      corner.points += static_cast<float>(cluster.count + resampled_.cluster(a.to).count +
                                          resampled_.cluster(b.to).count) /
                       6;
    }
    const Cell& cell = mesh_.cell(node);
    corner.bulk = cell.bulk;
    corner.gap = scale * (cell.usual_gap + kDeviations * cell.gap_deviation);
    if (cluster.radius > 0) {
      corner.gap =
          std::min(corner.gap, std::max(corner.gap - scale * cluster.radius / 2,
                                        kRandomGap * std::sqrt(corner.area / corner.points)));
    }
    return corner;
  }

  /// The point nearest to a place, on the node's side of any jump.
  PointId pointNear(const Eigen::Vector3f& place, Node node) {
    chart_.geometry().tree.nearest(place, jumps_ != nullptr ? kScreenK / 2 : 1, near_);
    const Cluster cluster = resampled_.cluster(node);
    for (const Neighbour& n : near_) {
      if (jumps_ == nullptr ||
          closeInRange(jumps_->rays().range(n.id), jumps_->range(node), cluster.radius)) {
        return n.id;
      }
    }
    return cluster.id;
  }

  /// A cluster's centroid lies half a cluster inside the edge. The path runs through the point that
  /// is nearest to the edge there, and through any that lie in line a third of the way to the next.
  void placeOnEdge(Node node, const Eigen::Vector3f& from, const Eigen::Vector3f& to,
                   Corner& corner) {
    const Cluster cluster = resampled_.cluster(node);
    corner.path_size = 0;
    const auto add = [&](PointId id) { corner.path[corner.path_size++] = chart_.row(id); };
    if (cluster.radius == 0) return add(cluster.id);
    const PointTree& unique = chart_.geometry().tree;
    const Eigen::Vector3f left = star_.normal.cross(to.normalized() - from.normalized());
    const PointId middle = pointNear(
        resampled_.nodes().tree.position(node) + cluster.radius / 2 * left.normalized(), node);
    const auto add_towards = [&](const Eigen::Vector3f& neighbour) {
      const Eigen::Vector3f place = unique.position(middle) + neighbour / 3;
      const PointId id = pointNear(place, node);
      if ((unique.position(id) - place).norm() < neighbour.norm() / 7) add(id);
    };
    add_towards(from);
    add(middle);
    add_towards(to);
  }

  const Chart& chart_;
  const Resampled& resampled_;
  const RayJumps* jumps_;
  Triangulation mesh_;
  Star star_;
  std::vector<Sector> sectors_;
  std::vector<Neighbour> near_;
};

}  // namespace

Edges meshEdges(const Chart& chart, const Resampled& resampled, const MeshRules& rules,
                std::size_t own_rows) {
  const LocalGeometry& nodes = resampled.nodes();
  const std::size_t count = nodes.tree.size();
  Edges edges;
  edges.skipped = findSkipped(chart.cloud(), chart.geometry(), resampled, own_rows);
  edges.long_knn_radius = longKnnRadius(nodes) / chart.points().scale();
  if (count <= kScreenK) return edges;
  const auto at_jump = [&](Node node) {
    return rules.jumps != nullptr && rules.jumps->atJump(node);
  };

  const float ease = 1 / std::sqrt(std::max(1.0F, static_cast<float>(rules.sensitivity)));
  const auto seeds =
      parallelCollect<std::vector<Node>>(count, kLightGrain, [&](std::size_t node, auto& found) {
        // The gap is tested first, since it is the rarer.
        const bool low = nodes.gap[node] > ease * kSeedGap * nodes.knn_radius[node] &&
                         nodes.lodd[node] * ease < kSeedScore;
        if (low || nodes.gap[node] > rules.widest_gap || at_jump(node)) found.push_back(node);
      });

  std::vector<std::atomic<bool>> visited(count);
  const std::size_t grain = std::clamp<std::size_t>(seeds.size() / 8, 64, 1024);
  edges.corners = parallelCollect<std::vector<Corner>>(
      pieceCount(seeds.size(), grain), 1, [&](std::size_t piece, std::vector<Corner>& corners) {
        CornerMaker maker(chart, resampled, rules);
        std::vector<Node> next;
        for (std::size_t i = piece * grain; i < std::min(seeds.size(), (piece + 1) * grain); ++i) {
          const Node seed = seeds[i];
          if (visited[seed]) continue;
          if (at_jump(seed) || maker.openness(seed) > std::max(1.0F, ease * kSeedOpenness)) {
            next.push_back(seed);
          }
          while (!next.empty()) {
            const Node node = next.back();
            next.pop_back();
            if (!visited[node].exchange(true)) maker.addCorners(node, corners, next);
          }
        }
      });

  const std::size_t places = std::clamp<std::size_t>(count / 200, 8, kSamplingPlaces);
  edges.sampling =
      typicalOf(parallelCollect<std::vector<Sampling>>(2, 1, [&](std::size_t half, auto& found) {
        CornerMaker maker(chart, resampled, rules);
        for (std::size_t place = half; place < places; place += 2) {
          found.push_back(
              maker.samplingAt(static_cast<Node>((2 * place + 1) * count / places / 2)));
        }
      }));
  return edges;
}

}  // namespace pcl::lodd::detail
