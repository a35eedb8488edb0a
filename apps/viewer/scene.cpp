#include "viewer/scene.h"

#include <vtkCamera.h>
#include <vtkCullerCollection.h>

#include <map>

#include "viewer/captions.h"
#include "viewer/panel.h"

namespace pcl::lodd::app {
namespace {

/// Five stops of the viridis scale (van der Walt and Smith), which rises evenly in lightness.
constexpr std::array<Rgb, 5> kHeat = {
    {{68, 1, 84}, {59, 82, 139}, {33, 145, 140}, {94, 201, 98}, {253, 231, 37}}};

// The points outside the box that was checked.
constexpr Rgb kUnused = {250, 246, 232};

// Nothing nearer than this share of the way to the focus is drawn, which keeps depths precise.
constexpr double kNearShare = 0.02;
// The scene is the unit ball, and strays are drawn to this distance from it.
constexpr double kFarthestStray = 20;

}  // namespace

Scene::Scene(Session& session, vtkRenderWindow* window, vtkRenderer* renderer)
    : session_(session),
      renderer_(renderer),
      canvas_(vtkSmartPointer<Canvas>::Take(new Canvas(session))),
      overlay_(session, top_) {
  renderer->SetBackground(1, 1, 1);
  // The canvas leaves out what is not in sight, and has strays beyond its bounds.
  renderer->GetCullers()->RemoveAllItems();
  renderer->AddViewProp(canvas_);
  window->SetNumberOfLayers(2);
  top_->SetLayer(1);
  top_->InteractiveOff();
  window->AddRenderer(top_);
  showResult();
}

void Scene::showResult() {
  canvas_->showLoops();
  scaleScores();
  showColours();
}

void Scene::scaleScores() {
  const auto [low, high] = scoreRange(session_.result().scores);
  scale_->RemoveAllPoints();
  for (std::size_t i = 0; i < kHeat.size(); ++i) {
    scale_->AddRGBPoint(low + (high - low) * static_cast<double>(i) / (kHeat.size() - 1),
                        kHeat[i][0] / 255.0, kHeat[i][1] / 255.0, kHeat[i][2] / 255.0);
  }
}

void Scene::paint(Splat& splat, std::size_t row) const {
  const Document& document = session_.document();
  const Result& result = session_.result();
  if (session_.colouring == Colouring::file) {
    splat.colour = document.colours[row];
  } else if (session_.colouring == Colouring::score) {
    std::copy_n(scale_->MapValue(result.scores[row]), 3, splat.colour.begin());
  } else if (result.classes[row] == PointClass::invalid) {
    splat.paint(kUnused);
  } else if (!document.filled.empty() && document.filled[row]) {
    splat.paint(kFilledColour);
  } else if (!result.face_ids.empty()) {
    splat.paintFace(result.face_ids[row]);
  }
}

void Scene::showMesh() {
  if (!session_.shown().meshing) return canvas_->setMesh({}, {});
  const Mesh& mesh = session_.shown().meshing->mesh();
  std::vector<Splat> vertices(mesh.vertices.size());
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    vertices[i].position = session_.document().frame.toScene(mesh.vertices[i]).cast<float>();
    paint(vertices[i], mesh.rows[i]);
  }
  canvas_->setMesh(std::move(vertices), mesh.triangles);
}

void Scene::showColours() {
  const Document& document = session_.document();
  const Result& result = session_.result();
  if (session_.colouring == Colouring::file && document.colours.empty()) {
    session_.colouring = Colouring::classes;
  }
  std::map<int, const Entry*> listed;
  for (const Entry& entry : session_.list.listed()) listed[entry.loop->id] = &entry;
  const bool has_dots = session_.colouring == Colouring::classes || !session_.shows_interior;
  std::vector<Splat> splats = session_.picture().splats, dots;
  for (std::size_t i = 0; i < splats.size(); ++i) {
    const std::uint32_t row = document.splats.rows[i];
    paint(splats[i], row);
    std::optional<Splat> dot = has_dots ? splats[i].dot(result.classes[row]) : std::nullopt;
    if (dot && result.loop_ids[row] >= 0) {
      const auto entry = listed.find(result.loop_ids[row]);
      if (entry == listed.end()) continue;
      dot->colour = keyOf(entry->second->category).colour;
      if (!entry->second->isClearHole()) dot->style = Splat::Style::quiet;
    }
    if (dot) dots.push_back(*dot);
  }
  canvas_->setSplats(std::move(splats), std::move(dots));
  showMesh();
  showTexts();
}

void Scene::showTexts() {
  canvas_->showSelection();
  size_.setZero();
}

void Scene::prepareFrame(std::size_t budget) {
  canvas_->budget = budget;
  const Eigen::Vector2i size(top_->GetSize());
  if (size != size_) {
    size_ = size;
    // A narrow window still gets a strip of the picture.
    renderer_->SetViewport(std::min(1.0 * kPanelWidth / size.x(), 0.9), 0, 1, 1);
    session_.list.setLength(listRoom(session_, size.y()));
    overlay_.showTexts(session_.colouring == Colouring::score ? scale_.Get() : nullptr);
  }
  vtkCamera* camera = renderer_->GetActiveCamera();
  const Eigen::Vector3d eye(camera->GetPosition());
  camera->SetClippingRange(kNearShare * camera->GetDistance(),
                           eye.norm() + camera->GetDistance() + kFarthestStray);
  const double half_height =
      camera->GetParallelProjection() != 0
          ? camera->GetParallelScale()
          : camera->GetDistance() * std::tan(camera->GetViewAngle() * M_PI / 360);
  overlay_.followCamera(projection(),
                        session_.document().frame.scale() * 2 * half_height / size.y(), box);
}

Projection Scene::projection() const {
  const Eigen::Vector2d corner(renderer_->GetOrigin()[0], 0);
  return {projectionOf(renderer_),
          Eigen::Vector3d(renderer_->GetActiveCamera()->GetPosition()),
          {corner, corner + Eigen::Vector2i(renderer_->GetSize()).cast<double>()}};
}

}  // namespace pcl::lodd::app
