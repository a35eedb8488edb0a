// Split and merge: Douglas and Peucker's corners, moved to where the lines of their sides meet.
#include "geometry/outline.h"

#include <Eigen/Geometry>
#include <utility>

#include "core/statistics.h"

namespace pcl::lodd::detail {
namespace {

using Eigen::Vector2d;
using Line = Eigen::Hyperplane<double, 2>;

// In tolerances, and chosen: how far from the points a corner may be, as sampling cuts it off.
constexpr double kCutCorner = 2.5;
// In tolerances, and chosen: two sides are one if a line is this near to both.
constexpr double kStraight = 0.8;
// In tolerances, and chosen to be far above rounding: a corner this near to a side touches it.
constexpr double kTouching = 0.01;

double distanceTo(const Vector2d& from, const Vector2d& to, const Vector2d& point) {
  const Vector2d side = to - from, offset = point - from;
  const double along = side.isZero(0) ? 0 : offset.dot(side) / side.squaredNorm();
  return (offset - std::clamp(along, 0.0, 1.0) * side).norm();
}

/// The vertices from `first` to `last`, which count on past the end of the loop.
struct Side {
  std::size_t first, last;
  Line line;
};

class Simplifier {
 public:
  Simplifier(const Polygon& loop, const std::vector<double>& tolerances,
             const std::vector<bool>& exact)
      : loop_(loop), tolerances_(tolerances), exact_(exact) {
    const auto farthestFrom = [&](std::size_t from) {
      const auto nearer = [&](const Vector2d& a, const Vector2d& b) {
        return (a - at(from)).squaredNorm() < (b - at(from)).squaredNorm();
      };
      return static_cast<std::size_t>(std::max_element(loop_.begin(), loop_.end(), nearer) -
                                      loop_.begin());
    };
    const std::size_t a = farthestFrom(farthestFrom(0)), b = farthestFrom(a);
    split(std::min(a, b), std::max(a, b), true);
    split(std::max(a, b), std::min(a, b) + loop_.size(), true);
  }

  /// Removes the sides that their neighbours explain, the best explained first.
  Polygon merged() {
    while (sides_.size() > 3 && (joinStraight() || dropCutCorners())) {
    }
    Polygon corners;
    for (std::size_t i = 0; i < sides_.size(); ++i) {
      const Side &side = sides_[i], &next = after(i);
      const Vector2d corner = side.line.intersection(next.line);
      const std::size_t middle = (side.last + shifted(next.first, side.last)) / 2;
      const double reach = (at(side.last) - at(next.first)).norm() + kCutCorner * tolerance(middle);
      if ((corner - at(middle)).norm() < reach) {
        corners.push_back(corner);
        continue;
      }
      // The lines meet far away, so each side ends where its vertices do.
      const Vector2d end = side.line.projection(at(side.last));
      const Vector2d start = next.line.projection(at(next.first));
      if ((start - end).norm() > tolerance(middle)) {
        corners.insert(corners.end(), {end, start});
      } else {
        corners.emplace_back((end + start) / 2);
      }
    }
    return corners;
  }

 private:
  const Vector2d& at(std::size_t i) const { return loop_[i % loop_.size()]; }
  double tolerance(std::size_t i) const { return tolerances_[i % loop_.size()]; }
  bool isExact(std::size_t i) const { return !exact_.empty() && exact_[i % loop_.size()]; }
  const Side& after(std::size_t i) const { return sides_[(i + 1) % sides_.size()]; }
  /// The same vertex, counted on from another.
  std::size_t shifted(std::size_t i, std::size_t from) const {
    return from + (i % loop_.size() + loop_.size() - from % loop_.size()) % loop_.size();
  }

  Side fitted(std::size_t first, std::size_t last) const {
    std::size_t exact = 0;
    for (std::size_t i = first; i <= last; ++i) exact += isExact(i) ? 1 : 0;
    const std::size_t trim = (last - first) / 8;
    Eigen::Matrix3d sums = Eigen::Matrix3d::Zero();
    for (std::size_t i = first + trim; i <= last - trim; ++i) {
      const bool counts = 2 * exact <= last - first + 1 || isExact(i);
      const Eigen::Vector3d p = (at(i) - at(first)).homogeneous();
      sums += (counts ? 1 : 1e-3) * p * p.transpose();
    }
    const Vector2d mean = sums.col(2).head<2>() / sums(2, 2);
    const Eigen::Matrix2d spread =
        sums.topLeftCorner<2, 2>() / sums(2, 2) - mean * mean.transpose();
    const double angle = std::atan2(2 * spread(0, 1), spread(0, 0) - spread(1, 1)) / 2;
    return {first, last,
            Line(Vector2d(-std::sin(angle), std::cos(angle)), Vector2d(at(first) + mean))};
  }

  void split(std::size_t first, std::size_t last, bool always) {
    std::size_t worst = first;
    double most = always ? 0 : 1;
    for (std::size_t i = first + 1; i < last; ++i) {
      const double error = distanceTo(at(first), at(last), at(i)) / tolerance(i);
      if (error > most) worst = i, most = error;
    }
    if (worst == first) return sides_.push_back(fitted(first, last));
    split(first, worst, false);
    split(worst, last, false);
  }

  /// In tolerances: the distance from the nearer of two lines that all but a few of some vertices
  /// keep.
  double error(std::size_t first, std::size_t last, const Line& a, const Line& b) const {
    std::vector<double> errors;
    for (std::size_t i = first; i <= last; ++i) {
      errors.push_back(std::min(a.absDistance(at(i)), b.absDistance(at(i))) / tolerance(i));
    }
    const double most = *std::max_element(errors.begin(), errors.end());
    return std::max(quantile(errors, 0.9), most / kCutCorner);
  }

  /// Erases the marked sides. False if there were none.
  bool erase(const std::vector<bool>& marked) {
    std::vector<Side> kept;
    for (std::size_t i = 0; i < sides_.size(); ++i) {
      if (!marked[i]) kept.push_back(sides_[i]);
    }
    return std::exchange(sides_, kept).size() > kept.size();
  }

  bool joinStraight() {
    std::vector<bool> joined(sides_.size());
    for (std::size_t i = 0, left = sides_.size(); i < sides_.size() && left > 3; ++i) {
      if (joined[i]) continue;
      const Side joint = fitted(sides_[i].first, shifted(after(i).last, sides_[i].last));
      if (!(error(joint.first, joint.last, joint.line, joint.line) < kStraight)) continue;
      sides_[i] = joint;
      joined[(i + 1) % sides_.size()] = true;
      --left;
    }
    return erase(joined);
  }

  /// Below 1 if the side only cuts off the corner at which its neighbours meet.
  double costOfDropping(std::size_t i) const {
    const Side &before = after(i + sides_.size() - 2), &side = sides_[i], &next = after(i);
    const Vector2d corner = before.line.intersection(next.line);
    double nearest = INFINITY;
    for (std::size_t v = side.first; v <= side.last; ++v) {
      nearest = std::min(nearest, (at(v) - corner).norm() / (kCutCorner * tolerance(v)));
    }
    if (!(nearest < 1)) return 1;
    return std::max(nearest, error(side.first, side.last, before.line, next.line) / 1.5);
  }

  /// Drops each such side that costs less than the two on either hand of it.
  bool dropCutCorners() {
    const std::size_t count = sides_.size();
    std::vector<std::pair<double, std::size_t>> costs;
    for (std::size_t i = 0; i < count; ++i) costs.emplace_back(costOfDropping(i), i);
    std::vector<bool> dropped(count);
    for (std::size_t i = 0; i < count; ++i) {
      const auto cost = [&](std::size_t ahead) { return costs[(i + ahead) % count]; };
      dropped[i] = costs[i].first < 1 &&
                   costs[i] < std::min({cost(1), cost(2), cost(count - 1), cost(count - 2)});
    }
    return erase(dropped);
  }

  const Polygon& loop_;
  const std::vector<double>& tolerances_;
  const std::vector<bool>& exact_;
  std::vector<Side> sides_;
};

/// The pairs of sides whose boxes are within a distance, by a sweep along x. The lower comes first.
std::vector<std::pair<std::size_t, std::size_t>> nearSides(const Polygon& polygon, double near) {
  std::vector<Eigen::AlignedBox2d> boxes;
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    boxes.emplace_back(polygon[i]).extend(polygon[(i + 1) % polygon.size()]).max().array() += near;
  }
  std::vector<std::size_t> order = sequence<std::size_t>(boxes.size());
  std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
    return boxes[a].min().x() < boxes[b].min().x();
  });
  std::vector<std::pair<std::size_t, std::size_t>> pairs;
  for (auto a = order.begin(); a != order.end(); ++a) {
    for (auto b = a + 1; b != order.end() && boxes[*b].min().x() <= boxes[*a].max().x(); ++b) {
      if (boxes[*a].intersects(boxes[*b])) pairs.emplace_back(std::minmax(*a, *b));
    }
  }
  return pairs;
}

/// Drops corners that touch another side, and turns round the run of corners between two sides that
/// cross. Each such step shortens the polygon or drops a corner, so it ends.
void untangle(Polygon& polygon, double touching) {
  for (bool changed = true; std::exchange(changed, false) && polygon.size() >= 3;) {
    for (const auto& [i, j] : nearSides(polygon, touching)) {
      Vector2d &a = polygon[i], &b = polygon[i + 1], &c = polygon[j],
               &d = polygon[(j + 1) % polygon.size()];
      if (a.hasNaN() || b.hasNaN() || c.hasNaN() || d.hasNaN()) continue;
      const auto drops = [&](Vector2d& corner, const Vector2d& from, const Vector2d& to) {
        if (&corner == &from || &corner == &to || distanceTo(from, to, corner) > touching)
          return false;
        corner.setConstant(NAN);
        return true;
      };
      if (drops(a, c, d) || drops(b, c, d) || drops(c, a, b) || drops(d, a, b)) {
        changed = true;
      } else if (&b != &c && &a != &d && crosses(a, b, c, d)) {
        std::reverse(&b, &c + 1);
        changed = true;
      }
    }
    eraseIf(polygon, [](const Vector2d& corner) { return corner.hasNaN(); });
  }
}

}  // namespace

Polygon simplified(const Polygon& loop, const std::vector<double>& tolerances,
                   const std::vector<bool>& exact) {
  if (loop.size() < 3) return {};
  const double least = *std::min_element(tolerances.begin(), tolerances.end());
  if (!std::isnormal(least) || !std::isnormal(signedArea(loop))) return {};
  Polygon corners = Simplifier(loop, tolerances, exact).merged();
  untangle(corners, kTouching * least);
  if (corners.size() < 3) return {};
  if (signedArea(corners) < 0) std::reverse(corners.begin(), corners.end());
  return corners;
}

}  // namespace pcl::lodd::detail
