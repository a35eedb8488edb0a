#pragma once

#include <vtkNew.h>
#include <vtkRenderer.h>
#include <vtkScalarsToColors.h>
#include <vtkSmartPointer.h>
#include <vtkTextActor.h>

#include "viewer/session.h"

namespace pcl::lodd::app {

/// The lines and texts that lie over the surface.
class Overlay {
 public:
  /// Loops are strong in the layer that the surface hides, and faint in the top one.
  Overlay(vtkRenderer* hidable, vtkRenderer* top) : hidable_(hidable), renderer_(top) {}

  void showLoops(const Session& session);
  /// The legend, the status, the help, and a colour bar if there is a `scale`.
  void showTexts(const Session& session, vtkScalarsToColors* scale);
  /// Puts each label beside its hole, and hides those that would cover a larger hole's.
  void placeLabels();

 private:
  using Props = std::vector<vtkSmartPointer<vtkProp>>;
  struct Label {
    vtkSmartPointer<vtkTextActor> text;
    std::vector<Eigen::Vector3d> outline;
  };

  void clear(Props& props);
  void add(Props& props, vtkProp* prop);

  vtkRenderer* hidable_;
  vtkRenderer* renderer_;
  Props loops_;
  Props texts_;
  std::vector<Label> labels_;
};

}  // namespace pcl::lodd::app
