#pragma once

#include <vtkColorTransferFunction.h>
#include <vtkRenderWindow.h>

#include "viewer/overlay.h"
#include "viewer/splats.h"

namespace pcl::lodd::app {

/// Draws a session: the shaded surface in one layer, and all that marks it, unshaded, in two more.
class Scene {
 public:
  Scene(const Session& session, vtkRenderWindow* window, vtkRenderer* renderer,
        Eigen::Vector3d light);

  /// Each of these includes the ones after it.
  void showResult();
  void showColours();
  void showTexts();

  /// Fits point sizes and labels to the camera. Call it before each frame.
  void followCamera();
  /// The row of the frontmost point at a pixel, or -1.
  int pick(int x, int y) const;

 private:
  void scaleScores();
  detail::Rgb surfaceColour(std::size_t entry) const;

  const Session& session_;
  vtkRenderer* renderer_;
  /// Marks where the surface does not hide them; and over that, faint loops and the texts.
  vtkNew<vtkRenderer> marked_;
  vtkNew<vtkRenderer> top_;
  Eigen::Vector3d light_;
  Splats surface_;
  Splats marks_;
  Overlay overlay_;
  vtkNew<vtkColorTransferFunction> scale_;
  std::shared_ptr<const Document> drawn_;
};

}  // namespace pcl::lodd::app
