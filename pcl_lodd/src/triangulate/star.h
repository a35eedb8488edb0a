#pragma once

#include <Eigen/Core>
#include <array>
#include <cstdint>
#include <vector>

namespace pcl::lodd::detail {

/// An edge of the mesh, as seen from one of its ends.
struct Spoke {
  std::uint32_t to;
  Eigen::Vector3f offset;
};

/// The triangles that stand around one vertex, each as its two edges there.
struct Star {
  Eigen::Vector3f normal = Eigen::Vector3f::UnitZ();
  std::vector<std::array<Spoke, 2>> triangles;
};

/// A sector around a vertex that holds no triangle. It runs counter-clockwise about the star's
/// normal from the first spoke to the second.
using Sector = std::array<Spoke, 2>;

/// Rises from 0 to 4 as the angle does from 0 to a full turn.
inline float pseudoAngle(float u, float v) {
  const float cosine = u == 0 ? 0 : u / (std::abs(u) + std::abs(v));
  return v < 0 ? 3 + cosine : 1 - cosine;
}

/// The unit direction that halves a sector.
inline Eigen::Vector3f outwardOf(const Star& star, const Sector& sector) {
  return star.normal.cross(sector[0].offset.normalized() - sector[1].offset.normalized())
      .normalized();
}

/// Pairs up the spokes that have an odd number of triangles. There is always an even number of
/// them, which is why the boundary of any mesh is closed.
void emptySectors(const Star& star, std::vector<Sector>& sectors);

}  // namespace pcl::lodd::detail
