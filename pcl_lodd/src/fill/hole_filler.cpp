#include "fill/hole_filler.h"

#include <Eigen/Geometry>

#include "core/parallel.h"
#include "core/statistics.h"
#include "fill/hole_model.h"
#include "geometry/polygon.h"

namespace pcl::lodd::detail {
namespace {

// One patch may have this many times the cloud's points, or else this many.
constexpr double kLargestPatchInClouds = 10;
constexpr double kLargestPatch = 1e6;
// How far a rim may lie from the spanning surface and be an island: noise, or the fit's own error.
constexpr double kIslandHeightInSpacings = 3;
constexpr double kIslandHeightInDiameters = 0.15;
// The surface may be steeper or denser within the hole than anywhere on its edge.
constexpr double kSpareDensity = 1.2;
// No new point comes closer to an old one than this many spacings.
constexpr double kClearance = 0.5;

/// Point i of Roberts' R2 sequence in the unit square. Its first n points are evenly spread for any
/// n.
Eigen::Vector2d evenPlace(std::size_t i) {
  const Eigen::Array2d step(0.7548776662466927, 0.5698402909980532);  // 1/g, 1/g^2; g^3 = g + 1
  const Eigen::Array2d turns = 0.5 + static_cast<double>(i) * step;
  return turns - turns.floor();
}

/// Works in the frame of the loop's plane, in local units.
class HoleFiller {
 public:
  HoleFiller(const Points& points, const SiteTree& tree, const Loop& hole)
      : points_(points),
        tree_(tree),
        hole_(hole),
        origin_(points.toLocal(hole.center).cast<double>()) {
    frame_ << planeAxes(hole.normal), hole.normal.transpose();
    outline_ = polygonOf(hole);
    for (const Eigen::Vector2d& corner : outline_) bounds_.extend(corner);
    addBorder(hole);
  }

  std::variant<HolePatch, SkippedHole> run(const std::vector<Loop>& loops) {
    const auto skip = [&](const std::string& reason) { return SkippedHole{hole_.id, reason}; };
    if (!hole_.closed) return skip("its loop is not closed");
    HoleModel model(tree_, edge_, origin_, frame_);
    if (!model.fault().empty()) return skip(model.fault());
    for (const Loop& loop : loops) {
      if (!isIsland(loop, model)) continue;
      islands_.push_back(polygonOf(loop));
      addBorder(loop);
    }
    if (!islands_.empty()) model = HoleModel(tree_, edge_, origin_, frame_);
    if (!model.fault().empty()) return skip(model.fault());

    const double draws = drawsNeeded(model);
    const double most =
        std::max(kLargestPatch, kLargestPatchInClouds * static_cast<double>(points_.size()));
    if (!(draws * bounds_.volume() / square(side()) < most)) {
      return skip("it would take ten times as many points as the whole scan");
    }
    HolePatch patch{hole_.id, scatter(model, static_cast<std::size_t>(draws)), border_};
    if (patch.points.empty()) return skip("no new point fits into it");
    return patch;
  }

 private:
  Eigen::Vector3d inFrame(int row) const {
    return frame_ * (points_.local(row).cast<double>() - origin_);
  }

  Polygon polygonOf(const Loop& loop) const {
    Polygon polygon;
    for (const int row : loop.indices) polygon.emplace_back(inFrame(row).head<2>());
    return polygon;
  }

  void addBorder(const Loop& loop) {
    for (const int row : loop.indices) {
      edge_.push_back(tree_.closest(points_.local(row)).site);
      border_.push_back(row);
    }
  }

  bool encloses(const Eigen::Vector2d& place) const {
    return bounds_.contains(place) && contains(outline_, place);
  }

  /// A rim inside the hole, and near the surface that spans it.
  bool isIsland(const Loop& loop, const HoleModel& model) const {
    if (loop.kind != LoopKind::rim || !loop.closed) return false;
    const double tolerance = std::max(kIslandHeightInSpacings * model.spacing(),
                                      kIslandHeightInDiameters * hole_.diameter * points_.scale());
    return std::all_of(loop.indices.begin(), loop.indices.end(), [&](int row) {
      const Eigen::Vector3d p = inFrame(row);
      return encloses(p.head<2>()) && std::abs(model.surfaceAt(p.head<2>())[0] - p.z()) < tolerance;
    });
  }

  /// Of the square around the hole that places are drawn from.
  double side() const { return bounds_.sizes().maxCoeff(); }

  /// How many points that square would hold at this place's density and slope.
  double drawsAt(const HoleModel& model, const Eigen::Vector2d& place,
                 const Eigen::Vector3d& surface) const {
    return square(side()) * model.densityAt(place) * std::sqrt(1 + surface.tail<2>().squaredNorm());
  }

  double drawsNeeded(const HoleModel& model) const {
    double most = 0;
    for (const Eigen::Vector2d& corner : outline_) {
      most = std::max(most, drawsAt(model, corner, model.surfaceAt(corner)));
    }
    return kSpareDensity * most;
  }

  /// Keeping place i wherever the square should hold more than i points gives any density.
  std::vector<Eigen::Vector3d> scatter(const HoleModel& model, std::size_t draws) const {
    return parallelCollect<std::vector<Eigen::Vector3d>>(
        draws, kHeavyGrain, [&](std::size_t i, auto& found) {
          const Eigen::Vector2d place = bounds_.min() + side() * evenPlace(i);
          const auto covers = [&](const Polygon& island) { return contains(island, place); };
          if (!encloses(place) || std::any_of(islands_.begin(), islands_.end(), covers)) return;
          const Eigen::Vector3d surface = model.surfaceAt(place);
          if (static_cast<double>(i) >= drawsAt(model, place, surface)) return;
          const Eigen::Vector3d local =
              origin_ + frame_.transpose() * Eigen::Vector3d(place.x(), place.y(), surface[0]);
          const double squared_room = tree_.closest(local.cast<float>()).squared_distance;
          if (squared_room * model.densityAt(place) > square(kClearance)) {
            found.push_back(points_.toWorld(local));
          }
        });
  }

  const Points& points_;
  const SiteTree& tree_;
  const Loop& hole_;
  Eigen::Vector3d origin_;
  Eigen::Matrix3d frame_;
  Polygon outline_;
  Eigen::AlignedBox2d bounds_;
  std::vector<Polygon> islands_;
  /// The hole's edge and its islands', as sites and as rows.
  std::vector<Site> edge_;
  std::vector<int> border_;
};

}  // namespace

std::variant<HolePatch, SkippedHole> fillHole(const Points& points, const SiteTree& tree,
                                              const Loop& hole, const std::vector<Loop>& loops) {
  return HoleFiller(points, tree, hole).run(loops);
}

}  // namespace pcl::lodd::detail
