#include "viewer/picking.h"

namespace pcl::lodd::app {
namespace {

using Eigen::Vector3d;
using Ray = Eigen::ParametrizedLine<double, 3>;

// How many pixels from a point a click still counts, and from the edge of a line.
constexpr double kPointReach = 7;
constexpr double kLineReach = 3;
// A line is drawn this many pixels to each side, and this share of the way nearer than it is.
constexpr double kLinePixels = 2;
constexpr double kLineLift = 0.015;
// No disc is drawn with a smaller radius, in pixels.
constexpr double kDiscPixels = 0.75;

/// Where a ray meets a hole's tint: it crosses the fan an odd number of times.
std::optional<Vector3d> tintAlong(const Ray& ray, const Positions& line) {
  const Vector3d hub = hubOf(line).cast<double>();
  std::vector<double> hits;
  for (std::size_t i = 1; i < line.size(); ++i) {
    Eigen::Matrix3d sides;
    sides << line[i - 1].cast<double>() - hub, line[i].cast<double>() - hub, -ray.direction();
    const Vector3d at = sides.inverse() * (ray.origin() - hub);
    if ((at.array() > 0).all() && at.x() + at.y() < 1) hits.push_back(at.z());
  }
  return hits.size() % 2 == 1 ? std::optional<Vector3d>(ray.pointAt(hits[0])) : std::nullopt;
}

/// The point of a segment that is closest to a ray.
Vector3d closestTo(const Ray& ray, const Vector3d& from, const Vector3d& to) {
  const Vector3d aside = from - ray.projection(from), step = to - ray.projection(to) - aside;
  const double share = step.isZero(0) ? 0 : -aside.dot(step) / step.squaredNorm();
  return from + std::clamp(share, 0.0, 1.0) * (to - from);
}

class Picker {
 public:
  Picker(const Session& session, const Projection& projection, const Eigen::Vector2d& pixel)
      : session_(session),
        projection_(projection),
        ray_(projection.rayAt(pixel)),
        cut_(session.cut()) {
    const std::vector<Splat>& splats = session.picture().splats;
    for (std::size_t i = 0; i < splats.size(); ++i) {
      const Splat& splat = splats[i];
      const Vector3d point = splat.position.cast<double>();
      const double reach =
          std::max<double>(splat.radius(), kPointReach * projection.pixelAt(point));
      if (ray_.distance(point) > reach || !isDrawn(point, splat.normal())) continue;
      near_.push_back(i);
      if (session.shows_interior && covers(splat)) surface_ = std::min(surface_, depthOf(point));
    }
  }

  /// Marked points are drawn over the rest, so they are picked first.
  int row() const {
    int best = -1;
    std::pair<bool, double> best_rank(true, INFINITY);
    for (const std::size_t i : near_) {
      const Splat& splat = session_.picture().splats[i];
      const Vector3d point = splat.position.cast<double>();
      const auto row = static_cast<int>(session_.document().splats.rows[i]);
      const PointClass kind = session_.result().classes[row];
      const bool plain = !splat.dot(kind) || pixelsTo(point) > kPointReach;
      const std::pair rank(plain, pixelsTo(point));
      // The discs of one surface overlap, and so lie up to their width apart in depth.
      const bool hidden = depthOf(point) - 2 * splat.radius() - liftAt(point) > surface_;
      if (hidden || rank >= best_rank || (plain && !session_.shows_interior)) continue;
      best_rank = rank;
      best = row;
    }
    return best;
  }

  const Loop* loop() const {
    const Loop* best = nullptr;
    std::pair<double, double> best_rank(kLineReach, INFINITY);
    for (const Entry& entry : session_.list.listed()) {
      const Trace& trace = session_.traceOf(*entry.loop);
      const auto offer = [&](const Vector3d& point, double gap, double lift) {
        const std::pair rank(gap, depthOf(point) - lift);
        if (rank >= best_rank || rank.second > surface_ || !isDrawn(point, trace.facing())) return;
        best_rank = rank;
        best = entry.loop;
      };
      if (const auto tint = entry.isTinted() ? tintAlong(ray_, trace.line) : std::nullopt) {
        offer(*tint, 0, 0);
      }
      for (std::size_t i = 1; i < trace.line.size(); ++i) {
        const Vector3d point =
            closestTo(ray_, trace.line[i - 1].cast<double>(), trace.line[i].cast<double>());
        offer(point, std::max(0.0, pixelsTo(point) - kLinePixels), liftAt(point));
      }
    }
    return best;
  }

 private:
  double depthOf(const Vector3d& point) const {
    return ray_.direction().dot(point - ray_.origin());
  }
  double liftAt(const Vector3d& point) const {
    return kLineLift * (point - projection_.eye).norm();
  }
  double pixelsTo(const Vector3d& point) const {
    return ray_.distance(point) / projection_.pixelAt(point);
  }

  bool isDrawn(const Vector3d& point, const Eigen::Vector3f& normal) const {
    return depthOf(point) > 0 && !cut_.hides(point.cast<float>(), normal, projection_.eye);
  }

  bool covers(const Splat& splat) const {
    const Vector3d point = splat.position.cast<double>(), normal = splat.normal().cast<double>();
    const Eigen::Hyperplane<double, 3> plane(normal.isZero() ? ray_.direction() : normal, point);
    return pixelsTo(point) < kDiscPixels ||
           (ray_.intersectionPoint(plane) - point).norm() < splat.radius();
  }

  const Session& session_;
  const Projection& projection_;
  Ray ray_;
  Cut cut_;
  /// The splats that are drawn at the pixel or beside it.
  std::vector<std::size_t> near_;
  /// The depth of the nearest that covers it.
  double surface_ = INFINITY;
};

}  // namespace

std::optional<Eigen::Vector2d> Projection::pixelOf(const Vector3d& point) const {
  const Vector3d at = (to_clip * point.homogeneous()).hnormalized();
  if (!(std::abs(at.z()) <= 1)) return std::nullopt;
  return frame.center() + Eigen::Vector2d(at.x(), -at.y()).cwiseProduct(frame.sizes()) / 2;
}

double Projection::pixelAt(const Vector3d& point) const {
  const double w = to_clip.row(3).dot(point.homogeneous());
  return 2 * std::abs(w) / (to_clip.row(1).head<3>().norm() * frame.sizes().y());
}

Ray Projection::rayAt(const Eigen::Vector2d& pixel) const {
  const Eigen::Vector2d at = 2 * (pixel - frame.center()).cwiseQuotient(frame.sizes());
  const Eigen::Matrix4d to_scene = to_clip.inverse();
  return Ray::Through((to_scene * Eigen::Vector4d(at.x(), -at.y(), -1, 1)).hnormalized(),
                      (to_scene * Eigen::Vector4d(at.x(), -at.y(), 1, 1)).hnormalized());
}

Hit pick(const Session& session, const Projection& projection, const Eigen::Vector2d& pixel) {
  const Picker picker(session, projection, pixel);
  return {picker.row(), picker.loop()};
}

std::vector<int> rowsIn(const Session& session, const Projection& projection, const Pixels& box) {
  const std::vector<Splat>& splats = session.document().splats.list;
  const Cut cut = session.cut();
  std::vector<int> chosen;
  for (std::size_t i = 0; i < splats.size(); ++i) {
    const auto pixel = projection.pixelOf(splats[i].position.cast<double>());
    if (pixel && box.contains(*pixel) &&
        !cut.hides(splats[i].position, splats[i].normal(), projection.eye)) {
      chosen.push_back(static_cast<int>(i));
    }
  }
  return session.document().rowsAt(chosen);
}

}  // namespace pcl::lodd::app
