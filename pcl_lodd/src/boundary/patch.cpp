#include "boundary/patch.h"

#include <Eigen/Geometry>

#include "core/statistics.h"

namespace pcl::lodd::detail {
namespace {

constexpr std::size_t kLargestPatch = 3000;
// Guards stand this many patch radii out along each axis.
constexpr float kGuardDistance = 4;

}  // namespace

Patch::Patch(const Surface& surface)
    : surface_(surface),
      ball_(kLargestPatch),
      u_(kLargestPatch + kGuards + kPadding),
      v_(kLargestPatch + kGuards + kPadding) {}

template <typename Keep>
void Patch::keepIf(const Keep& keep) {
  std::size_t kept = 0;
  while (kept < size() && keep(kept)) ++kept;
  for (std::size_t i = kept; i < size(); ++i) {
    if (!keep(i) && ball_.sites[i] != centre_site_) continue;
    ball_.x[kept] = ball_.x[i];
    ball_.y[kept] = ball_.y[i];
    ball_.z[kept] = ball_.z[i];
    ball_.sites[kept++] = ball_.sites[i];
  }
  ball_.size = kept;
  centre_ = std::lower_bound(ball_.sites.data(), ball_.sites.data() + kept, centre_site_) -
            ball_.sites.data();
  plane_ = Moments(ball_.x.data(), ball_.y.data(), ball_.z.data(), kept).plane();
}

bool Patch::load(Site centre, float radius) {
  const Eigen::Vector3f origin = surface_.tree.position(centre);
  centre_site_ = centre;
  radius_ = radius;

  if (!gather(surface_.tree, Box::at(origin), square(radius), ball_)) return false;
  const auto rescale = [&](Buffer<float>& values, float zero) {
    const float scale = 1 / radius;
    for (std::size_t i = 0; i < ball_.size; ++i) values[i] = (values[i] - zero) * scale;
  };
  rescale(ball_.x, origin.x());
  rescale(ball_.y, origin.y());
  rescale(ball_.z, origin.z());
  keepIf([&](std::size_t i) { return surface_.stray[ball_.sites[i]] == 0; });
  return true;
}

float Patch::findOtherSheets() {
  const float reach = surface_.scores.reach[centre_site_] / radius_;
  sheets_ = OtherSheets(ball_, plane_, reach, surface_.sheets);
  return sheets_.farthestStep() * radius_;
}

void Patch::dropOverlyingSheets() {
  if (!sheets_.keepOverlying(ball_)) return;
  keepIf([&](std::size_t i) { return !sheets_.holds(offset(i)); });
}

void Patch::keepSlab(const Eigen::Vector3f& normal) {
  keepIf([&](std::size_t i) { return std::abs(normal.dot(offset(i))) < sheets_.gap(); });
}

void Patch::project(const Eigen::Vector3f& normal) {
  const Eigen::Vector3f wide = plane_.axes.col(2) - normal * normal.dot(plane_.axes.col(2));
  const Eigen::Vector3f u =
      wide.squaredNorm() > 0.01F ? wide.normalized() : normal.unitOrthogonal();
  const Eigen::Vector3f v = normal.cross(u);
  to_flat_ << u.transpose(), v.transpose();
  for (std::size_t i = 0, count = size(); i < count; ++i) {
    u_[i] = u.x() * ball_.x[i] + u.y() * ball_.y[i] + u.z() * ball_.z[i];
  }
  for (std::size_t i = 0, count = size(); i < count; ++i) {
    v_[i] = v.x() * ball_.x[i] + v.y() * ball_.y[i] + v.z() * ball_.z[i];
  }
  for (std::size_t guard = 0; guard < kGuards + kPadding; ++guard) {
    u_[size() + guard] = guard % 2 == 0 ? kGuardDistance : -kGuardDistance;
    v_[size() + guard] = guard / 2 % 2 == 0 ? kGuardDistance : -kGuardDistance;
  }
}

float Patch::sparserReach() const {
  constexpr float kFarMore = 1.5F;  // Chance, or a corner, seldom makes as much.
  float longest = 0;
  for (std::size_t i = 0; i < size(); ++i) {
    longest = std::max(longest, surface_.scores.reach[site(i)]);
  }
  return longest > kFarMore * surface_.scores.reach[centre_site_] ? longest / radius_ : 0;
}

float Patch::usualGap() const {
  // Places, not points, are sampled, so that a dense part does not outvote a sparse one. They are
  // in standard deviations along the patch's axes, and the same under a flip of either.
  constexpr std::array<std::array<float, 2>, kPlaces / 4> kQuadrant = {
      {{0.35F, 0.4F}, {1.05F, 0.3F}, {0.55F, 1.0F}}};
  constexpr std::size_t kFewestDiscs = 7;
  const Eigen::Vector2f middle = to_flat_ * plane_.centre;
  Places places;
  for (std::size_t i = 0; i < kPlaces; ++i) {
    const auto& [along, across] = kQuadrant[i / 4];
    places[i] = {middle.x() + (i % 2 == 0 ? along : -along) * plane_.length,
                 middle.y() + (i / 2 % 2 == 0 ? across : -across) * plane_.width};
  }
  Discs discs = widestDiscs(flat(), places, kWidestDisc);
  std::sort(discs.begin(), discs.end());
  const std::size_t count =
      std::lower_bound(discs.begin(), discs.end(), kWidestDisc) - discs.begin();
  if (count < kFewestDiscs) return 0;
  return (discs[count / 2] + discs[(count - 1) / 2]) / 2;
}

}  // namespace pcl::lodd::detail
