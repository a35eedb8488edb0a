#include "viewer/canvas.h"

#include <vtkCamera.h>
#include <vtkCellArray.h>
#include <vtkContourTriangulator.h>
#include <vtkIdList.h>
#include <vtkMatrix4x4.h>
#include <vtkOpenGLRenderWindow.h>
#include <vtkOpenGLShaderCache.h>
#include <vtkOpenGLState.h>
#include <vtkPoints.h>
#include <vtkRenderer.h>
#include <vtkShaderProgram.h>
#include <vtk_glew.h>

#include "picture/hole_view.h"

namespace pcl::lodd::app {
namespace {

Eigen::Matrix4d matrixOf(const vtkMatrix4x4* matrix) {
  return Eigen::Matrix<double, 4, 4, Eigen::RowMajor>(matrix->GetData());
}

vtkOpenGLRenderWindow* windowOf(vtkRenderer* renderer) {
  return static_cast<vtkOpenGLRenderWindow*>(renderer->GetRenderWindow());
}

}  // namespace

Eigen::Matrix4d projectionOf(vtkRenderer* renderer) {
  return matrixOf(renderer->GetActiveCamera()->GetCompositeProjectionTransformMatrix(
      renderer->GetTiledAspectRatio(), -1, 1));
}

template <typename Record>
void Canvas::Batch<Record>::set(std::vector<Record> records) {
  count = static_cast<int>(records.size());
  waiting = std::move(records);
}

template <typename Record>
bool Canvas::Batch<Record>::bind() {
  if (!waiting.empty()) buffer->Upload(waiting, vtkOpenGLBufferObject::ArrayBuffer);
  waiting = std::vector<Record>();
  if (count > 0) layout->Bind();
  return count > 0;
}

void Canvas::setSplats(std::vector<Splat> discs, std::vector<Splat> dots) {
  surface_.set(std::move(discs));
  dots_.set(std::move(dots));
}

void Canvas::addLine(std::vector<Corner>& corners, const Trace& trace) {
  // A rim need not be flat, so it faces no way.
  const Eigen::Vector3f facing = trace.normal * (trace.kind == LoopKind::hole ? 1 : 0);
  for (std::size_t i = 1; i < trace.line.size(); ++i) {
    const Eigen::Vector3f &a = trace.line[i - 1], &b = trace.line[i];
    corners.insert(corners.end(), {{a, b, facing, 1}, {a, b, facing, -1}, {b, a, facing, 1}});
    corners.insert(corners.end(), {{b, a, facing, 1}, {b, a, facing, -1}, {a, b, facing, 1}});
  }
}

void Canvas::addInside(std::vector<Corner>& corners, const Trace& hole) const {
  // The triangulation takes time by the square of this, and a window shows no more corners.
  constexpr std::size_t kMostCorners = 1000;
  const Positions line = shortened(hole.line, kMostCorners);
  const vtkNew<vtkPoints> flat;
  for (const Eigen::Vector2f& at : flatLine(line, hole, session_.picture().first)) {
    flat->InsertNextPoint(at.x(), at.y(), 0);
  }
  const vtkNew<vtkIdList> polygon;
  for (vtkIdType i = 1; i < flat->GetNumberOfPoints(); ++i) polygon->InsertNextId(i);
  const vtkNew<vtkCellArray> triangles;
  vtkContourTriangulator::TriangulatePolygon(polygon, flat, triangles);
  vtkDataArray* ids = triangles->GetConnectivityArray();
  for (vtkIdType i = 0; i < ids->GetNumberOfTuples(); ++i) {
    const Eigen::Vector3f& at = line[static_cast<std::size_t>(ids->GetComponent(i, 0))];
    corners.push_back({at, at, hole.normal, 0});
  }
}

void Canvas::showLoops() {
  std::vector<Corner> insides, rims, holes;
  for (const Trace& trace : session_.picture().traces) {
    addLine(trace.kind == LoopKind::hole ? holes : rims, trace);
    if (trace.kind == LoopKind::hole && trace.closed) addInside(insides, trace);
  }
  std::vector<Corner> creases;
  for (const Crease& crease : session_.result().creases) {
    addLine(creases,
            {LoopKind::rim, crease.closed, false, lineOf(crease, session_.document()->frame)});
  }
  batchOf(Stroke::Part::creases).set(std::move(creases));
  batchOf(Stroke::Part::insides).set(std::move(insides));
  batchOf(Stroke::Part::rims).set(std::move(rims));
  batchOf(Stroke::Part::holes).set(std::move(holes));
}

void Canvas::showSelection() {
  std::vector<Corner> corners;
  if (const Loop* hole = session_.selectedHole()) addLine(corners, session_.traceOf(*hole));
  batchOf(Stroke::Part::selected).set(std::move(corners));
}

vtkShaderProgram* Canvas::use(const Shader& shader, vtkRenderer* renderer) const {
  vtkShaderProgram* program = windowOf(renderer)->GetShaderCache()->ReadyShaderProgram(
      ("//VTK::System::Dec\n" + shader.vertex).c_str(),
      ("//VTK::System::Dec\n//VTK::Output::Dec\n" + shader.fragment).c_str(), "");
  if (program == nullptr) throw std::runtime_error("this OpenGL cannot draw the picture");
  vtkCamera* camera = renderer->GetActiveCamera();
  Eigen::Matrix4f view = matrixOf(camera->GetModelViewTransformMatrix()).cast<float>();
  Eigen::Matrix4f lens =
      matrixOf(camera->GetProjectionTransformMatrix(renderer->GetTiledAspectRatio(), -1, 1))
          .cast<float>();
  const Cut cut = session_.cut();
  Eigen::Vector4f inside = Eigen::Vector4f::Zero();
  if (cut.inside) inside = cut.inside->cast<float>().homogeneous();
  const Eigen::Vector2f size = Eigen::Vector2i(renderer->GetSize()).cast<float>();
  program->SetUniformMatrix4x4("modelViewMatrix", view.data());
  program->SetUniformMatrix4x4("projectionMatrix", lens.data());
  program->SetUniform2f("viewport", size.data());
  program->SetUniform3f("eye", camera->GetPosition());
  program->SetUniform3f("cutOrigin", cut.origin.data());
  program->SetUniform3f("cutAxis", cut.axis.data());
  program->SetUniform3f("cutSqueeze", cut.squeeze.data());
  program->SetUniformf("cutRadius", static_cast<float>(cut.radius));
  program->SetUniform4f("inside", inside.data());
  return program;
}

void Canvas::drawSplats(vtkRenderer* renderer) {
  vtkShaderProgram* program = use(splatShader(), renderer);
  const Eigen::Matrix4d to_clip = projectionOf(renderer);
  const double pixels = to_clip.row(1).head<3>().norm() * renderer->GetSize()[1] / 2;
  const std::vector<Chunk>& chunks = session_.document()->chunks;
  const Level level = levelFor(chunks, to_clip, pixels, budget);
  coarse_ = level.least_pixels > levelFor(chunks, to_clip, pixels, SIZE_MAX).least_pixels;
  const Eigen::Vector4f ramp = session_.picture().first.depth_ramp.cast<float>();
  program->SetUniform4f("depthRamp", ramp.data());
  program->SetUniformf("ownColours", session_.colouring == Colouring::classes ? 0 : 1);
  program->SetUniformf("pixelRatio", 1);
  program->SetUniformf("leastPixels", level.least_pixels);
  const auto ready = [&](Batch<Splat>& batch) {
    if (!batch.bind()) return false;
    const auto add = [&](const char* name, int offset, int type, int count) {
      batch.layout->AddAttributeArray(program, batch.buffer, name, offset, sizeof(Splat), type,
                                      count, false);
    };
    add("position", offsetof(Splat, position), VTK_FLOAT, 3);
    add("facet", offsetof(Splat, facing), VTK_UNSIGNED_CHAR, 4);
    add("paint", offsetof(Splat, colour), VTK_UNSIGNED_CHAR, 4);
    return true;
  };
  glEnable(GL_PROGRAM_POINT_SIZE);
  if (session_.shows_interior && ready(surface_)) {
    glMultiDrawArrays(GL_POINTS, level.firsts.data(), level.counts.data(),
                      static_cast<GLsizei>(level.counts.size()));
  }
  if (ready(dots_)) glDrawArrays(GL_POINTS, 0, dots_.count);
  glDisable(GL_PROGRAM_POINT_SIZE);
}

void Canvas::drawStrokes(vtkRenderer* renderer) {
  vtkShaderProgram* program = use(strokeShader(), renderer);
  vtkOpenGLState* state = windowOf(renderer)->GetState();
  const vtkOpenGLState::ScopedglDepthMask mask(state);
  const vtkOpenGLState::ScopedglEnableDisable depth(state, GL_DEPTH_TEST), blend(state, GL_BLEND);
  state->vtkglDepthMask(GL_FALSE);
  state->vtkglEnable(GL_BLEND);
  for (const Stroke& stroke : strokes()) {
    Batch<Corner>& batch = batchOf(stroke.part);
    if (!batch.bind()) continue;
    const auto add = [&](const char* name, int offset, int count) {
      batch.layout->AddAttributeArray(program, batch.buffer, name, offset, sizeof(Corner),
                                      VTK_FLOAT, count, false);
    };
    add("position", offsetof(Corner, position), 3);
    add("other", offsetof(Corner, other), 3);
    add("facing", offsetof(Corner, facing), 3);
    add("side", offsetof(Corner, side), 1);
    const Eigen::Vector4f ink(stroke.colour[0] / 255.0F, stroke.colour[1] / 255.0F,
                              stroke.colour[2] / 255.0F, stroke.opacity);
    program->SetUniform4f("ink", ink.data());
    program->SetUniformf("width", stroke.width);
    program->SetUniformf("lift", stroke.lift);
    state->SetEnumState(GL_DEPTH_TEST, !stroke.through);
    glDrawArrays(GL_TRIANGLES, 0, batch.count);
    batch.layout->Release();
  }
}

int Canvas::RenderOpaqueGeometry(vtkViewport* viewport) {
  drawSplats(static_cast<vtkRenderer*>(viewport));
  drawStrokes(static_cast<vtkRenderer*>(viewport));
  return 1;
}

void Canvas::ReleaseGraphicsResources(vtkWindow* /*window*/) {
  const auto release = [](auto& batch) {
    batch.layout->ReleaseGraphicsResources();
    batch.buffer->ReleaseGraphicsResources();
    batch.set({});
  };
  release(surface_);
  release(dots_);
  std::for_each(parts_.begin(), parts_.end(), release);
}

}  // namespace pcl::lodd::app
