#pragma once

#include <bitset>

#include "fill/surface/face.h"
#include "fill/surface/support.h"

namespace pcl::lodd::detail::patching {

/// The surface across a hole: a few faces, each of which is extended until it meets the others.
class PiecewiseSurface {
 public:
  /// One face through the whole support.
  static PiecewiseSurface smooth(const Support& support, Form form);
  /// The faces between the support's creases that touch the hole. Nothing if it has no crease, or
  /// too many.
  static std::optional<PiecewiseSurface> creased(const Support& support);
  /// Of those faces, the ones that the rest of the hole's edge lies in front of.
  static std::optional<PiecewiseSurface> background(const Support& support,
                                                    const Eigen::Vector3d& viewpoint);

  const std::vector<Face>& faces() const { return faces_; }

  /// Whether a point of a face's zero set belongs to the face. The other faces cut space into
  /// cells, and it exists in those in which the scan shows it. That suits convex and concave
  /// creases alike.
  bool holds(std::size_t face, const Eigen::Vector3d& position) const {
    return cells_[face][cellOf(face, position)];
  }

  /// The distance to the nearest face, or infinity.
  double distance(const Eigen::Vector3d& position) const;

 private:
  /// Chosen for a hole in a staircase.
  static constexpr std::size_t kMaxFaces = 10;

  static std::optional<PiecewiseSurface> ofRegions(std::vector<Surfels> regions);
  explicit PiecewiseSurface(std::vector<Face> faces);
  std::size_t cellOf(std::size_t face, const Eigen::Vector3d& position) const;

  std::vector<Face> faces_;
  std::vector<std::bitset<1U << kMaxFaces>> cells_;
};

}  // namespace pcl::lodd::detail::patching
