// How a picture looks. The viewer and the page run the same shaders and strokes.
#pragma once

#include <pcl/lodd/color.h>

namespace pcl::lodd::picture {

/// The colour of a point of this class. A rim's points are paler than its line.
Rgb markColour(PointClass kind);

/// The ends of a colour scale for the scores, which leave out the extremes.
std::pair<double, double> scoreRange(const std::vector<float>& scores);

/// One pass over some of the loops.
struct Stroke {
  /// The page's script names these in the same order.
  enum class Part { insides, rims, holes, selected };

  Part part;
  Rgb colour;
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

/// In the GLSL that WebGL 1 and VTK both take, without the lines that only one of them needs.
struct Shader {
  std::string vertex;
  std::string fragment;
};

/// Draws Splat records as points.
Shader splatShader();
/// Draws triangles. A line is two of them, whose corners step aside from it on the screen.
Shader strokeShader();

}  // namespace pcl::lodd::picture
