#include "triangulate/star.h"

#include <Eigen/Geometry>
#include <algorithm>

#include "core/statistics.h"

namespace pcl::lodd::detail {
namespace {

struct Side {
  Spoke spoke;
  /// Triangles clockwise of the spoke, less those counter-clockwise of it.
  int balance;
  float angle;
};

}  // namespace

void emptySectors(const Star& star, std::vector<Sector>& sectors) {
  thread_local std::vector<Side> sides;
  sides.clear();
  for (const auto& [first, second] : star.triangles) {
    const int turn = first.offset.cross(second.offset).dot(star.normal) > 0 ? 1 : -1;
    for (const auto& [spoke, balance] : {std::pair(first, -turn), std::pair(second, turn)}) {
      const auto known =
          std::find_if(sides.begin(), sides.end(),
                       [to = spoke.to](const Side& side) { return side.spoke.to == to; });
      if (known == sides.end()) {
        sides.push_back({spoke, balance, 0});
      } else {
        known->balance += balance;
      }
    }
  }
  eraseIf(sides, [](const Side& side) { return side.balance % 2 == 0; });
  if (sides.size() > 2) {
    const Eigen::Vector3f u = star.normal.unitOrthogonal(), v = star.normal.cross(u);
    for (Side& side : sides) {
      side.angle = pseudoAngle(side.spoke.offset.dot(u), side.spoke.offset.dot(v));
    }
    std::sort(sides.begin(), sides.end(),
              [](const Side& a, const Side& b) { return a.angle < b.angle; });
  }
  // Every second sector is empty. The sides of the triangles vote on which.
  int votes = 0;
  for (std::size_t i = 0; i < sides.size(); ++i) votes += (i % 2 == 0 ? 1 : -1) * sides[i].balance;
  sectors.clear();
  for (std::size_t i = votes >= 0 ? 0 : 1; i < sides.size(); i += 2) {
    sectors.push_back({sides[i].spoke, sides[(i + 1) % sides.size()].spoke});
  }
}

}  // namespace pcl::lodd::detail
