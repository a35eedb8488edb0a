#pragma once

#include <Eigen/Geometry>
#include <vector>

#include "core/points.h"
#include "resample/unchecked.h"
#include "triangulate/corner.h"
#include "triangulate/star.h"

namespace pcl::lodd::detail {

/// How finely a cloud is sampled, in the input's units.
struct Sampling {
  /// The side of the square that a typical point has to itself; 0 where there is no surface.
  double spacing = 0;
  /// Corner::gap in the coarser parts that have about that spacing.
  double gap = 0;
};

/// How many points each stage worked on. A range image has none of these stages.
struct Workload {
  std::size_t screened = 0, resampled = 0, seeds = 0, cells = 0;
};

/// All that a view passes on to the tracer.
struct Edges {
  std::vector<Corner> corners;
  /// Rows that float off the surface.
  std::vector<std::uint32_t> strays;
  /// The parts in which a hole would be missed, and their rows.
  std::vector<SkippedPart> skipped;
  std::vector<std::uint32_t> unchecked;
  Sampling sampling;
  /// The longKnnRadius() of the resampled surface, in the view's space; 0 for a range image.
  double long_knn_radius = 0;
  Workload work = {};
};

/// A cycle counts if it encloses this many discs of a wide but ordinary gap. The largest that
/// chance left among ten million random points enclosed 4.7.
constexpr double kGapsInHole = 6;

/// The width from which a round hole is sure to count, where Corner::gap is `gap`.
double smallestHole(double gap, double sensitivity);

/// The median spacing and the 90th percentile of the gaps at about that spacing.
Sampling typicalOf(const std::vector<Sampling>& places);

/// A corner with the sizes of a vertex's triangles, as yet with no sector. `scale` is the length of
/// the star's unit in the view's space, and `input_of` gives a vertex's position in the input.
template <typename InputOf>
Corner cornerOf(const Star& star, std::uint32_t vertex, float scale, const InputOf& input_of) {
  Corner corner;
  corner.normal = star.normal;
  const Eigen::Vector3d own = input_of(vertex);
  for (const auto& [a, b] : star.triangles) {
    corner.area += scale * scale * std::abs(a.offset.cross(b.offset).dot(star.normal)) / 2;
    corner.input_area += (input_of(a.to) - own).cross(input_of(b.to) - own).norm() / 2;
  }
  // A mesh has two triangles for each vertex.
  corner.points = static_cast<float>(star.triangles.size()) / 2;
  return corner;
}

}  // namespace pcl::lodd::detail
