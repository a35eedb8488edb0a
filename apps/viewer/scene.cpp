#include "viewer/scene.h"

#include <vtkCamera.h>
#include <vtkEDLShading.h>
#include <vtkMatrix4x4.h>
#include <vtkRenderStepsPass.h>

#include <Eigen/Geometry>

#include "core/statistics.h"
#include "io/result/palette.h"
#include "viewer/captions.h"

namespace pcl::lodd::app {
namespace {

/// Five stops of the viridis scale (van der Walt and Smith), which rises evenly in lightness.
constexpr std::array<detail::Rgb, 5> kHeat = {
    {{68, 1, 84}, {59, 82, 139}, {33, 145, 140}, {94, 201, 98}, {253, 231, 37}}};
constexpr detail::Rgb kSurface = {236, 234, 229};

bool isMarked(PointClass kind) { return isBoundary(kind) || kind == PointClass::stray; }

}  // namespace

Scene::Scene(const Session& session, vtkRenderWindow* window, vtkRenderer* renderer,
             Eigen::Vector3d light)
    : session_(session),
      renderer_(renderer),
      light_(std::move(light)),
      surface_(renderer),
      marks_(marked_),
      overlay_(marked_, top_) {
  const vtkNew<vtkRenderStepsPass> steps;
  const vtkNew<vtkEDLShading> eye_dome;
  eye_dome->SetDelegatePass(steps);
  renderer->SetPass(eye_dome);
  renderer->SetBackground(1, 1, 1);
  window->SetNumberOfLayers(3);
  for (vtkRenderer* layer : {marked_.Get(), top_.Get()}) {
    layer->SetLayer(layer == top_ ? 2 : 1);
    layer->InteractiveOff();
    layer->SetActiveCamera(renderer->GetActiveCamera());
    window->AddRenderer(layer);
  }
  marked_->PreserveDepthBufferOn();
  showResult();
}

void Scene::showResult() {
  const Appearance& look = session_.document()->appearance;
  if (drawn_ != session_.document()) {
    surface_.set(look, detail::sequence<std::uint32_t>(look.rows.size()));
  }
  drawn_ = session_.document();
  std::vector<std::uint32_t> marked;
  for (std::uint32_t entry = 0; entry < look.rows.size(); ++entry) {
    if (isMarked(session_.result().classes[look.rows[entry]])) marked.push_back(entry);
  }
  marks_.set(look, marked);
  marks_.paint([&](std::size_t entry) {
    return detail::classColour(session_.result().classes[look.rows[entry]]);
  });
  scaleScores();
  showColours();
}

void Scene::scaleScores() {
  const std::vector<float>& scores = session_.result().scores;
  std::vector<float> sample;
  for (std::size_t row = 0; row < scores.size(); row += detail::strideFor(scores.size(), 20000)) {
    if (std::isfinite(scores[row])) sample.push_back(scores[row]);
  }
  const double low = sample.empty() ? 0 : detail::quantile(sample, 0.002);
  const double span = sample.empty() ? 1 : std::max(detail::quantile(sample, 0.998) - low, 1e-9);
  scale_->RemoveAllPoints();
  for (std::size_t i = 0; i < kHeat.size(); ++i) {
    scale_->AddRGBPoint(low + span * static_cast<double>(i) / (kHeat.size() - 1),
                        kHeat[i][0] / 255.0, kHeat[i][1] / 255.0, kHeat[i][2] / 255.0);
  }
}

detail::Rgb Scene::surfaceColour(std::size_t entry) const {
  const int row = drawn_->appearance.rows[entry];
  if (session_.colouring == Colouring::file) return drawn_->colours[row];
  if (session_.colouring == Colouring::score) {
    const unsigned char* heat = scale_->MapValue(session_.result().scores[row]);
    return {heat[0], heat[1], heat[2]};
  }
  // The normals have no sign, so the light is two-sided.
  const double shade =
      0.55 + 0.45 * std::abs(light_.dot(drawn_->appearance.normals[entry].cast<double>()));
  detail::Rgb colour = !drawn_->filled.empty() && drawn_->filled[row] ? kFilledColour : kSurface;
  for (std::uint8_t& channel : colour) {
    channel = static_cast<std::uint8_t>(channel * (shade < 1 ? shade : 1));
  }
  return colour;
}

void Scene::showColours() {
  surface_.paint([this](std::size_t entry) { return surfaceColour(entry); });
  surface_.setVisible(session_.shows_interior);
  marks_.setVisible(session_.colouring == Colouring::classes || !session_.shows_interior);
  showTexts();
}

void Scene::showTexts() {
  overlay_.showLoops(session_);
  overlay_.showTexts(session_, session_.colouring == Colouring::score ? scale_.Get() : nullptr);
}

void Scene::followCamera() {
  vtkCamera* camera = renderer_->GetActiveCamera();
  const double half_height =
      camera->GetParallelProjection() != 0
          ? camera->GetParallelScale()
          : camera->GetDistance() * std::tan(camera->GetViewAngle() * detail::kPi / 360);
  const double pixels_per_unit = renderer_->GetSize()[1] / (2 * half_height);
  surface_.resize(pixels_per_unit, 2, 60);
  marks_.resize(pixels_per_unit / 2.5, 2, 9);
  // Shrinking the marks toward the eye lifts them off the surface, and moves none on the screen.
  vtkActorCollection* actors = marked_->GetActors();
  actors->InitTraversal();
  while (vtkActor* actor = actors->GetNextActor()) {
    actor->SetOrigin(camera->GetPosition());
    actor->SetScale(0.97);
  }
  // The scene is the unit ball, give or take its strays, whatever is hidden.
  const double depth = -Eigen::Vector3d(camera->GetPosition())
                            .dot(Eigen::Vector3d(camera->GetDirectionOfProjection()));
  camera->SetClippingRange(std::max(depth - 3, camera->GetDistance() / 20),
                           std::max(depth, camera->GetDistance()) + 6);
  overlay_.placeLabels();
}

int Scene::pick(int x, int y) const {
  constexpr double kReach = 7;  // Pixels.
  const vtkMatrix4x4* matrix = renderer_->GetActiveCamera()->GetCompositeProjectionTransformMatrix(
      renderer_->GetTiledAspectRatio(), -1, 1);
  const Eigen::Matrix4d projection =
      Eigen::Matrix<double, 4, 4, Eigen::RowMajor>(matrix->GetData());
  const Eigen::Array2d size(renderer_->GetSize()[0], renderer_->GetSize()[1]);
  const Appearance& look = drawn_->appearance;
  int best = -1;
  std::pair<bool, double> best_rank(true, 1);
  for (std::size_t entry = 0; entry < look.rows.size(); ++entry) {
    const Eigen::Vector3d view =
        (projection * look.positions[entry].cast<double>().homogeneous()).hnormalized();
    if (view.z() < -1 ||
        ((view.head<2>().array() + 1) / 2 * size - Eigen::Array2d(x, y)).matrix().norm() > kReach) {
      continue;
    }
    // Marked points are drawn over the rest, so they are picked first.
    const std::pair rank(!isMarked(session_.result().classes[look.rows[entry]]), view.z());
    if (rank >= best_rank || (rank.first && !session_.shows_interior)) continue;
    best_rank = rank;
    best = look.rows[entry];
  }
  return best;
}

}  // namespace pcl::lodd::app
