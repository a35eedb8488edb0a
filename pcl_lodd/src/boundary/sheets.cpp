#include "boundary/sheets.h"

#include <bitset>

#include "core/statistics.h"

namespace pcl::lodd::detail {
namespace {

// The reach of 20 neighbours is 2.5 spacings inside a surface, and 3.6 at its edge.
constexpr float kSpacingsInReach = 3;
// Empty height that parts two sheets, in spacings.
constexpr float kSheetGap = 2;
// A step higher than this, in spacings, is an edge. A Kinect's depth steps reach it at 4.5 m.
constexpr float kHighestTerrace = 7;
constexpr float kHighestKnownTerrace = 9.8F;
// Slanted rays make a terrace cover up to a quarter of the last one within the patch.
constexpr float kOverlap = 0.3F;

std::size_t sideOf(float height) { return height < 0 ? 0 : 1; }

/// The points are first packed into arrays, with no branch, and then summed four at a time.
template <typename Take>
Moments momentsOf(const Gathered& ball, const Take& take) {
  thread_local Buffer<std::uint8_t> taken;
  thread_local Buffer<float> packed;
  const std::size_t size = ball.size;
  taken.resize(size);
  packed.resize(3 * size);
  const float *x = ball.x.data(), *y = ball.y.data(), *z = ball.z.data();
  float *to_x = packed.data(), *to_y = to_x + size, *to_z = to_y + size;
  std::uint8_t* takes = taken.data();
  for (std::size_t i = 0; i < size; ++i) takes[i] = take(Eigen::Vector3f(x[i], y[i], z[i]));
  std::size_t count = 0;
  for (std::size_t i = 0; i < size; count += takes[i++]) {
    to_x[count] = x[i];
    to_y[count] = y[i];
    to_z[count] = z[i];
  }
  return {to_x, to_y, to_z, count};
}

}  // namespace

OtherSheets::OtherSheets(const Gathered& ball, const Plane& plane, float reach, Sheets usual)
    : usual_(usual), spacing_(reach / kSpacingsInReach) {
  // One point two spacings off the plane would make it thicker than this.
  if (square(plane.thickness) * static_cast<float>(ball.size) < square(spacing_)) return;
  if (fitOwnSheet(ball, reach)) findStarts(ball);
}

// The closest points give a tangent plane, and all that lie in a shallow cone about it refine it.
bool OtherSheets::fitOwnSheet(const Gathered& ball, float reach) {
  constexpr float kCoreInReaches = 0.75F;
  constexpr float kNoisyCoreInReaches = 1.25F;
  constexpr float kCleanCore = 0.15F;
  constexpr float kFewestInCore = 5;
  constexpr float kRoughestCore = 0.5F;
  constexpr float kNarrowestCore = 0.2F;
  constexpr float kConeTipInSpacings = 0.8F;
  constexpr float kConeSlope = 0.2F;
  const auto within = [&](float radius) {
    return momentsOf(
        ball, [radius](const Eigen::Vector3f& p) { return p.squaredNorm() < square(radius); });
  };
  Moments core = within(kCoreInReaches * reach);
  Plane tangent = core.plane();
  // Noise tilts the plane of so few points. More of them are flatter, unless they reach another
  // sheet.
  if (usual_ != Sheets::beside && tangent.roughness() > kCleanCore) {
    const Moments wider = within(kNoisyCoreInReaches * reach);
    if (wider.plane().roughness() < tangent.roughness() || core.count() < kFewestInCore) {
      core = wider;
      tangent = core.plane();
    }
  }
  if (core.count() < kFewestInCore || tangent.roughness() > kRoughestCore ||
      tangent.roundness() < kNarrowestCore) {
    return false;
  }
  const auto in_cone = [tangent, tip = square(kConeTipInSpacings * spacing_),
                        widest = square(gap())](const Eigen::Vector3f& p) {
    return square(tangent.height(p)) < std::min(tip + square(kConeSlope) * p.squaredNorm(), widest);
  };
  own_ = momentsOf(ball, in_cone).plane();
  return true;
}

// A sheet starts at the first filled bin of heights that follows a gap's worth of empty ones.
void OtherSheets::findStarts(const Gathered& ball) {
  constexpr int kBinsInGap = 4;
  constexpr std::size_t kBins = 64;
  const float bin = gap() / kBinsInGap;
  std::array<std::array<bool, kBins>, 2> filled{};
  for (std::size_t i = 0; i < ball.size; ++i) {
    const float height = own_.height(ball.position(i));
    const auto at = static_cast<int>(std::min(std::abs(height) / bin, kBins - 1.0F));
    filled[sideOf(height)][at] = true;
  }
  for (std::size_t side = 0; side < 2; ++side) {
    int empty = 0;
    for (std::size_t at = 0; at < kBins && starts_[side] == 0; ++at) {
      if (filled[side][at] && empty >= kBinsInGap) starts_[side] = bin * static_cast<float>(at);
      empty = filled[side][at] ? 0 : empty + 1;
    }
  }
}

float OtherSheets::gap() const { return kSheetGap * spacing_; }

float OtherSheets::highestTerrace() const {
  return (usual_ == Sheets::beside ? kHighestKnownTerrace : kHighestTerrace) * spacing_;
}

float OtherSheets::farthestStep() const {
  float farthest = 0;
  for (const float start : starts_) {
    if (start <= highestTerrace()) farthest = std::max(farthest, start);
  }
  return farthest;
}

float OtherSheets::cover(const Gathered& ball) const {
  return std::max(cover(ball, 0), cover(ball, 1));
}

// Both sheets are laid on one grid, whose cells are wide enough that a sheet fills them.
float OtherSheets::cover(const Gathered& ball, std::size_t side) const {
  constexpr std::size_t kCells = 64;
  constexpr float kCellInSpacings = 1.5F;
  constexpr float kGridWidth = 4.2F;  // No point is over two radii from the sheet's centre.
  constexpr std::size_t kMostOutliers = 3;
  if (starts_[side] == 0) return -1;
  const float cell = std::max(kCellInSpacings * spacing_, kGridWidth / kCells);
  const auto index = [&](float along) {
    return static_cast<std::size_t>(along / cell + 0.5F * kCells);
  };
  std::bitset<kCells * kCells> own;
  std::bitset<kCells * kCells> other;
  std::size_t others = 0;
  for (std::size_t i = 0; i < ball.size; ++i) {
    const Eigen::Vector3f p = own_.axes.transpose() * (ball.position(i) - own_.centre);
    const bool beyond = (side == 0 ? -p[0] : p[0]) > starts_[side] - spacing_ / 2;
    others += beyond ? 1 : 0;
    // The ball holds less of the other sheet than of this one.
    if (ball.position(i).squaredNorm() - square(p[0]) > 1 - square(starts_[side])) continue;
    if (beyond) {
      other.set(index(p[1]) * kCells + index(p[2]));
    } else if (std::abs(p[0]) < spacing_) {
      own.set(index(p[1]) * kCells + index(p[2]));
    }
  }
  if (others <= kMostOutliers || own.none()) return -1;
  return static_cast<float>((own & other).count()) / static_cast<float>(own.count());
}

bool OtherSheets::keepOverlying(const Gathered& ball) {
  for (std::size_t side = 0; side < 2; ++side) {
    if (starts_[side] == 0 || starts_[side] > highestTerrace() || usual_ == Sheets::over) continue;
    const float covered = usual_ == Sheets::beside ? 0 : cover(ball, side);
    if (covered >= 0 && covered <= kOverlap) starts_[side] = 0;
  }
  return starts_[0] != 0 || starts_[1] != 0;
}

bool OtherSheets::holds(const Eigen::Vector3f& point) const {
  const float height = own_.height(point);
  const float start = starts_[sideOf(height)];
  return start != 0 && std::abs(height) >= start - spacing_ / 2;
}

}  // namespace pcl::lodd::detail
