#include "fill/layout/advancing_front.h"

#include <Eigen/Geometry>
#include <queue>
#include <unordered_map>

#include "core/statistics.h"

namespace pcl::lodd::detail::patching {
namespace {

// The side of a triangular lattice, in spacings: the square root of 2 / sqrt(3).
constexpr double kStep = 1.0746;
// The least distance between new points, in spacings. A curved surface strains the lattice, and
// this is fitted so that a sphere gets the density of a plane.
constexpr double kMinDistance = 0.88;
// A step that turns the normal by over 60 degrees has jumped to another sheet. Chosen.
constexpr double kMinCosine = 0.5;

/// The points so far, hashed by their voxel.
class SpatialHash {
 public:
  explicit SpatialHash(double side) : side_(side) {}

  void add(const Eigen::Vector3d& position) { voxels_[key(voxelOf(position))].push_back(position); }

  bool near(const Eigen::Vector3d& position, double radius) const {
    const auto close = [&](const Eigen::Vector3d& other) {
      return (other - position).squaredNorm() < square(radius);
    };
    const auto holds_one = [&](const Voxel& voxel) {
      const auto found = voxels_.find(key(voxel));
      return found != voxels_.end() &&
             std::any_of(found->second.rbegin(), found->second.rend(), close);
    };
    const Voxel own = voxelOf(position);
    if (holds_one(own)) return true;
    // Where the scan is far sparser than usual, the ball spans more voxels than hold points.
    if (std::pow(radius / side_, 3) > static_cast<double>(voxels_.size())) {
      return std::any_of(voxels_.begin(), voxels_.end(), [&](const auto& voxel) {
        return std::any_of(voxel.second.begin(), voxel.second.end(), close);
      });
    }
    const Voxel low = voxelOf(position.array() - radius), high = voxelOf(position.array() + radius);
    for (Voxel voxel = low; voxel.x() <= high.x(); ++voxel.x()) {
      for (voxel.y() = low.y(); voxel.y() <= high.y(); ++voxel.y()) {
        for (voxel.z() = low.z(); voxel.z() <= high.z(); ++voxel.z()) {
          if ((voxel != own).any() && holds_one(voxel)) return true;
        }
      }
    }
    return false;
  }

 private:
  using Voxel = Eigen::Array<std::int64_t, 3, 1>;

  Voxel voxelOf(const Eigen::Array3d& position) const {
    return (position / side_).floor().cast<std::int64_t>();
  }
  /// Hash collisions only cost time.
  static std::uint64_t key(const Voxel& voxel) {
    const auto bits = voxel.cast<std::uint64_t>();
    return bits.x() + (bits.y() << 21U) + (bits.z() << 42U);
  }

  double side_;
  std::unordered_map<std::uint64_t, std::vector<Eigen::Vector3d>> voxels_;
};

}  // namespace

Front advanceFront(const std::vector<NewPoint>& seeds, const Placer& place_point, double spacing,
                   const FrontLimits& limits) {
  std::vector<NewPoint> points;
  // The direction of the lattice at each point.
  std::vector<Eigen::Vector3d> directions;
  // Voxels this wide hold about twenty points, and most searches stay within two of them.
  SpatialHash occupied(4 * spacing);
  std::priority_queue<std::pair<double, std::ptrdiff_t>> queue;
  bool stopped = false;
  double area = 0;
  const auto propose = [&](const NewPoint& guess, const Eigen::Vector3d& direction, bool is_seed) {
    if (stopped || occupied.near(guess.position, kMinDistance * guess.spacing)) return;
    const std::optional<NewPoint> point = place_point(guess);
    if (!point || (!is_seed && point->normal.dot(guess.normal) < kMinCosine) ||
        occupied.near(point->position, kMinDistance * point->spacing)) {
      return;
    }
    queue.emplace(point->depth, -static_cast<std::ptrdiff_t>(points.size()));
    occupied.add(point->position);
    points.push_back(*point);
    directions.push_back(
        is_seed ? point->normal.unitOrthogonal()
                : (direction - direction.dot(point->normal) * point->normal).normalized());
    area += square(point->spacing);
    stopped = point->depth > limits.depth || area > limits.area || points.size() >= limits.points;
  };
  for (const NewPoint& seed : seeds) {
    propose(seed, Eigen::Vector3d::Zero(), true);
    while (!queue.empty() && !stopped) {
      const auto at = static_cast<std::size_t>(-queue.top().second);
      queue.pop();
      const Eigen::Vector3d direction = directions[at], across = points[at].normal.cross(direction);
      const double half_root = std::sqrt(0.75);
      for (const auto& [u, v] : {std::pair(1.0, 0.0), {0.5, half_root}, {-0.5, half_root}}) {
        for (const double sign : {1, -1}) {
          NewPoint guess = points[at];
          guess.position += sign * kStep * guess.spacing * (u * direction + v * across);
          propose(guess, direction, false);
        }
      }
    }
  }
  return {std::move(points), stopped};
}

}  // namespace pcl::lodd::detail::patching
