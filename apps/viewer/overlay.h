#pragma once

#include <vtkRenderer.h>
#include <vtkScalarsToColors.h>
#include <vtkSmartPointer.h>
#include <vtkTextActor.h>

#include "viewer/picking.h"

namespace pcl::lodd::app {

/// The texts: a panel with the legend and the list, and all that is written over the picture.
class Overlay {
 public:
  /// The renderer spans the whole window.
  Overlay(const Session& session, vtkRenderer* renderer);

  /// The panel, the status, the help, and a colour bar if there is a `scale`.
  void showTexts(vtkScalarsToColors* scale);
  /// Places the scale bar, the ruler, a dragged box and the labels, for a camera that gives a pixel
  /// this length at its focus.
  void followCamera(const Projection& projection, double pixel_length,
                    const std::optional<Pixels>& box);

 private:
  using Props = std::vector<vtkSmartPointer<vtkProp>>;

  Eigen::Vector2d size() const { return Eigen::Vector2i(renderer_->GetSize()).cast<double>(); }
  Eigen::Vector2d sizeOf(vtkTextActor* text) const;
  void clear(Props& props);
  void add(Props& props, vtkProp* prop);
  /// Returns the pixels that the text covers.
  Pixels write(Props& props, vtkTextActor* text, const Eigen::Vector2d& corner);
  void paint(Props& props, const Pixels& box, const Rgb& colour);
  void paintQuad(Props& props, const std::array<Eigen::Vector2d, 4>& corners, const Rgb& colour);
  void drawLine(const Eigen::Vector2d& from, const Eigen::Vector2d& to);
  void showPanel();
  void showRuler(const Projection& projection, std::vector<Pixels>& taken);
  void showLabels(const Projection& projection, const std::vector<Pixels>& taken);
  Pixels showScaleBar(double pixel_length);

  const Session& session_;
  vtkRenderer* renderer_;
  Props texts_;
  /// Those that change with the camera.
  Props moving_;
  /// What `texts_` cover of the picture.
  std::vector<Pixels> taken_;
  /// The top of the status.
  double foot_ = 0;
};

}  // namespace pcl::lodd::app
