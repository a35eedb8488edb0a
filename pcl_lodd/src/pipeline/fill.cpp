#include <pcl/lodd/fill.h>

#include <Eigen/Geometry>
#include <stdexcept>

#include "boundary/hole_model.h"
#include "boundary/polygon.h"
#include "core/parallel.h"
#include "core/statistics.h"

namespace pcl::lodd {
namespace detail {
namespace {

// One patch may have ten times the cloud's points, or this many.
constexpr double kLargestPatch = 1e6;

/// Fills one hole.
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

  /// Returns why the hole stays open, or else nothing.
  std::string run(const std::vector<Loop>& loops) {
    if (!hole_.closed) return "its loop is not closed";
    HoleModel model(tree_, edge_, origin_, frame_);
    if (!model.fault().empty()) return model.fault();
    for (const Loop& loop : loops) {
      if (!isIsland(loop, model)) continue;
      islands_.push_back(polygonOf(loop));
      addBorder(loop);
    }
    if (!islands_.empty()) model = HoleModel(tree_, edge_, origin_, frame_);
    return model.fault().empty() ? scatter(model) : model.fault();
  }

  HolePatch patch;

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
    std::vector<Neighbour> near;
    for (const int row : loop.indices) {
      tree_.nearest(points_.local(row), 1, near);
      edge_.push_back(near[0].site);
      patch.border.push_back(row);
      patch.border_points.push_back(points_.world(row));
    }
  }

  /// A rim inside the hole, and near the surface that spans it.
  bool isIsland(const Loop& loop, const HoleModel& model) const {
    if (loop.kind != LoopKind::rim || !loop.closed) return false;
    const double tolerance = std::max(3 * model.spacing(), 0.15 * hole_.diameter * points_.scale());
    return std::all_of(loop.indices.begin(), loop.indices.end(), [&](int row) {
      const Eigen::Vector3d p = inFrame(row);
      return bounds_.contains(p.head<2>()) && contains(outline_, p.head<2>()) &&
             std::abs(model.surfaceAt(p.head<2>())[0] - p.z()) < tolerance;
    });
  }

  /// Takes points of the R2 sequence over a square. Its first n points are evenly spread for any n,
  /// so keeping point i wherever the square should hold more than i gives any density.
  std::string scatter(const HoleModel& model) {
    const Eigen::Array2d step(0.7548776662466927, 0.5698402909980532);  // 1/g, 1/g^2; g^3 = g + 1
    const double side = bounds_.sizes().maxCoeff();
    const auto wanted_at = [&](const Eigen::Vector2d& place, const Eigen::Vector3d& surface) {
      return square(side) * model.densityAt(place) * std::sqrt(1 + surface.tail<2>().squaredNorm());
    };
    double most = 0;
    for (const Eigen::Vector2d& corner : outline_)
      most = std::max(most, 1.2 * wanted_at(corner, model.surfaceAt(corner)));
    if (!(most * bounds_.volume() / square(side) <
          std::max(kLargestPatch, 10.0 * static_cast<double>(points_.size())))) {
      return "it would take ten times as many points as the whole scan";
    }
    patch.loop_id = hole_.id;
    patch.points = parallelCollect<std::vector<Eigen::Vector3d>>(
        static_cast<std::size_t>(most), 1024, [&](std::size_t i, auto& found) {
          const Eigen::Array2d turns = 0.5 + static_cast<double>(i) * step;
          const Eigen::Vector2d place = bounds_.min() + side * (turns - turns.floor()).matrix();
          const auto covers = [&](const Polygon& island) { return contains(island, place); };
          if (!bounds_.contains(place) || !contains(outline_, place) ||
              std::any_of(islands_.begin(), islands_.end(), covers))
            return;
          const Eigen::Vector3d surface = model.surfaceAt(place);
          if (static_cast<double>(i) >= wanted_at(place, surface)) return;
          const Eigen::Vector3d local =
              origin_ + frame_.transpose() * Eigen::Vector3d(place.x(), place.y(), surface[0]);
          thread_local std::vector<Neighbour> near;
          tree_.nearest(local.cast<float>(), 1, near);
          if (near[0].squared_distance * model.densityAt(place) > square(0.5))
            found.push_back(points_.toWorld(local));
        });
    return patch.points.empty() ? "no new point fits into it" : "";
  }

  const Points& points_;
  const SiteTree& tree_;
  const Loop& hole_;
  Eigen::Vector3d origin_;
  Eigen::Matrix3d frame_;
  Polygon outline_;
  Eigen::AlignedBox2d bounds_;
  std::vector<Polygon> islands_;
  std::vector<Site> edge_;
};

std::vector<const Loop*> chooseLoops(const Points& points, const std::vector<Loop>& loops,
                                     const FillOptions& options) {
  if (!(options.max_diameter >= 0))
    throw std::invalid_argument("the largest diameter must not be negative");
  for (const int id : options.holes) {
    if (std::none_of(loops.begin(), loops.end(), [&](const Loop& loop) { return loop.id == id; })) {
      throw std::invalid_argument("there is no hole with id " + std::to_string(id));
    }
  }
  const auto foreign = [&](int row) {
    return static_cast<std::size_t>(row) >= points.size() || !points.valid(row);
  };
  std::vector<const Loop*> chosen;
  for (const Loop& loop : loops) {
    if (loop.indices.size() < 3 || std::any_of(loop.indices.begin(), loop.indices.end(), foreign) ||
        !loop.normal.isUnitary(1e-6)) {
      throw std::invalid_argument("loop " + std::to_string(loop.id) + " is not of these points");
    }
    const bool named = std::count(options.holes.begin(), options.holes.end(), loop.id) != 0;
    if (named || (options.holes.empty() && loop.kind == LoopKind::hole)) chosen.push_back(&loop);
  }
  return chosen;
}

template <typename Scalar>
Filling fillAny(const MatrixRef<Scalar>& rows, const std::vector<Loop>& loops,
                const FillOptions& options) {
  if (rows.cols() != 2 && rows.cols() != 3)
    throw std::invalid_argument("filling needs two or three coordinates");
  const Job job(options.threads);
  const Points points(rows);
  const std::vector<const Loop*> chosen = chooseLoops(points, loops, options);
  const SiteTree tree(points);
  std::vector<HolePatch> patches(chosen.size());
  std::vector<std::string> reasons(chosen.size());
  parallelEach(chosen.size(), 1, [&](std::size_t i) {
    if (chosen[i]->kind == LoopKind::rim) {
      reasons[i] = "it is a rim, and rims are never filled";
    } else if (chosen[i]->diameter > options.max_diameter) {
      reasons[i] = "it is wider than the largest diameter";
    } else {
      HoleFiller filler(points, tree, *chosen[i]);
      reasons[i] = filler.run(loops);
      patches[i] = std::move(filler.patch);
    }
  });
  Filling filling;
  for (std::size_t i = 0; i < chosen.size(); ++i) {
    if (reasons[i].empty())
      filling.patches.push_back(std::move(patches[i]));
    else
      filling.skipped.push_back({chosen[i]->id, reasons[i]});
  }
  return filling;
}

}  // namespace
}  // namespace detail

// Length over squared distance is a disc's Poisson kernel, so an even gradient goes on evenly.
std::vector<double> HolePatch::weights(std::size_t point) const {
  const std::size_t size = border_points.size();
  std::vector<double> shares(size);
  for (std::size_t i = 0; i < size; ++i) {
    const double before = (border_points[(i + size - 1) % size] - border_points[i]).norm();
    const double after = (border_points[(i + 1) % size] - border_points[i]).norm();
    // The step from the hole's last row to an island's first is no length of edge.
    const double length = std::min(before + after, 4 * std::min(before, after));
    shares[i] = length / (border_points[i] - points[point]).squaredNorm();
  }
  const double sum = std::accumulate(shares.begin(), shares.end(), 0.0);
  for (double& share : shares) share /= sum;
  return shares;
}

Filling fill(const MatrixRef<double>& points, const std::vector<Loop>& loops,
             const FillOptions& options) {
  return detail::fillAny<double>(points, loops, options);
}

Filling fill(const MatrixRef<float>& points, const std::vector<Loop>& loops,
             const FillOptions& options) {
  return detail::fillAny<float>(points, loops, options);
}

}  // namespace pcl::lodd
