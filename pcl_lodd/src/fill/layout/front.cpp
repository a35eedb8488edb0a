#include "fill/layout/front.h"

#include <Eigen/Geometry>
#include <queue>
#include <unordered_map>

#include "core/statistics.h"

namespace pcl::lodd::detail::patching {
namespace {

// The side of a triangular lattice, in spacings: the square root of 2 / sqrt(3).
constexpr double kStep = 1.0746;
// The least distance between new points, in spacings. A curved surface strains the lattice, and
// this value gives a sphere the density that a plane gets.
constexpr double kRoom = 0.88;
// A step that turns the normal by over 60 degrees has jumped to another sheet.
constexpr double kLeastCosine = 0.5;

/// The points so far, by the cube that they lie in.
class Occupied {
 public:
  explicit Occupied(double side) : side_(side) {}

  void add(const Eigen::Vector3d& position) { cubes_[key(cubeOf(position))].push_back(position); }

  bool near(const Eigen::Vector3d& position, double radius) const {
    const auto close = [&](const Eigen::Vector3d& other) {
      return (other - position).squaredNorm() < square(radius);
    };
    const auto holds_one = [&](const Cube& cube) {
      const auto found = cubes_.find(key(cube));
      return found != cubes_.end() &&
             std::any_of(found->second.rbegin(), found->second.rend(), close);
    };
    const Cube own = cubeOf(position);
    if (holds_one(own)) return true;
    const Cube low = cubeOf(position.array() - radius), high = cubeOf(position.array() + radius);
    for (Cube cube = low; cube.x() <= high.x(); ++cube.x()) {
      for (cube.y() = low.y(); cube.y() <= high.y(); ++cube.y()) {
        for (cube.z() = low.z(); cube.z() <= high.z(); ++cube.z()) {
          if ((cube != own).any() && holds_one(cube)) return true;
        }
      }
    }
    return false;
  }

 private:
  using Cube = Eigen::Array<std::int64_t, 3, 1>;

  Cube cubeOf(const Eigen::Array3d& position) const {
    return (position / side_).floor().cast<std::int64_t>();
  }
  /// Cubes that share a key only cost time.
  static std::uint64_t key(const Cube& cube) {
    const auto bits = cube.cast<std::uint64_t>();
    return bits.x() + (bits.y() << 21U) + (bits.z() << 42U);
  }

  double side_;
  std::unordered_map<std::uint64_t, std::vector<Eigen::Vector3d>> cubes_;
};

}  // namespace

Spread advanceFront(const std::vector<Spot>& seeds, const Settle& settle, double spacing,
                    const Limits& limits) {
  std::vector<Spot> spots;
  // The direction of the lattice at each spot.
  std::vector<Eigen::Vector3d> grains;
  // Cubes this wide hold about twenty points, and most searches stay within two of them.
  Occupied occupied(4 * spacing);
  std::priority_queue<std::pair<double, std::ptrdiff_t>> queue;
  bool stopped = false;
  double area = 0;
  const auto propose = [&](const Spot& guess, const Eigen::Vector3d& grain, bool is_seed) {
    if (stopped || occupied.near(guess.position, kRoom * guess.spacing)) return;
    const std::optional<Spot> spot = settle(guess);
    if (!spot || (!is_seed && spot->normal.dot(guess.normal) < kLeastCosine) ||
        occupied.near(spot->position, kRoom * spot->spacing)) {
      return;
    }
    queue.emplace(spot->depth, -static_cast<std::ptrdiff_t>(spots.size()));
    occupied.add(spot->position);
    spots.push_back(*spot);
    grains.push_back(is_seed ? spot->normal.unitOrthogonal()
                             : (grain - grain.dot(spot->normal) * spot->normal).normalized());
    area += square(spot->spacing);
    stopped = spot->depth > limits.depth || area > limits.area || spots.size() >= limits.points;
  };
  for (const Spot& seed : seeds) {
    propose(seed, Eigen::Vector3d::Zero(), true);
    while (!queue.empty() && !stopped) {
      const auto at = static_cast<std::size_t>(-queue.top().second);
      queue.pop();
      const Eigen::Vector3d grain = grains[at], across = spots[at].normal.cross(grain);
      const double half_root = std::sqrt(0.75);
      for (const auto& [u, v] : {std::pair(1.0, 0.0), {0.5, half_root}, {-0.5, half_root}}) {
        for (const double sign : {1, -1}) {
          Spot guess = spots[at];
          guess.position += sign * kStep * guess.spacing * (u * grain + v * across);
          propose(guess, grain, false);
        }
      }
    }
  }
  return {std::move(spots), stopped};
}

}  // namespace pcl::lodd::detail::patching
