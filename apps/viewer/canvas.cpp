#include "viewer/canvas.h"

#include <vtkCamera.h>
#include <vtkMatrix4x4.h>
#include <vtkOpenGLRenderWindow.h>
#include <vtkOpenGLShaderCache.h>
#include <vtkOpenGLState.h>
#include <vtkRenderer.h>
#include <vtkShaderProgram.h>

#if __has_include(<vtk_glad.h>)
#include <vtk_glad.h>
#else
#include <vtk_glew.h>
#endif

namespace pcl::lodd::app {
namespace {

Eigen::Matrix4d matrixOf(const vtkMatrix4x4* matrix) {
  return Eigen::Matrix<double, 4, 4, Eigen::RowMajor>(matrix->GetData());
}

vtkOpenGLRenderWindow* windowOf(vtkRenderer* renderer) {
  return static_cast<vtkOpenGLRenderWindow*>(renderer->GetRenderWindow());
}

Eigen::Vector3f paintOf(const Rgb& colour) {
  return Eigen::Vector3i(colour[0], colour[1], colour[2]).cast<float>();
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
bool Canvas::Batch<Record>::bind(vtkOpenGLBufferObject::ObjectType type) {
  if (!waiting.empty()) buffer->Upload(waiting, type);
  waiting = std::vector<Record>();
  if (count > 0) layout->Bind();
  return count > 0;
}

void Canvas::setSplats(std::vector<Splat> discs, std::vector<Splat> dots) {
  surface_.set(std::move(discs));
  dots_.set(std::move(dots));
}

void Canvas::setMesh(std::vector<Splat> vertices, std::vector<Triangle> triangles) {
  vertices_.set(std::move(vertices));
  triangles_.set(std::move(triangles));
}

void Canvas::addLine(std::vector<Corner>& corners, const Trace& trace, const Rgb& colour) {
  const auto add = [&](std::size_t at, std::size_t other, float side) {
    corners.push_back({trace.line[at], trace.line[other], trace.facing(), side, paintOf(colour)});
  };
  for (std::size_t i = 1; i < trace.line.size(); ++i) {
    for (const auto& [a, b] : {std::pair(i - 1, i), std::pair(i, i - 1)}) {
      add(a, b, 1);
      add(a, b, -1);
      add(b, a, 1);
    }
  }
}

void Canvas::addInside(std::vector<Corner>& corners, const Trace& hole, const Rgb& colour) {
  const Eigen::Vector3f hub = hubOf(hole.line);
  for (std::size_t i = 1; i < hole.line.size(); ++i) {
    for (const Eigen::Vector3f& at : {hub, hole.line[i - 1], hole.line[i]}) {
      corners.push_back({at, at, hole.normal, 0, paintOf(colour)});
    }
  }
}

void Canvas::showLoops() {
  std::vector<Corner> insides, others, holes, creases;
  std::vector<Entry> tinted;
  for (const Entry& entry : session_.list.listed()) {
    addLine(entry.isClearHole() ? holes : others, session_.traceOf(*entry.loop),
            keyOf(entry.category).colour);
    if (entry.isTinted()) tinted.push_back(entry);
  }
  inside_ends_.clear();
  for (std::size_t batch = 0; batch < std::min(kInsideBatches, tinted.size()); ++batch) {
    for (std::size_t i = batch; i < tinted.size(); i += kInsideBatches) {
      addInside(insides, session_.traceOf(*tinted[i].loop), keyOf(tinted[i].category).colour);
    }
    inside_ends_.push_back(static_cast<int>(insides.size()));
  }
  for (const Crease& crease : session_.result().creases) {
    addLine(creases,
            {LoopKind::rim, crease.closed, false, lineOf(crease, session_.document().frame)},
            colorOf(PointClass::crease));
  }
  batchOf(Stroke::Part::creases).set(std::move(creases));
  batchOf(Stroke::Part::insides).set(std::move(insides));
  batchOf(Stroke::Part::other_loops).set(std::move(others));
  batchOf(Stroke::Part::holes).set(std::move(holes));
}

void Canvas::showSelection() {
  std::vector<Corner> corners;
  if (const Entry* entry = session_.list.selected()) {
    addLine(corners, session_.traceOf(*entry->loop), keyOf(entry->category).colour);
  }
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

bool Canvas::ready(Batch<Splat>& batch, vtkShaderProgram* program) const {
  if (!batch.bind()) return false;
  const Eigen::Vector4f ramp = session_.picture().first.depth_ramp.cast<float>();
  program->SetUniform4f("depthRamp", ramp.data());
  program->SetUniformf("ownColours", session_.colouring == Colouring::classes ? 0 : 1);
  const auto add = [&](const char* name, int offset, int type, int count) {
    if (!program->IsAttributeUsed(name)) return;
    batch.layout->AddAttributeArray(program, batch.buffer, name, offset, sizeof(Splat), type, count,
                                    false);
  };
  add("position", offsetof(Splat, position), VTK_FLOAT, 3);
  add("facet", offsetof(Splat, facing), VTK_UNSIGNED_CHAR, 4);
  add("paint", offsetof(Splat, colour), VTK_UNSIGNED_CHAR, 4);
  return true;
}

void Canvas::drawMesh(vtkRenderer* renderer) {
  if (!session_.shows_interior || !triangles_.bind(vtkOpenGLBufferObject::ElementArrayBuffer))
    return;
  ready(vertices_, use(meshShader(), renderer));
  triangles_.buffer->Bind();
  glDrawElements(GL_TRIANGLES, 3 * triangles_.count, GL_UNSIGNED_INT, nullptr);
}

void Canvas::drawSplats(vtkRenderer* renderer) {
  vtkShaderProgram* program = use(splatShader(), renderer);
  const Eigen::Matrix4d to_clip = projectionOf(renderer);
  const double pixels = to_clip.row(1).head<3>().norm() * renderer->GetSize()[1] / 2;
  const std::vector<Chunk>& chunks = session_.document().chunks;
  const Level level = levelFor(chunks, to_clip, pixels, budget);
  coarse_ = level.least_pixels > levelFor(chunks, to_clip, pixels, SIZE_MAX).least_pixels;
  program->SetUniformf("pixelRatio", 1);
  program->SetUniformf("leastPixels", level.least_pixels);
  glEnable(GL_PROGRAM_POINT_SIZE);
  if (session_.shows_interior && triangles_.count == 0 && ready(surface_, program)) {
    glMultiDrawArrays(GL_POINTS, level.firsts.data(), level.counts.data(),
                      static_cast<GLsizei>(level.counts.size()));
  }
  if (ready(dots_, program)) glDrawArrays(GL_POINTS, 0, dots_.count);
  glDisable(GL_PROGRAM_POINT_SIZE);
}

void Canvas::drawInsides(vtkOpenGLState* state) const {
  // VTK 9.1 makes one texture for the depths and the stencil, but attaches it for the depths alone.
  GLint texture = 0;
  glGetFramebufferAttachmentParameteriv(GL_DRAW_FRAMEBUFFER, GL_DEPTH_ATTACHMENT,
                                        GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME, &texture);
  glFramebufferTexture(GL_DRAW_FRAMEBUFFER, GL_STENCIL_ATTACHMENT, texture, 0);
  const vtkOpenGLState::ScopedglEnableDisable stencil(state, GL_STENCIL_TEST);
  state->vtkglEnable(GL_STENCIL_TEST);
  state->vtkglClear(GL_STENCIL_BUFFER_BIT);
  int first = 0;
  for (const int end : inside_ends_) {
    for (const bool tints : {false, true}) {
      const GLboolean paints = tints ? GL_TRUE : GL_FALSE;
      const GLenum change = tints ? GL_ZERO : GL_INVERT;
      state->vtkglColorMask(paints, paints, paints, paints);
      glStencilFunc(tints ? GL_NOTEQUAL : GL_ALWAYS, 0, ~0U);
      glStencilOp(GL_KEEP, change, change);
      glDrawArrays(GL_TRIANGLES, first, end - first);
    }
    first = end;
  }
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
    add("paint", offsetof(Corner, paint), 3);
    Eigen::Vector4f ink = Eigen::Vector4f::Zero();
    if (stroke.colour) ink = (paintOf(*stroke.colour) / 255).homogeneous();
    program->SetUniform4f("ink", ink.data());
    program->SetUniformf("opacity", stroke.opacity);
    program->SetUniformf("width", stroke.width);
    program->SetUniformf("lift", stroke.lift);
    state->SetEnumState(GL_DEPTH_TEST, !stroke.through);
    if (stroke.part == Stroke::Part::insides) {
      drawInsides(state);
    } else {
      glDrawArrays(GL_TRIANGLES, 0, batch.count);
    }
    batch.layout->Release();
  }
}

int Canvas::RenderOpaqueGeometry(vtkViewport* viewport) {
  drawMesh(static_cast<vtkRenderer*>(viewport));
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
  release(vertices_);
  release(triangles_);
  std::for_each(parts_.begin(), parts_.end(), release);
}

}  // namespace pcl::lodd::app
