#pragma once

#include "picture/traces.h"

namespace pcl::lodd::picture {

struct FirstView;

/// A point as a disc in the surface's plane. The shaders read these twenty bytes as they are.
struct Splat {
  enum class Style : std::uint8_t {
    surface,  ///< Grey, unless the file's colours are asked for.
    painted,  ///< Always in its own colour.
    quiet,    ///< A small dot.
    loud      ///< A larger one.
  };

  Eigen::Vector3f position;
  /// The normal, from 1 for -1 to 255 for 1.
  std::array<std::uint8_t, 3> facing;
  /// The radius, in eighths of an octave.
  std::uint8_t size;
  Rgb colour;
  Style style;

  /// Zero for a point on no surface, whose disc faces the eye.
  Eigen::Vector3f normal() const;
  float radius() const;
  /// Rounds down.
  void setRadius(float radius);
  void paint(const Rgb& own);
  /// Gives it the colour of its face, if it has one.
  void paintFace(int id);
  /// The dot that marks a point of this class. The interior has none.
  std::optional<Splat> dot(PointClass kind) const;
};
static_assert(sizeof(Splat) == 20);

struct Splats {
  /// One for each distinct position, along a space-filling curve.
  std::vector<Splat> list;
  /// The first row at each.
  std::vector<std::uint32_t> rows;
  /// A few thousand of them, taken evenly.
  std::vector<Splat> sample;
};

/// Discs that are sized by the sampling.
Splats splatsOf(const Positions& positions);

/// Shrinks each disc that would cross a loop, or span the gap between a sensor's sparsest rings.
void keepOutOfGaps(std::vector<Splat>& splats, const std::vector<Trace>& traces,
                   const FirstView& first);

}  // namespace pcl::lodd::picture
