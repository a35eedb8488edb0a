#pragma once

#include <vtkNew.h>
#include <vtkRenderer.h>
#include <vtkScalarsToColors.h>
#include <vtkSmartPointer.h>
#include <vtkTextActor.h>

#include "viewer/session.h"

namespace pcl::lodd::app {

/// The lines and texts that lie over the surface, unshaded and never hidden by it.
class Overlay {
 public:
  explicit Overlay(vtkRenderer* renderer) : renderer_(renderer) {}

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

  vtkRenderer* renderer_;
  Props loops_;
  Props texts_;
  std::vector<Label> labels_;
};

}  // namespace pcl::lodd::app
