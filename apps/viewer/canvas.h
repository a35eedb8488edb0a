#pragma once

#include <vtkNew.h>
#include <vtkOpenGLBufferObject.h>
#include <vtkOpenGLVertexArrayObject.h>
#include <vtkProp.h>

#include <array>

#include "picture/style.h"
#include "viewer/session.h"

class vtkRenderer;
class vtkShaderProgram;

namespace pcl::lodd::app {

/// Draws the splats and the loops with the picture's shaders. VTK's own mappers give all points
/// one size, and cannot draw a part of a buffer.
class Canvas : public vtkProp {
 public:
  explicit Canvas(const Session& session) : session_(session) {}

  /// The discs must be in the order of the document's chunks. Every frame draws all the dots.
  void setSplats(std::vector<Splat> discs, std::vector<Splat> dots);
  void showLoops();
  void showSelection();

  /// The most interior points that a frame draws.
  std::size_t budget = 0;
  /// Whether the last frame drew fewer than the window could show.
  bool isCoarse() const { return coarse_; }

  int RenderOpaqueGeometry(vtkViewport* viewport) override;
  void ReleaseGraphicsResources(vtkWindow* window) override;
  double* GetBounds() override { return bounds_.data(); }

 private:
  /// A corner of a triangle, as the stroke shader reads it.
  struct Corner {
    Eigen::Vector3f position;
    Eigen::Vector3f other;
    Eigen::Vector3f facing;
    float side;
  };

  /// Records that go to the graphics card at the next frame.
  template <typename Record>
  struct Batch {
    void set(std::vector<Record> records);
    /// False if there are none.
    bool bind();

    std::vector<Record> waiting;
    int count = 0;
    vtkNew<vtkOpenGLBufferObject> buffer;
    vtkNew<vtkOpenGLVertexArrayObject> layout;
  };

  static void addLine(std::vector<Corner>& corners, const Trace& trace);
  void addInside(std::vector<Corner>& corners, const Trace& hole) const;
  Batch<Corner>& batchOf(Stroke::Part part) { return parts_[static_cast<std::size_t>(part)]; }

  vtkShaderProgram* use(const Shader& shader, vtkRenderer* renderer) const;
  void drawSplats(vtkRenderer* renderer);
  void drawStrokes(vtkRenderer* renderer);

  const Session& session_;
  Batch<Splat> surface_;
  Batch<Splat> dots_;
  std::array<Batch<Corner>, 5> parts_;
  bool coarse_ = false;
  std::array<double, 6> bounds_ = {-1, 1, -1, 1, -1, 1};
};

/// A renderer's whole projection, from the scene to clip coordinates.
Eigen::Matrix4d projectionOf(vtkRenderer* renderer);

}  // namespace pcl::lodd::app
