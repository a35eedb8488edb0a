#include "mesh/overlap.h"

#include <Eigen/Geometry>

#include "core/statistics.h"
#include "triangulate/star.h"

namespace pcl::lodd::detail {
namespace {

float squaredLongestSide(const Front& front, const Triangle& triangle) {
  const auto side = [&](int from, int to) {
    return (front.place(triangle[to]) - front.place(triangle[from])).squaredNorm();
  };
  return std::max({side(0, 1), side(1, 2), side(2, 0)});
}

/// Whether the sector from `first` counter-clockwise to `last` lies in the gap at an open node.
bool sectorInGap(const Front& front, Node node, Node first, Node last) {
  const Node start = front.next(node), end = front.previous(node);
  if (first == end || last == start) return false;
  if (first == start && last == end) return true;
  const Eigen::Vector3f normal = front.normal(node);
  const Eigen::Vector3f v = normal.cross(front.place(start) - front.place(node));
  const Eigen::Vector3f u = v.cross(normal);
  const auto angle = [&](Node to) {
    const Eigen::Vector3f offset = front.place(to) - front.place(node);
    return pseudoAngle(offset.dot(u), offset.dot(v));
  };
  return (first == start || angle(first) < angle(last)) &&
         (last == end || angle(last) < angle(end));
}

}  // namespace

Eigen::Vector3f normalOf(const Front& front, const Triangle& triangle) {
  // Height over length. Chosen above what rounding to floats does to the rows of a grid.
  constexpr float kInLine = 0.005F;
  const auto [a, b, c] = triangle;
  const Eigen::Vector3f normal =
      (front.place(b) - front.place(a)).cross(front.place(c) - front.place(a)) /
      squaredLongestSide(front, triangle);
  return normal.norm() > kInLine ? normal.normalized() : Eigen::Vector3f::Zero().eval();
}

float leastCosine(const Front& front, const Triangle& triangle) {
  const Eigen::Vector3f normal = normalOf(front, triangle);
  float least = 1;
  for (const Node node : triangle) {
    const float cosine = normal.dot(front.normal(node));
    least = std::min(least, front.isFree(node) ? std::abs(cosine) : cosine);
  }
  return least;
}

bool liesInGap(const Front& front, const Triangle& triangle) {
  for (std::size_t i = 0; i < 3; ++i) {
    if (!front.isFree(triangle[i]) &&
        !sectorInGap(front, triangle[i], triangle[(i + 1) % 3], triangle[(i + 2) % 3])) {
      return false;
    }
  }
  return true;
}

bool coversAny(const Front& front, const Triangle& triangle, const std::vector<Node>& nodes) {
  const Eigen::Vector3f normal = normalOf(front, triangle);
  const float squared_side = squaredLongestSide(front, triangle);
  return std::any_of(nodes.begin(), nodes.end(), [&](Node node) {
    for (std::size_t i = 0; i < 3; ++i) {
      const Eigen::Vector3f& from = front.place(triangle[i]);
      const Eigen::Vector3f inward = normal.cross(front.place(triangle[(i + 1) % 3]) - from);
      if (node == triangle[i] || inward.dot(front.place(node) - from) < 0) return false;
    }
    // Within half a side of the triangle, it is on the same sheet.
    return square(2 * normal.dot(front.place(node) - front.place(triangle[0]))) < squared_side;
  });
}

}  // namespace pcl::lodd::detail
