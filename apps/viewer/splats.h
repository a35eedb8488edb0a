#pragma once

#include <vtkActor.h>
#include <vtkNew.h>
#include <vtkRenderer.h>
#include <vtkUnsignedCharArray.h>

#include <map>

#include "viewer/session.h"

namespace pcl::lodd::app {

/// Draws points as discs as wide as their spacing. OpenGL gives an actor one point size, so the
/// points are dealt to a few actors by width.
class Splats {
 public:
  explicit Splats(vtkRenderer* renderer) : renderer_(renderer) {}

  /// Shows the given entries of the appearance.
  void set(const Appearance& appearance, const std::vector<std::uint32_t>& entries);
  void paint(const std::function<detail::Rgb(std::size_t entry)>& colour_of);
  void setVisible(bool visible);
  /// Sizes the points for a camera that shows this many pixels for a unit of the scene.
  void resize(double pixels_per_unit, double least_pixels, double most_pixels);

 private:
  struct Group {
    std::vector<std::uint32_t> entries;
    vtkNew<vtkUnsignedCharArray> colours;
    vtkNew<vtkActor> actor;
  };

  vtkRenderer* renderer_;
  /// By the step of their width.
  std::map<int, Group> groups_;
};

}  // namespace pcl::lodd::app
