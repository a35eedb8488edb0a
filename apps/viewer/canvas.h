#pragma once

#include <vtkNew.h>
#include <vtkOpenGLBufferObject.h>
#include <vtkOpenGLVertexArrayObject.h>
#include <vtkProp.h>

#include <array>

#include "picture/style.h"
#include "viewer/session.h"

class vtkOpenGLState;
class vtkRenderer;
class vtkShaderProgram;

namespace pcl::lodd::app {

/// Draws the splats and the loops with the picture's shaders. VTK's own mappers give all points
/// one size, and cannot draw a part of a buffer.
class Canvas : public vtkProp {
 public:
  using Triangle = std::array<std::uint32_t, 3>;

  explicit Canvas(const Session& session) : session_(session) {}

  /// The discs must be in the order of the document's chunks. Every frame draws all the dots.
  void setSplats(std::vector<Splat> discs, std::vector<Splat> dots);
  /// With any triangles, they are drawn in place of the discs.
  void setMesh(std::vector<Splat> vertices, std::vector<Triangle> triangles);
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
    Eigen::Vector3f paint;
  };

  /// Records that go to the graphics card at the next frame.
  template <typename Record>
  struct Batch {
    void set(std::vector<Record> records);
    /// False if there are none.
    bool bind(vtkOpenGLBufferObject::ObjectType type = vtkOpenGLBufferObject::ArrayBuffer);

    std::vector<Record> waiting;
    int count = 0;
    vtkNew<vtkOpenGLBufferObject> buffer;
    vtkNew<vtkOpenGLVertexArrayObject> layout;
  };

  static void addLine(std::vector<Corner>& corners, const Trace& trace, const Rgb& colour);
  static void addInside(std::vector<Corner>& corners, const Trace& hole, const Rgb& colour);
  Batch<Corner>& batchOf(Stroke::Part part) { return parts_[static_cast<std::size_t>(part)]; }

  vtkShaderProgram* use(const Shader& shader, vtkRenderer* renderer) const;
  /// Binds Splat records for a shader that reads them. False if there are none.
  bool ready(Batch<Splat>& batch, vtkShaderProgram* program) const;
  void drawMesh(vtkRenderer* renderer);
  void drawSplats(vtkRenderer* renderer);
  void drawStrokes(vtkRenderer* renderer);
  void drawInsides(vtkOpenGLState* state) const;

  const Session& session_;
  Batch<Splat> surface_;
  Batch<Splat> dots_;
  Batch<Splat> vertices_;
  Batch<Triangle> triangles_;
  std::array<Batch<Corner>, 5> parts_;
  /// The corner at which each batch of insides ends.
  std::vector<int> inside_ends_;
  bool coarse_ = false;
  std::array<double, 6> bounds_ = {-1, 1, -1, 1, -1, 1};
};

/// A renderer's whole projection, from the scene to clip coordinates.
Eigen::Matrix4d projectionOf(vtkRenderer* renderer);

}  // namespace pcl::lodd::app
