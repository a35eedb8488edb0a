// How a picture looks. The viewer and the page run the same shaders and strokes.
#pragma once

#include <pcl/lodd/color.h>

#include <optional>

namespace pcl::lodd::picture {

/// A pale colour, which differs most between faces of nearby ids.
Rgb faceColour(int id);

/// The ends of a colour scale for the scores, which leave out the extremes.
std::pair<double, double> scoreRange(const std::vector<float>& scores);

/// One pass over some of the loops.
struct Stroke {
  /// The page's script names these in the same order. `holes` are the clear ones.
  enum class Part { insides, other_loops, holes, creases, selected };

  Part part;
  /// In place of each loop's own.
  std::optional<Rgb> colour;
  float opacity;
  /// Of a line, in pixels.
  float width;
  /// The share of the way to the eye by which it is moved, to settle what covers what.
  float lift;
  /// Whether it shows through the surface.
  bool through;
};

/// In the order of drawing.
const std::vector<Stroke>& strokes();

/// An inside is a fan of triangles, which is drawn twice: to invert the stencil, and then to tint
/// where that is set. So from any side, it tints just what its line encloses on the screen. Holes
/// are dealt into this many batches, since two that overlap within one would cancel.
constexpr std::size_t kInsideBatches = 64;

/// In the GLSL that WebGL 1 and VTK both take, without the lines that only one of them needs.
struct Shader {
  std::string vertex;
  std::string fragment;
};

/// Draws Splat records as points.
Shader splatShader();
/// Draws triangles whose corners are Splat records.
Shader meshShader();
/// Draws triangles. A line is two of them, whose corners step aside from it on the screen.
Shader strokeShader();

}  // namespace pcl::lodd::picture
