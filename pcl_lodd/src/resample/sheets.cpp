#include "resample/sheets.h"

#include <Eigen/Geometry>
#include <bitset>

#include "core/statistics.h"
#include "screen/local_geometry.h"

namespace pcl::lodd::detail {

Sheets::Sheets(const Ball& ball, float knn_radius) : ball_(ball), knn_radius_(knn_radius) {
  // The closest points are on the centre's sheet even where the next is only two spacings off.
  constexpr float kCore = 0.7F;
  own_ = ball.planeWithin(kCore * knn_radius);
  // On a narrow terrace they lie in a row, which has no plane.
  constexpr float kRow = 0.2F;
  if (own_.roundness() < kRow) own_ = ball.planeWithin(0.99F * knn_radius);
  const Moments near_plane = ball.momentsNear(own_, knn_radius / 3);
  if (static_cast<std::size_t>(near_plane.count()) + kScreenK / 2 > ball.size()) return;
  own_ = near_plane.plane();
  thread_local std::vector<float> all, heights;
  all.resize(ball.size());
  heights.resize(ball.size());
  ball.distancesFrom(own_, all.data());
  std::size_t off_plane = 0;
  for (const float height : all) {
    heights[off_plane] = height;
    off_plane += height > knn_radius / 3 ? 1 : 0;
  }
  heights.resize(off_plane);
  if (heights.size() < kScreenK / 2) return;
  const float step = quantile(heights, 0.2);
  // A curved or noisy surface has as many points halfway between two steps as on them.
  constexpr float kMostBetween = 0.1F;
  // A curve that barely leaves the plane within the ball has those points below its first step.
  const float lowest = std::min(knn_radius / 3, step / 2);
  const float between = ball.shareOf([of = all.data(), step, lowest](std::size_t i) {
    const float height = of[i], steps = height / step;
    const float part = steps - static_cast<float>(static_cast<int>(steps));
    return static_cast<int>(height > lowest) & static_cast<int>(std::abs(part - 0.5F) < 0.25F);
  });
  if (between * ball.size() < kMostBetween * heights.size()) step_ = step;
}

// Both are laid on one grid, whose cells are wide enough that a sheet fills them.
float Sheets::overlap() const {
  constexpr int kCells = 32;
  const float cell = knn_radius_ / 2;
  const auto beyond = [&](float side) {
    return ball_.shareOf(
        [&](std::size_t i) { return side * own_.height(ball_.offset(i)) > step_ / 2; });
  };
  // A sheet with others both above and below it is a stair. Fewer points than this are strays.
  constexpr float kFewestInSheet = 0.05F;
  if (std::min(beyond(1), beyond(-1)) > kFewestInSheet) return 0;
  std::array<std::bitset<kCells * kCells>, 2> filled;
  const Eigen::Vector3f u = (own_.centre - own_.normal() * own_.normal().dot(own_.centre))
                                .normalized(),
                        v = own_.normal().cross(u);
  const auto index = [&](float along) { return static_cast<int>(along / cell + kCells / 2.0F); };
  for (std::size_t i = 0; i < ball_.size(); ++i) {
    const Eigen::Vector3f p = ball_.offset(i);
    // The ball holds less of the next sheet than of this one.
    if (square(p.dot(u)) + square(p.dot(v)) > 1 - square(step_)) continue;
    filled[std::abs(own_.height(p)) > step_ / 2 ? 1 : 0].set(index(p.dot(u)) * kCells +
                                                             index(p.dot(v)));
  }
  return static_cast<float>((filled[0] & filled[1]).count()) /
         static_cast<float>(std::max<std::size_t>(1, (filled[0] | filled[1]).count()));
}

}  // namespace pcl::lodd::detail
