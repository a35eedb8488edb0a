#pragma once

#include <array>
#include <cstddef>

namespace pcl::lodd::detail {

/// Points in a plane, within a few units of the origin. In both arrays, kPadding copies of some of
/// them follow.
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

constexpr std::size_t kPlaces = 12;
using Places = std::array<std::array<float, 2>, kPlaces>;
using Discs = std::array<float, kPlaces>;

/// For the point nearest to each place: its fan's `widest`, or infinity if that is above `limit`.
Discs widestDiscs(const PlanePoints& points, const Places& places, float limit);

}  // namespace pcl::lodd::detail
