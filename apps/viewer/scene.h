#pragma once

#include <vtkColorTransferFunction.h>
#include <vtkRenderWindow.h>

#include "viewer/canvas.h"
#include "viewer/overlay.h"

namespace pcl::lodd::app {

/// Draws a session: the picture beside the panel, and the texts in a layer over both.
class Scene {
 public:
  Scene(Session& session, vtkRenderWindow* window, vtkRenderer* renderer);

  /// Each of these includes the ones after it.
  void showResult();
  void showColours();
  void showTexts();

  /// Fits everything to the camera and the window, for a frame of at most `budget` interior points.
  void prepareFrame(std::size_t budget);
  bool isCoarse() const { return canvas_->isCoarse(); }
  Projection projection() const;

  /// The box that is being dragged.
  std::optional<Pixels> box;

 private:
  void scaleScores();
  void showMesh();
  /// Gives a splat the colour of a row.
  void paint(Splat& splat, std::size_t row) const;

  Session& session_;
  vtkRenderer* renderer_;
  vtkNew<vtkRenderer> top_;
  vtkSmartPointer<Canvas> canvas_;
  Overlay overlay_;
  vtkNew<vtkColorTransferFunction> scale_;
  /// That of the window when the texts were laid out.
  Eigen::Vector2i size_ = Eigen::Vector2i::Zero();
};

}  // namespace pcl::lodd::app
