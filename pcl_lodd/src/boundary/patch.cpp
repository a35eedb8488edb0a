#include "boundary/patch.h"

#include <Eigen/Geometry>
#include <bitset>

#include "core/statistics.h"

namespace pcl::lodd::detail {
namespace {

constexpr std::size_t kLargestPatch = 3000;
// The reach of 20 neighbours is 2.5 spacings inside a surface, and 3.6 at its edge.
constexpr float kSpacingsInReach = 3;
// Empty height that parts two sheets, in spacings.
constexpr float kSheetGap = 2;
// A step higher than this, in spacings, is an edge. A Kinect's depth steps reach it at 4.5 m.
constexpr float kHighestTerrace = 7;
// Slanted rays make a terrace cover up to a quarter of the last one within the patch.
constexpr float kOverlap = 0.3F;

}  // namespace

Patch::Patch(const Surface& surface)
    : surface_(surface),
      ball_(kLargestPatch),
      u_(kLargestPatch + kGuards + kPadding, 0),
      v_(kLargestPatch + kGuards + kPadding, 0) {}

template <typename Keep>
void Patch::keepIf(const Keep& keep) {
  std::size_t kept = 0;
  while (kept < size() && keep(kept)) ++kept;
  for (std::size_t i = kept; i < size(); ++i) {
    if (!keep(i) && ball_.sites[i] != centre_site_) continue;
    ball_.x[kept] = ball_.x[i], ball_.y[kept] = ball_.y[i], ball_.z[kept] = ball_.z[i];
    ball_.sites[kept++] = ball_.sites[i];
  }
  ball_.size = kept;
  centre_ = std::lower_bound(ball_.sites.data(), ball_.sites.data() + kept, centre_site_) -
            ball_.sites.data();
  plane_ = Moments(ball_.x.data(), ball_.y.data(), ball_.z.data(), kept).plane();
}

template <typename Take>
Moments Patch::momentsOf(const Take& take) const {
  Moments moments;
  for (std::size_t i = 0; i < size(); ++i) {
    if (take(offset(i))) moments.add(offset(i));
  }
  return moments;
}

bool Patch::load(Site centre, float radius) {
  const Eigen::Vector3f origin = surface_.tree.position(centre);
  centre_site_ = centre;
  radius_ = radius;
  sides_ = {};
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
  spacing_ = reach / kSpacingsInReach;
  // One point two spacings off the plane would make it thicker than this.
  if (square(plane_.thickness) * static_cast<float>(size()) < square(spacing_)) return 0;
  const Moments core =
      momentsOf([&](const Eigen::Vector3f& p) { return p.squaredNorm() < square(0.75F * reach); });
  const Plane tangent = core.plane();
  if (core.count() < 5 || tangent.roughness() > 0.5F || tangent.roundness() < 0.2F) return 0;
  own_sheet_ = momentsOf([&](const Eigen::Vector3f& p) {
                 return square(tangent.height(p)) <
                        std::min(square(0.8F * spacing_) + 0.04F * p.squaredNorm(),
                                 square(kSheetGap * spacing_));
               }).plane();

  constexpr int kBinsInGap = 4;
  constexpr std::size_t kBins = 64;
  const float bin = kSheetGap * spacing_ / kBinsInGap;
  std::array<std::array<bool, kBins>, 2> filled{};
  for (std::size_t i = 0; i < size(); ++i) {
    const float height = own_sheet_.height(offset(i));
    filled[height < 0 ? 0 : 1][static_cast<int>(std::min(std::abs(height) / bin, kBins - 1.0F))] =
        true;
  }
  float farthest = 0;
  for (std::size_t side = 0; side < 2; ++side) {
    int empty = 0;
    for (std::size_t at = 0; at < kBins && sides_[side].start == 0; ++at) {
      if (filled[side][at] && empty >= kBinsInGap)
        sides_[side] = {bin * static_cast<float>(at), side == 0 ? -1.0F : 1.0F};
      empty = filled[side][at] ? 0 : empty + 1;
    }
    if (sides_[side].start <= highestTerrace()) farthest = std::max(farthest, sides_[side].start);
  }
  return farthest * radius_;
}

float Patch::highestTerrace() const {
  return (surface_.terraced() ? 1.4F : 1.0F) * kHighestTerrace * spacing_;
}

float Patch::cover(const Side& side) const {
  if (side.start == 0) return -1;
  constexpr int kCells = 64;
  const float cell = std::max(1.5F * spacing_, 4.2F / kCells);
  std::bitset<std::size_t{kCells} * kCells> own, other;
  std::size_t others = 0;
  for (std::size_t i = 0; i < size(); ++i) {
    const Eigen::Vector3f p = own_sheet_.axes.transpose() * (offset(i) - own_sheet_.centre);
    const bool beyond = side.sign * p[0] > side.start - 0.5F * spacing_;
    others += beyond ? 1 : 0;
    // The ball holds less of the other sheet than of this one.
    if (offset(i).squaredNorm() - square(p[0]) > 1 - square(side.start)) continue;
    const auto index = [&](float along) {
      return static_cast<std::size_t>(along / cell + 0.5F * kCells);
    };
    if (beyond)
      other.set(index(p[1]) * kCells + index(p[2]));
    else if (std::abs(p[0]) < spacing_)
      own.set(index(p[1]) * kCells + index(p[2]));
  }
  return others <= 3 || own.none()
             ? -1
             : static_cast<float>((own & other).count()) / static_cast<float>(own.count());
}

void Patch::dropOverlyingSheets() {
  for (Side& side : sides_) {
    if (side.start == 0 || side.start > highestTerrace() || surface_.sheets == Sheets::over)
      continue;
    const float covered = surface_.terraced() ? 0 : cover(side);
    if (covered >= 0 && covered <= kOverlap) side = {};
  }
  if (sides_[0].start == 0 && sides_[1].start == 0) return;
  keepIf([&](std::size_t i) {
    const float height = own_sheet_.height(offset(i));
    const Side& side = sides_[height < 0 ? 0 : 1];
    return side.start == 0 || std::abs(height) < side.start - 0.5F * spacing_;
  });
}

void Patch::keepSlab(const Eigen::Vector3f& normal) {
  keepIf([&](std::size_t i) { return std::abs(normal.dot(offset(i))) < kSheetGap * spacing_; });
}

void Patch::project(const Eigen::Vector3f& normal) {
  const Eigen::Vector3f wide = plane_.axes.col(2) - normal * normal.dot(plane_.axes.col(2));
  const Eigen::Vector3f u =
      wide.squaredNorm() > 0.01F ? wide.normalized() : normal.unitOrthogonal();
  const Eigen::Vector3f v = normal.cross(u);
  to_flat_ << u.transpose(), v.transpose();
  for (std::size_t i = 0, count = size(); i < count; ++i)
    u_[i] = u.x() * ball_.x[i] + u.y() * ball_.y[i] + u.z() * ball_.z[i];
  for (std::size_t i = 0, count = size(); i < count; ++i)
    v_[i] = v.x() * ball_.x[i] + v.y() * ball_.y[i] + v.z() * ball_.z[i];
  for (std::size_t guard = 0; guard < kGuards; ++guard) {
    u_[size() + guard] = guard % 2 == 0 ? 4.0F : -4.0F;
    v_[size() + guard] = guard / 2 == 0 ? 4.0F : -4.0F;
  }
}

float Patch::sparserReach() const {
  constexpr float kFarMore = 1.5F;  // Chance, or a corner, seldom makes as much.
  float longest = 0;
  for (std::size_t i = 0; i < size(); ++i)
    longest = std::max(longest, surface_.scores.reach[site(i)]);
  return longest > kFarMore * surface_.scores.reach[centre_site_] ? longest / radius_ : 0;
}

float Patch::usualGap() const {
  // Places, not points, are sampled, so that a dense part does not outvote a sparse one. They are
  // in standard deviations along the patch's axes, and the same under a flip of either.
  constexpr std::array<std::array<float, 2>, 3> kPlaces = {
      {{0.35F, 0.4F}, {1.05F, 0.3F}, {0.55F, 1.0F}}};
  constexpr std::size_t kFewestDiscs = 7;
  const Eigen::Vector2f middle = to_flat_ * plane_.centre;
  std::array<float, 4 * kPlaces.size()> discs{};
  std::size_t count = 0;
  for (const auto& [along, across] : kPlaces) {
    for (int quadrant = 0; quadrant < 4; ++quadrant) {
      const std::size_t point =
          nearestInPlane(flat(), middle.x() + (quadrant % 2 == 0 ? along : -along) * plane_.length,
                         middle.y() + (quadrant / 2 == 0 ? across : -across) * plane_.width);
      const float widest = widestDisc(flat(), point, 0.5F);
      if (widest < 0.5F) discs[count++] = widest;
    }
  }
  if (count < kFewestDiscs) return 0;
  std::sort(discs.begin(), discs.begin() + count);
  return (discs[count / 2] + discs[(count - 1) / 2]) / 2;
}

}  // namespace pcl::lodd::detail
