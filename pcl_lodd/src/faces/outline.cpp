// Split and merge: Douglas and Peucker's corners, moved to where the lines of their sides meet.
#include <Eigen/Geometry>

#include "core/statistics.h"
#include "faces/loops.h"
#include "geometry/polygon.h"
#include "measure/primitive/initial_guess.h"

namespace pcl::lodd::detail::faces {
namespace {

using Eigen::Vector2d;
using Line = Eigen::Hyperplane<double, 2>;

// In k-NN radii, and chosen: how far the last points of a face stray from its straight edge.
constexpr double kRagged = 1.0;
// In tolerances, and chosen: how far from the points a corner may be, as sampling cuts it off.
constexpr double kCutCorner = 2.5;

// In tolerances, and chosen: two sides are one if a line is this near to both.
constexpr double kStraight = 0.8;

// The largest rim is the outline if it encloses this share of what all rims do. Otherwise their
// smallest rectangle is, if they fill this share of it. Both are chosen.
constexpr double kWholeFace = 0.8, kFilledBox = 0.75;

/// The vertices from `first` to `last`, which count on past the end of the loop.
struct Side {
  std::size_t first, last;
  Line line;
};

class Simplifier {
 public:
  Simplifier(Polygon loop, std::vector<double> tolerances, const std::vector<int>& beyond)
      : loop_(std::move(loop)), tolerances_(std::move(tolerances)), beyond_(beyond) {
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
    while (sides_.size() > 3 && (joinStraight() || dropCutCorner())) {
    }
    Polygon corners;
    for (std::size_t i = 0; i < sides_.size(); ++i) {
      const Side &side = sides_[i], &next = after(i);
      const Vector2d corner = side.line.intersection(next.line);
      const std::size_t middle = (side.last + shifted(next.first, side.last)) / 2;
      const double reach = (at(side.last) - at(next.first)).norm() + kCutCorner * tolerance(middle);
      corners.push_back((corner - at(middle)).norm() < reach ? corner : at(middle));
    }
    return corners;
  }

 private:
  const Vector2d& at(std::size_t i) const { return loop_[i % loop_.size()]; }
  double tolerance(std::size_t i) const { return tolerances_[i % loop_.size()]; }
  const Side& after(std::size_t i) const { return sides_[(i + 1) % sides_.size()]; }
  /// The same vertex, counted on from another.
  std::size_t shifted(std::size_t i, std::size_t from) const {
    return from + (i % loop_.size() + loop_.size() - from % loop_.size()) % loop_.size();
  }

  /// A side that runs mostly along a crease takes its line from there alone.
  Side fitted(std::size_t first, std::size_t last) const {
    std::size_t creased = 0;
    for (std::size_t i = first; i <= last; ++i)
      creased += beyond_[i % loop_.size()] != kNone ? 1 : 0;
    const std::size_t trim = (last - first) / 8;
    Eigen::Matrix3d sums = Eigen::Matrix3d::Zero();
    for (std::size_t i = first + trim; i <= last - trim; ++i) {
      const bool counts = 2 * creased <= last - first + 1 || beyond_[i % loop_.size()] != kNone;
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
    const Vector2d chord = at(last) - at(first);
    std::size_t worst = first;
    double most = always ? 0 : 1;
    for (std::size_t i = first + 1; i < last; ++i) {
      const Vector2d offset = at(i) - at(first);
      const double along = std::clamp(offset.dot(chord) / chord.squaredNorm(), 0.0, 1.0);
      const double error = (offset - along * chord).norm() / tolerance(i);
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

  bool joinStraight() {
    bool any = false;
    for (std::size_t i = 0; i < sides_.size() && sides_.size() > 3; ++i) {
      const Side joint = fitted(sides_[i].first, shifted(after(i).last, sides_[i].last));
      if (!(error(joint.first, joint.last, joint.line, joint.line) < kStraight)) continue;
      sides_[i] = joint;
      sides_.erase(sides_.begin() + static_cast<std::ptrdiff_t>((i + 1) % sides_.size()));
      any = true;
    }
    return any;
  }

  bool dropCutCorner() {
    double least = 1;
    std::size_t best = sides_.size();
    for (std::size_t i = 0; i < sides_.size(); ++i) {
      const Side &before = sides_[i], &side = after(i), &next = after(i + 1);
      const Vector2d corner = before.line.intersection(next.line);
      double nearest = INFINITY;
      for (std::size_t v = side.first; v <= side.last; ++v) {
        nearest = std::min(nearest, (at(v) - corner).norm() / (kCutCorner * tolerance(v)));
      }
      if (!(nearest < least)) continue;
      const double cost =
          std::max(nearest, error(side.first, side.last, before.line, next.line) / 1.5);
      if (cost < least) best = (i + 1) % sides_.size(), least = cost;
    }
    if (best == sides_.size()) return false;
    sides_.erase(sides_.begin() + static_cast<std::ptrdiff_t>(best));
    return true;
  }

  Polygon loop_;
  std::vector<double> tolerances_;
  const std::vector<int>& beyond_;
  std::vector<Side> sides_;
};

/// Turns round each run of corners between two sides that cross. That shortens the polygon, so it
/// ends.
void untangle(Polygon& polygon) {
  for (bool crossed = true; std::exchange(crossed, false);) {
    for (std::size_t i = 0; i + 2 < polygon.size(); ++i) {
      for (std::size_t j = i + 2; j < polygon.size() - (i == 0 ? 1 : 0); ++j) {
        const Vector2d &a = polygon[i], &b = polygon[i + 1], &c = polygon[j],
                       &d = polygon[(j + 1) % polygon.size()];
        if (!crosses(a, b, c, d) ||
            (a - c).norm() + (b - d).norm() >= (a - b).norm() + (c - d).norm())
          continue;
        std::reverse(&polygon[i + 1], &polygon[j] + 1);
        crossed = true;
      }
    }
  }
}

Polygon cornersOf(const Primitive& box) {
  const Vector2d along = box.axis * box.length / 2;
  const Vector2d across = box.axis.unitOrthogonal() * box.width / 2;
  return {box.centre + along + across, box.centre - along + across, box.centre - along - across,
          box.centre + along - across};
}

}  // namespace

std::vector<Eigen::Vector3d> outlineOf(const Segmentation& faces, int face,
                                       const std::vector<Contour>& contours) {
  const Surface& plane = *faces.parts[face].surface;
  const Eigen::Matrix<double, 2, 3> axes = planeAxes(plane.side * plane.axis);
  const Contour* outer = nullptr;
  Polygon all;
  double enclosed = 0;
  for (const Contour& contour : contours) {
    if (contour.loop.kind != LoopKind::rim) continue;
    if (outer == nullptr || contour.loop.area > outer->loop.area) outer = &contour;
    enclosed += contour.loop.area;
    for (const Vertex& vertex : contour.vertices) {
      all.emplace_back(axes * (faces.points.local(vertex.row).cast<double>() - plane.origin));
    }
  }
  if (outer == nullptr) return {};
  Polygon corners;
  if (outer->loop.area < kWholeFace * enclosed) {
    // Gaps between a lidar's rings cut the face apart. No piece is its outline.
    const Primitive box = smallestRectangle(all);
    if (enclosed * square(faces.points.scale()) < kFilledBox * box.length * box.width) return {};
    corners = cornersOf(box);
  } else {
    const Edge edge(faces, *outer);
    std::vector<double> tolerances;
    for (std::size_t i = 0; i < edge.places.size(); ++i) {
      corners.emplace_back(axes * (edge.places[i] - plane.origin));
      tolerances.push_back(kRagged * faces.regions.surfels.radius[edge.nodes[i]]);
    }
    corners = Simplifier(std::move(corners), std::move(tolerances), edge.beyond).merged();
  }
  untangle(corners);
  double area = 0;
  for (std::size_t i = 0; i < corners.size(); ++i)
    area += cross(corners[i], corners[(i + 1) % corners.size()]);
  if (area < 0) std::reverse(corners.begin(), corners.end());
  std::vector<Eigen::Vector3d> outline;
  if (corners.size() < 3 || area == 0) return outline;
  for (const Vector2d& corner : corners)
    outline.push_back(faces.points.toWorld(plane.origin + axes.transpose() * corner));
  return outline;
}

}  // namespace pcl::lodd::detail::faces
