#include "viewer/window.h"

#include <pcl/visualization/pcl_visualizer.h>
#include <vtkCamera.h>
#include <vtkPNGWriter.h>
#include <vtkRenderWindowInteractor.h>
#include <vtkWindowToImageFilter.h>

#include <chrono>
#include <csignal>

#include "viewer/camera.h"
#include "viewer/captions.h"
#include "viewer/keys.h"
#include "viewer/scene.h"

namespace pcl::lodd::app {
namespace {

namespace vis = pcl::visualization;
using Clock = std::chrono::steady_clock;

constexpr int kWidth = 1200;
constexpr int kHeight = 800;
constexpr int kTickMilliseconds = 30;
constexpr std::chrono::duration<double> kFlightTime(0.5);

volatile std::sig_atomic_t asked_to_quit = 0;

/// From above the viewer's left shoulder.
Eigen::Vector3d lightFor(const Viewing& viewing) {
  return (viewing.back + 0.6 * viewing.up - 0.5 * viewing.up.cross(viewing.back)).normalized();
}

class Window {
 public:
  explicit Window(Session& session)
      : session_(session),
        visualizer_("pcl_lodd"),
        window_(visualizer_.getRenderWindow()),
        renderer_(visualizer_.getRendererCollection()->GetFirstRenderer()),
        first_view_(firstView(look(), session.document()->points,
                              session.document()->cloud.sensor(), session.result().loops)),
        scene_(session, window_, renderer_, lightFor(first_view_)) {
    visualizer_.setShowFPS(false);
    window_->SetMultiSamples(0);
    window_->SetSize(kWidth, kHeight);
    window_->SetPosition(0, 0);
    window_->AddObserver(vtkCommand::StartEvent, &scene_, &Scene::followCamera);
    setPose(overview());
    window_->Render();
  }

  ~Window() { window_->RemoveObservers(vtkCommand::StartEvent); }
  Window(const Window&) = delete;
  Window& operator=(const Window&) = delete;

  void interact() {
    visualizer_.registerKeyboardCallback([this](const vis::KeyboardEvent& event) { onKey(event); });
    visualizer_.registerMouseCallback([this](const vis::MouseEvent& event) { onMouse(event); });
    vtkRenderWindowInteractor* interactor = window_->GetInteractor();
    interactor->AddObserver(vtkCommand::TimerEvent, this, &Window::onTick);
    interactor->CreateRepeatingTimer(kTickMilliseconds);
    for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
      std::signal(signal, [](int) { asked_to_quit = 1; });
    }
    interactor->Start();
  }

  void capture(detail::OutputFile& file) {
    const vtkNew<vtkWindowToImageFilter> image;
    image->SetInput(window_);
    image->ReadFrontBufferOff();
    const vtkNew<vtkPNGWriter> writer;
    writer->SetInputConnection(image->GetOutputPort());
    writer->WriteToMemoryOn();
    writer->Write();
    file.write({reinterpret_cast<const char*>(writer->GetResult()->GetPointer(0)),
                static_cast<std::size_t>(writer->GetResult()->GetNumberOfValues())});
  }

 private:
  struct Flight {
    Pose from;
    Pose to;
    Clock::time_point start;
  };

  const Appearance& look() const { return session_.document()->appearance; }
  Pose overview() const {
    return frameCloud(look(), first_view_,
                      static_cast<double>(window_->GetSize()[0]) / window_->GetSize()[1]);
  }

  Pose pose() const {
    vtkCamera* camera = renderer_->GetActiveCamera();
    camera->OrthogonalizeViewUp();
    return {{Eigen::Vector3d(camera->GetViewPlaneNormal()), Eigen::Vector3d(camera->GetViewUp())},
            Eigen::Vector3d(camera->GetFocalPoint()),
            camera->GetDistance()};
  }

  void setPose(const Pose& pose) {
    const Eigen::Vector3d eye = pose.focus + pose.distance * pose.viewing.back;
    vtkCamera* camera = renderer_->GetActiveCamera();
    camera->SetViewAngle(kViewAngle);
    camera->SetParallelScale(pose.distance * std::tan(kViewAngle * M_PI / 360));
    camera->SetFocalPoint(pose.focus.data());
    camera->SetPosition(eye.data());
    camera->SetViewUp(pose.viewing.up.data());
  }

  void saveScreenshot() {
    try {
      detail::OutputFile file(session_.freePath("_view", ".png"));
      capture(file);
      file.commit();
      session_.message = "Saved " + file.path();
    } catch (const std::exception& error) {
      session_.message = error.what();
    }
  }

  void onKey(const vis::KeyboardEvent& event) {
    if (!event.keyDown() || event.isCtrlPressed() || event.isAltPressed()) return;
    if (event.getKeySym() == "Escape") asked_to_quit = 1;
    const Effect effect = press(session_, static_cast<char>(event.getKeyCode()));
    if (effect == Effect::none) return;
    if (effect == Effect::fly) {
      flight_ = {pose(), frameHole(look(), *session_.selectedHole(), pose()), Clock::now()};
    }
    if (effect == Effect::overview) flight_ = {pose(), overview(), Clock::now()};
    if (effect == Effect::screenshot) saveScreenshot();
    if (effect == Effect::colours) scene_.showColours();
    redraw();
  }

  /// A click picks; a drag turns the view.
  void onMouse(const vis::MouseEvent& event) {
    if (event.getButton() != vis::MouseEvent::LeftButton) return;
    const Eigen::Vector2i at(event.getX(), event.getY());
    if (event.getType() == vis::MouseEvent::MouseButtonPress) pressed_at_ = at;
    if (event.getType() != vis::MouseEvent::MouseButtonRelease ||
        (at - pressed_at_).squaredNorm() > 9) {
      return;
    }
    const int row = scene_.pick(at.x(), at.y());
    session_.message = row < 0 ? "" : describePoint(session_, row);
    redraw();
  }

  void onTick() {
    // PCLVisualizer::close() crashes on some X servers, so the interactor is stopped instead.
    if (asked_to_quit != 0) return window_->GetInteractor()->TerminateApp();
    if (session_.poll()) {
      scene_.showResult();
      redraw();
    }
    if (!flight_) return;
    const double share = (Clock::now() - flight_->start) / kFlightTime;
    setPose(between(flight_->from, flight_->to, share));
    if (share >= 1) flight_.reset();
    window_->Render();
  }

  /// Messages also go to the terminal, where they can be copied.
  void redraw() {
    if (!session_.message.empty()) std::cerr << session_.message << "\n";
    scene_.showTexts();
    window_->Render();
  }

  Session& session_;
  vis::PCLVisualizer visualizer_;
  vtkRenderWindow* window_;
  vtkRenderer* renderer_;
  Viewing first_view_;
  Scene scene_;
  std::optional<Flight> flight_;
  Eigen::Vector2i pressed_at_ = Eigen::Vector2i::Zero();
};

}  // namespace

void showWindow(Session& session, detail::OutputFile* screenshot) {
  // PCL 1.13 calls what VTK 9 deprecates, and VTK would print each warning.
  vtkObject::GlobalWarningDisplayOff();
  Window window(session);
  if (screenshot != nullptr) {
    window.capture(*screenshot);
  } else {
    window.interact();
  }
}

}  // namespace pcl::lodd::app
