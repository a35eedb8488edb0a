#include "viewer/scene.h"

#include <vtkCamera.h>
#include <vtkCullerCollection.h>

#include "viewer/captions.h"

namespace pcl::lodd::app {
namespace {

/// Five stops of the viridis scale (van der Walt and Smith), which rises evenly in lightness.
constexpr std::array<Rgb, 5> kHeat = {
    {{68, 1, 84}, {59, 82, 139}, {33, 145, 140}, {94, 201, 98}, {253, 231, 37}}};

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

void Scene::showColours() {
  const Document& document = *session_.document();
  const Result& result = session_.result();
  const Colouring colouring = session_.colouring;
  std::vector<Splat> splats = session_.picture().splats, dots;
  for (std::size_t i = 0; i < splats.size(); ++i) {
    Splat& splat = splats[i];
    const std::uint32_t row = document.splats.rows[i];
    if (colouring == Colouring::file) {
      splat.colour = document.colours[row];
    } else if (colouring == Colouring::score) {
      std::copy_n(scale_->MapValue(result.scores[row]), 3, splat.colour.begin());
    } else if (!document.filled.empty() && document.filled[row]) {
      splat.colour = kFilledColour;
      splat.style = Splat::Style::painted;
    }
    const std::optional<Splat> dot = splat.dot(result.classes[row]);
    if (dot && (colouring == Colouring::classes || !session_.shows_interior)) dots.push_back(*dot);
  }
  canvas_->setSplats(std::move(splats), std::move(dots));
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
    session_.setListLength(ListRows::countIn(size.y()));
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
  overlay_.followCamera(projectionOf(renderer_), eye,
                        session_.document()->frame.scale() * 2 * half_height / size.y());
}

int Scene::pick(int x, int y) const {
  constexpr double kReach = 7;  // Pixels.
  const Eigen::Matrix4d projection = projectionOf(renderer_);
  const Eigen::Array2d size = Eigen::Array2i(renderer_->GetSize()).cast<double>();
  const Eigen::Array2d pixel(x - renderer_->GetOrigin()[0], y);
  const Eigen::Vector3d eye(renderer_->GetActiveCamera()->GetPosition());
  const Splats& splats = session_.document()->splats;
  const Cut cut = session_.cut();
  int best = -1;
  std::pair<bool, double> best_rank(true, 1);
  for (std::size_t i = 0; i < splats.list.size(); ++i) {
    const Splat& splat = splats.list[i];
    const Eigen::Vector3d view =
        (projection * splat.position.cast<double>().homogeneous()).hnormalized();
    if (view.z() < -1 || view.z() > 1 ||
        ((view.head<2>().array() + 1) / 2 * size - pixel).matrix().norm() > kReach ||
        cut.hides(splat.position, splat.normal(), eye)) {
      continue;
    }
    // Marked points are drawn over the rest, so they are picked first.
    const std::pair rank(session_.result().classes[splats.rows[i]] == PointClass::interior,
                         view.z());
    if (rank >= best_rank || (rank.first && !session_.shows_interior)) continue;
    best_rank = rank;
    best = static_cast<int>(i);
  }
  return best;
}

}  // namespace pcl::lodd::app
