#include "geometry/polygon.h"

#include <Eigen/Geometry>
#include <algorithm>
#include <limits>

#include "core/statistics.h"

namespace pcl::lodd::detail {
namespace {

bool isLeft(const Eigen::Vector2d& a, const Eigen::Vector2d& b, const Eigen::Vector2d& p) {
  return (b.x() - a.x()) * (p.y() - a.y()) > (b.y() - a.y()) * (p.x() - a.x());
}

/// A square of the search, with the edges that can be nearest to some point in it.
struct Cell {
  Eigen::Vector2d centre;
  /// From the centre to the polygon; negative outside.
  double depth;
  std::size_t first_edge;
  std::size_t edge_count;
};

/// Halves the squares that may hold a deeper point than the best so far.
class CircleSearch {
 public:
  explicit CircleSearch(const Polygon& polygon)
      : polygon_(polygon), edges_(sequence<std::uint32_t>(polygon.size())) {}

  double run() {
    constexpr int kMostLevels = 24;
    constexpr double kPrecision = 1e-3;
    // Along a slot every square is as good as the next, so only the best few go on.
    const std::size_t most_cells = std::clamp<std::size_t>(polygon_.size() / 3, 12, 96);
    Eigen::AlignedBox2d box;
    for (const Eigen::Vector2d& p : polygon_) box.extend(p);
    // Off centre, so that no centre falls on an edge or a corner of a gridded polygon.
    const Eigen::Vector2d centre =
        box.center() + box.sizes().maxCoeff() * Eigen::Vector2d(0.01237, 0.00761);
    std::vector<Cell> cells = {{centre, contains(polygon_, centre) ? 1.0 : -1.0, 0, edges_.size()}};
    double best = 0;
    double half = 0.52 * box.sizes().maxCoeff();
    for (int level = 0; level < kMostLevels && half > kPrecision * best && !cells.empty();
         ++level) {
      half /= 2;
      std::vector<Cell> children;
      for (const Cell& cell : cells) {
        for (const double x : {-half, half}) {
          for (const double y : {-half, half}) children.push_back(child(cell, {x, y}));
        }
      }
      std::stable_sort(children.begin(), children.end(),
                       [](const Cell& a, const Cell& b) { return a.depth > b.depth; });
      best = std::max(best, children[0].depth);
      children.resize(std::min(children.size(), most_cells), children[0]);
      while (!children.empty() && children.back().depth + std::sqrt(2.0) * half <= best) {
        children.pop_back();
      }
      cells = std::move(children);
      edges_.swap(next_edges_);
      next_edges_.clear();
    }
    return best;
  }

 private:
  Cell child(const Cell& parent, const Eigen::Vector2d& offset) {
    const Eigen::Vector2d centre = parent.centre + offset;
    bool inside = !std::signbit(parent.depth);
    const bool near_edge =
        std::abs(parent.depth) <= offset.norm() || parent.edge_count == polygon_.size();
    double nearest = std::numeric_limits<double>::infinity();
    squared_.resize(parent.edge_count);
    for (std::size_t i = 0; i < parent.edge_count; ++i) {
      const std::size_t edge = edges_[parent.first_edge + i];
      const Eigen::Vector2d& a = polygon_[edge];
      const Eigen::Vector2d& b = polygon_[edge + 1 < polygon_.size() ? edge + 1 : 0];
      const double along = (centre - a).dot(b - a) /
                           std::max((b - a).squaredNorm(), std::numeric_limits<double>::min());
      squared_[i] = (a + std::min(std::max(along, 0.0), 1.0) * (b - a) - centre).squaredNorm();
      nearest = std::min(nearest, squared_[i]);
      if (near_edge && crosses(parent.centre, centre, a, b)) inside = !inside;
    }
    const std::size_t first = next_edges_.size();
    const double relevant = square(std::sqrt(nearest) + 2 * offset.norm());
    for (std::size_t i = 0; i < parent.edge_count; ++i) {
      if (squared_[i] <= relevant) next_edges_.push_back(edges_[parent.first_edge + i]);
    }
    return {centre, inside ? std::sqrt(nearest) : -std::sqrt(nearest), first,
            next_edges_.size() - first};
  }

  const Polygon& polygon_;
  std::vector<std::uint32_t> edges_, next_edges_;
  std::vector<double> squared_;
};

}  // namespace

bool crosses(const Eigen::Vector2d& a, const Eigen::Vector2d& b, const Eigen::Vector2d& c,
             const Eigen::Vector2d& d) {
  return isLeft(a, b, c) != isLeft(a, b, d) && isLeft(c, d, a) != isLeft(c, d, b);
}

bool contains(const Polygon& polygon, const Eigen::Vector2d& point) {
  bool inside = false;
  for (std::size_t i = 0, before = polygon.size() - 1; i < polygon.size(); before = i++) {
    const Eigen::Vector2d& a = polygon[before];
    const Eigen::Vector2d& b = polygon[i];
    if ((a.y() > point.y()) != (b.y() > point.y()) && isLeft(a, b, point) == (b.y() > a.y())) {
      inside = !inside;
    }
  }
  return inside;
}

double inscribedRadius(const Polygon& polygon) {
  return polygon.size() < 3 ? 0 : CircleSearch(polygon).run();
}

Eigen::Matrix<double, 2, 3> planeAxes(const Eigen::Vector3d& normal) {
  const Eigen::Vector3d u = normal.unitOrthogonal();
  Eigen::Matrix<double, 2, 3> axes;
  axes << u.transpose(), normal.cross(u).transpose();
  return axes;
}

}  // namespace pcl::lodd::detail
