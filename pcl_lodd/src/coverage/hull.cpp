#include "coverage/hull.h"

namespace pcl::lodd::detail {
namespace {

// A void along the hull falls short of it by at most this: half a pulse spacing.
constexpr Tick kStair = kTicksInSide / 8;
// At the densest lidar's 0.1 m, this many stairs span 500 km.
constexpr Tick kMostStairs = 10'000'000;

/// The hull's left side, for points that are sorted by y and then by x. It is Andrew's chain.
LatticeRing leftSide(const std::vector<LatticePoint>& rising) {
  const auto turnsRight = [](const LatticePoint& a, const LatticePoint& b, const LatticePoint& c) {
    return __int128{b[0] - a[0]} * (c[1] - a[1]) < __int128{b[1] - a[1]} * (c[0] - a[0]);
  };
  LatticeRing side;
  for (const LatticePoint& point : rising) {
    if (!side.empty() && side.back()[1] == point[1]) continue;
    while (side.size() > 1 && !turnsRight(side[side.size() - 2], side.back(), point))
      side.pop_back();
    side.push_back(point);
  }
  return side;
}

Tick sideAt(const LatticeRing& side, Tick y) {
  const auto above = std::partition_point(side.begin() + 1, side.end() - 1,
                                          [&](const LatticePoint& point) { return point[1] < y; });
  const LatticePoint &a = above[-1], &b = *above;
  return a[0] + static_cast<Tick>(__int128{b[0] - a[0]} * (y - a[1]) / (b[1] - a[1]));
}

}  // namespace

LatticeSet centresWithinHull(std::vector<LatticePoint> points) {
  // The right side is the left side of the mirror image.
  std::array<LatticeRing, 2> sides;
  for (LatticeRing& side : sides) {
    std::sort(points.begin(), points.end(), [](const LatticePoint& a, const LatticePoint& b) {
      return std::tie(a[1], a[0]) < std::tie(b[1], b[0]);
    });
    side = leftSide(points);
    for (LatticePoint& point : points) point[0] = -point[0];
  }
  LatticeSet centres;
  if (sides[0].size() < 2) return centres;
  const Tick bottom = sides[0].front()[1] + kHalfSide, top = sides[0].back()[1] - kHalfSide;
  if ((top - bottom) / kStair > kMostStairs) {
    throw std::invalid_argument("the pulse spacing is too small for the extent of the points");
  }
  for (Tick low = bottom; low < top; low += kStair) {
    const Tick high = std::min(low + kStair, top);
    const auto inset = [&](const LatticeRing& side) {
      return std::max(sideAt(side, low - kHalfSide), sideAt(side, high + kHalfSide)) + kHalfSide;
    };
    const Tick left = inset(sides[0]), right = -inset(sides[1]);
    if (left < right) centres.insert(LatticeBox(left, low, right, high));
  }
  return centres;
}

}  // namespace pcl::lodd::detail
