#pragma once

#include <bitset>

#include "fill/surface/band.h"
#include "fill/surface/face.h"

namespace pcl::lodd::detail::patching {

/// The surface across a hole: a few faces, each of which goes on until it meets the others.
class Shell {
 public:
  /// One face through the whole band.
  static Shell smooth(const Band& band, Form form);
  /// The faces that creases part in the band, of those that reach the hole. There is none if the
  /// band has no such crease, or too many.
  static std::optional<Shell> creased(const Band& band);
  /// Of those faces, the ones that the rest of the hole's edge lies in front of.
  static std::optional<Shell> background(const Band& band, const Eigen::Vector3d& viewpoint);

  const std::vector<Face>& faces() const { return faces_; }

  /// Whether a face exists at one of its zeros. The other faces cut space into cells, and it
  /// exists in those in which the scan shows it. That suits convex and concave edges alike.
  bool holds(std::size_t face, const Eigen::Vector3d& position) const {
    return cells_[face][cellOf(face, position)];
  }

  /// The distance to the nearest face, or infinity.
  double distance(const Eigen::Vector3d& position) const;

 private:
  /// A staircase's hole may show this many.
  static constexpr std::size_t kMostFaces = 10;

  static std::optional<Shell> ofParts(std::vector<Facets> parts);
  explicit Shell(std::vector<Face> faces);
  std::size_t cellOf(std::size_t face, const Eigen::Vector3d& position) const;

  std::vector<Face> faces_;
  std::vector<std::bitset<1U << kMostFaces>> cells_;
};

}  // namespace pcl::lodd::detail::patching
