#pragma once

#include <array>
#include <cstddef>

namespace pcl::lodd::detail {

/// Points in a plane, within a few units of the origin. Both arrays have room for kPadding more.
struct PlanePoints {
  const float* u;
  const float* v;
  std::size_t size;
};

/// The Delaunay triangles around one point. Their circumcircles are its empty discs.
struct Fan {
  static constexpr std::size_t kMost = 32;

  std::size_t size = 0;
  /// Counter-clockwise.
  std::array<std::size_t, kMost> neighbours{};
  /// radii[i] is the circumradius of the triangle with neighbours i and i + 1.
  std::array<float, kMost> radii{};
  /// The largest empty disc that touches the point; infinite if the fan does not close.
  float widest = 0;
};

Fan fanAround(const PlanePoints& points, std::size_t centre);

/// The same as the fan's `widest` where that is at most `limit`, and above `limit` otherwise.
float widestDisc(const PlanePoints& points, std::size_t centre, float limit);

/// The point nearest to (u, v) at a squared distance of at least `least`; `size` if there is none.
std::size_t nearestInPlane(const PlanePoints& points, float u, float v, float least = 0);

}  // namespace pcl::lodd::detail
