#include "geometry/polygon.h"

#include <Eigen/Geometry>
#include <algorithm>
#include <limits>

#include "core/buffer.h"
#include "core/statistics.h"

namespace pcl::lodd::detail {
namespace {

/// A cell of the quadtree.
struct Square {
  Eigen::Vector2d centre;
  /// From the centre to the polygon; negative outside.
  double depth;
  /// A run of the sides that can be nearest to some point in it.
  std::uint32_t first_side, side_count;
};

/// Finds the pole of inaccessibility by branch and bound on a quadtree.
class CircleSearch {
 public:
  double run(const Polygon& polygon) {
    constexpr int kMaxLevels = 24;
    constexpr double kPrecision = 1e-3;
    // Along a slot every cell is as good as the next, so this is a beam search. Its width is
    // chosen.
    const std::size_t most = std::clamp<std::size_t>(polygon.size() / 3, 12, 96);
    double half = start(polygon), best = 0;
    for (int level = 0; level < kMaxLevels && half > kPrecision * best && !squares_.empty();
         ++level) {
      half /= 2;
      children_.clear();
      next_lists_.clear();
      for (const Square& parent : squares_) quarter(parent, half, level == 0);
      for (const Square& child : children_) best = std::max(best, child.depth);
      eraseIf(children_,
              [&](const Square& child) { return child.depth + std::sqrt(2.0) * half <= best; });
      if (children_.size() > most) {
        const auto key = [](const Square& a) {
          return std::tuple(-a.depth, a.centre.x(), a.centre.y());
        };
        std::nth_element(children_.data(), &children_[most], children_.data() + children_.size(),
                         [&](const Square& a, const Square& b) { return key(a) < key(b); });
        children_.resize(most);
      }
      squares_.swap(children_);
      lists_.swap(next_lists_);
    }
    return best;
  }

 private:
  /// One value for each child of a square.
  using Four = Eigen::Array4d;

  struct Side {
    Eigen::Vector2d from, to;
    /// Its product with an offset from `from` is the share of the side that lies before that place.
    Eigen::Vector2d measure;
  };

  /// Sets one square around the polygon, and returns half of its width.
  double start(const Polygon& polygon) {
    Eigen::AlignedBox2d box;
    sides_.clear();
    lists_.clear();
    for (std::size_t i = 0; i < polygon.size(); ++i) {
      const Eigen::Vector2d &from = polygon[i], &to = polygon[i + 1 < polygon.size() ? i + 1 : 0];
      const double squared =
          std::max((to - from).squaredNorm(), std::numeric_limits<double>::min());
      sides_.push_back({from, to, (to - from) / squared});
      lists_.push_back(i);
      box.extend(from);
    }
    // Off centre, so that no centre falls on an edge or a corner of a gridded polygon.
    const Eigen::Vector2d centre =
        box.center() + box.sizes().maxCoeff() * Eigen::Vector2d(0.01237, 0.00761);
    squares_ = {{centre, contains(polygon, centre) ? 1.0 : -1.0, 0,
                 static_cast<std::uint32_t>(polygon.size())}};
    return 0.52 * box.sizes().maxCoeff();
  }

  /// Adds a square's children, which share one run of sides. The first square has no true depth.
  void quarter(const Square& parent, double half, bool is_first) {
    const Four x = parent.centre.x() + half * Four(-1, -1, 1, 1);
    const Four y = parent.centre.y() + half * Four(-1, 1, -1, 1);
    const double half_diagonal = std::sqrt(2.0) * half;
    const std::uint32_t* list = &lists_[parent.first_side];
    if (squared_.size() < parent.side_count) squared_.resize(parent.side_count);
    Four nearest = Four::Constant(std::numeric_limits<double>::infinity());
    for (std::size_t i = 0; i < parent.side_count; ++i) {
      const auto& [from, to, measure] = sides_[list[i]];
      const Four dx = x - from.x(), dy = y - from.y();
      const Four along = (dx * measure.x() + dy * measure.y()).max(0.0).min(1.0);
      squared_[i] =
          (along * (to.x() - from.x()) - dx).square() + (along * (to.y() - from.y()) - dy).square();
      nearest = nearest.min(squared_[i]);
    }
    const Four depths = nearest.sqrt(), relevant = (depths + 2 * half_diagonal).square();
    const auto first = static_cast<std::uint32_t>(next_lists_.size());
    next_lists_.resize(first + parent.side_count);
    std::uint32_t count = 0;
    for (std::size_t i = 0; i < parent.side_count; ++i) {
      next_lists_[first + count] = list[i];
      count += (squared_[i] - relevant).minCoeff() <= 0 ? 1 : 0;
    }
    next_lists_.resize(first + count);
    for (int child = 0; child < 4; ++child) {
      const Eigen::Vector2d centre(x[child], y[child]);
      bool inside = !std::signbit(parent.depth);
      // A side can lie between two centres only if it is near both.
      const bool may_cross =
          is_first || std::abs(parent.depth) + depths[child] <= 1.001 * half_diagonal;
      for (std::size_t i = 0; may_cross && i < parent.side_count; ++i) {
        const Side& side = sides_[list[i]];
        inside = inside != (squared_[i][child] <= square(half_diagonal) &&
                            crosses(parent.centre, centre, side.from, side.to));
      }
      children_.push_back({centre, inside ? depths[child] : -depths[child], first, count});
    }
  }

  std::vector<Side> sides_;
  std::vector<Square> squares_, children_;
  Buffer<std::uint32_t> lists_, next_lists_;
  std::vector<Four> squared_;
};

}  // namespace

bool crosses(const Eigen::Vector2d& a, const Eigen::Vector2d& b, const Eigen::Vector2d& c,
             const Eigen::Vector2d& d) {
  return isLeft(a, b, c) != isLeft(a, b, d) && isLeft(c, d, a) != isLeft(c, d, b);
}

double signedArea(const Polygon& polygon) {
  double area = 0;
  for (std::size_t i = 0, before = polygon.size() - 1; i < polygon.size(); before = i++) {
    area += cross(polygon[before] - polygon[0], polygon[i] - polygon[0]) / 2;
  }
  return area;
}

double perimeterOf(const Polygon& polygon) {
  double length = 0;
  for (std::size_t i = 0, before = polygon.size() - 1; i < polygon.size(); before = i++) {
    length += (polygon[i] - polygon[before]).norm();
  }
  return length;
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
  thread_local CircleSearch search;
  return polygon.size() < 3 ? 0 : search.run(polygon);
}

Eigen::Matrix<double, 2, 3> planeAxes(const Eigen::Vector3d& normal) {
  const Eigen::Vector3d u = normal.unitOrthogonal();
  Eigen::Matrix<double, 2, 3> axes;
  axes << u.transpose(), normal.cross(u).transpose();
  return axes;
}

}  // namespace pcl::lodd::detail
