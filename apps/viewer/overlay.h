#pragma once

#include <vtkRenderer.h>
#include <vtkScalarsToColors.h>
#include <vtkSmartPointer.h>
#include <vtkTextActor.h>

#include "viewer/layout.h"
#include "viewer/session.h"

namespace pcl::lodd::app {

/// The texts: a panel with the legend and the list, and all that is written over the picture.
class Overlay {
 public:
  /// The renderer spans the whole window.
  Overlay(const Session& session, vtkRenderer* renderer);

  /// The panel, the status, the help, and a colour bar if there is a `scale`.
  void showTexts(vtkScalarsToColors* scale);
  /// Places the scale bar and the labels, for a camera that gives a pixel this length at its focus.
  void followCamera(const Eigen::Matrix4d& to_clip, const Eigen::Vector3d& eye,
                    double pixel_length);

 private:
  using Props = std::vector<vtkSmartPointer<vtkProp>>;

  Eigen::Vector2d size() const { return Eigen::Vector2i(renderer_->GetSize()).cast<double>(); }
  Eigen::Vector2d sizeOf(vtkTextActor* text) const;
  void clear(Props& props);
  void add(Props& props, vtkProp* prop);
  /// Returns the pixels that the text covers.
  Pixels write(Props& props, vtkTextActor* text, const Eigen::Vector2d& corner);
  void paint(Props& props, const Pixels& box, const Rgb& colour);
  void showLegend();
  void showList();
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
