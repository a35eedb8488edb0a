#include "viewer/window.h"

#include <pcl/lodd/io/writer.h>
#include <pcl/visualization/pcl_visualizer.h>
#include <vtkCamera.h>
#include <vtkPNGWriter.h>
#include <vtkRenderWindowInteractor.h>
#include <vtkVersionMacros.h>
#include <vtkWindowToImageFilter.h>

#include <chrono>
#include <csignal>

#include "viewer/display.h"
#include "viewer/panel.h"
#include "viewer/scene.h"

namespace pcl::lodd::app {
namespace {

namespace vis = pcl::visualization;
using Clock = std::chrono::steady_clock;

constexpr int kWidth = 1200;
constexpr int kHeight = 800;
// Frames are drawn at ticks, and at least a tick apart, so there can be sixty in a second.
constexpr std::chrono::milliseconds kTick(8);
// Newer releases of VTK spin for up to a millisecond before each tick, so an idle window has few.
constexpr std::chrono::milliseconds kIdleTick(100), kIdleTime(1000);
constexpr std::chrono::duration<double> kFlightTime(0.5);

// The camera has come to rest when it has not moved for this long.
constexpr std::chrono::duration<double> kRestTime(0.25);
// A frame at rest has at most a few points for each pixel.
constexpr std::size_t kRestingPoints = 8'000'000;
// A frame in motion gets as many points as take this time, but enough to show the scan.
constexpr std::chrono::duration<double> kFrameTime(0.04);
constexpr std::size_t kFewestMovingPoints = 50'000;
// As in most lists on a desktop.
constexpr int kRowsInScroll = 3;

volatile std::sig_atomic_t asked_to_quit = 0;

/// PCLVisualizer makes its window's buffers at once, so the stencil must be asked for before.
vtkSmartPointer<vtkRenderWindow> windowWithStencil() {
  auto window = vtkSmartPointer<vtkRenderWindow>::New();
  window->StencilCapableOn();
  return window;
}

class Window {
 public:
  explicit Window(Session& session)
      : session_(session),
        visualizer_(vtkSmartPointer<vtkRenderer>::New(), windowWithStencil(), "pcl_lodd"),
        window_(visualizer_.getRenderWindow()),
        renderer_(visualizer_.getRendererCollection()->GetFirstRenderer()),
        scene_(session, window_, renderer_) {
    visualizer_.setShowFPS(false);
    window_->SetMultiSamples(0);
    window_->SetSize(kWidth, kHeight);
    window_->SetPosition(0, 0);
    window_->AddObserver(vtkCommand::StartEvent, this, &Window::onFrameStart);
    window_->AddObserver(vtkCommand::EndEvent, this, &Window::onFrameEnd);
    setPose(session.shot().pose);
    window_->Render();
  }

  ~Window() {
    window_->RemoveObservers(vtkCommand::StartEvent);
    window_->RemoveObservers(vtkCommand::EndEvent);
  }
  Window(const Window&) = delete;
  Window& operator=(const Window&) = delete;

  void interact() {
    visualizer_.registerMouseCallback([this](const vis::MouseEvent& event) { onMouse(event); });
    vtkRenderWindowInteractor* interactor = window_->GetInteractor();
    // Frames are drawn only at ticks, so that events which have queued up share one.
    interactor->EnableRenderOff();
    interactor->AddObserver(vtkCommand::RenderEvent, this, &Window::askForFrame);
    // This replaces the style's own handler, which draws the whole scene at each tick. In a drag,
    // ticks reach nothing but the style.
    visualizer_.getInteractorStyle()->AddObserver(vtkCommand::TimerEvent, this, &Window::onTick);
    // These come before the style's handlers, and keep an event from them by returning true.
    interactor->AddObserver(vtkCommand::KeyPressEvent, this, &Window::onKey, 1);
    interactor->AddObserver(vtkCommand::LeftButtonPressEvent, this, &Window::onPress, 1);
    for (const auto event : {vtkCommand::MouseMoveEvent, vtkCommand::LeftButtonReleaseEvent}) {
      interactor->AddObserver(event, this, &Window::onBoxDrag, 1);
    }
    for (const auto event :
         {vtkCommand::MouseWheelForwardEvent, vtkCommand::MouseWheelBackwardEvent}) {
      interactor->AddObserver(event, this, &Window::onWheel, 1);
    }
    timer_ = interactor->CreateRepeatingTimer(tick_.count());
    interactor->Start();
  }

  std::string capture() {
    moved_at_ = {};
    const vtkNew<vtkWindowToImageFilter> image;
    image->SetInput(window_);
    image->ReadFrontBufferOff();
    const vtkNew<vtkPNGWriter> writer;
    writer->SetInputConnection(image->GetOutputPort());
    writer->WriteToMemoryOn();
    writer->Write();
    return {reinterpret_cast<const char*>(writer->GetResult()->GetPointer(0)),
            static_cast<std::size_t>(writer->GetResult()->GetNumberOfValues())};
  }

 private:
  struct Flight {
    Pose from;
    Pose to;
    Clock::time_point start;
  };

  /// Of the picture beside the panel.
  double aspect() const {
    return std::max(window_->GetSize()[0] - kPanelWidth, 1) /
           static_cast<double>(window_->GetSize()[1]);
  }

  Pose pose() const {
    vtkCamera* camera = renderer_->GetActiveCamera();
    camera->OrthogonalizeViewUp();
    const double spread = std::tan(camera->GetViewAngle() * M_PI / 360);
    return {Eigen::Vector3d(camera->GetViewPlaneNormal()), Eigen::Vector3d(camera->GetViewUp()),
            Eigen::Vector3d(camera->GetFocalPoint()), camera->GetDistance(),
            Eigen::Vector2d(spread * aspect(), spread)};
  }

  void setPose(const Pose& pose) {
    vtkCamera* camera = renderer_->GetActiveCamera();
    camera->SetViewAngle(std::atan(pose.spreadFor(aspect())) * 360 / M_PI);
    camera->SetParallelScale(pose.distance * pose.spreadFor(aspect()));
    camera->SetFocalPoint(pose.focus.data());
    camera->SetPosition(pose.eye().data());
    camera->SetViewUp(pose.up.data());
  }

  void flyTo(const Pose& target) { flight_ = {pose(), target, Clock::now()}; }

  /// A pause in a drag is no rest, since a full frame would hold up the next move.
  bool isAtRest() {
    return Clock::now() - moved_at_ > kRestTime &&
           visualizer_.getInteractorStyle()->GetState() == VTKIS_NONE;
  }

  void askForFrame() {
    needs_frame_ = true;
    setTick(kTick);
  }

  void setTick(std::chrono::milliseconds tick) {
    if (timer_ == 0 || std::exchange(tick_, tick) == tick) return;
    window_->GetInteractor()->DestroyTimer(timer_);
    timer_ = window_->GetInteractor()->CreateRepeatingTimer(tick.count());
  }

  void onFrameStart() {
    needs_frame_ = false;
    frame_start_ = Clock::now();
    const Eigen::Vector3d eye(renderer_->GetActiveCamera()->GetPosition());
    if (eye != last_eye_) moved_at_ = frame_start_;
    last_eye_ = eye;
    moving_ = !isAtRest();
    scene_.prepareFrame(moving_ ? moving_points_ : kRestingPoints);
  }

  void onFrameEnd() {
    frame_end_ = Clock::now();
    if (!moving_) return;
    moved_at_ = frame_end_;
    if (!scene_.isCoarse() && moved_at_ - frame_start_ < kFrameTime) return;
    const double change = std::clamp(kFrameTime / (moved_at_ - frame_start_), 0.5, 2.0);
    moving_points_ = std::clamp(static_cast<std::size_t>(change * moving_points_),
                                kFewestMovingPoints, kRestingPoints);
  }

  void saveScreenshot() {
    try {
      const std::string path = session_.freePath("_view", ".png");
      io::Writer writer({{path, io::Content::picture}});
      writer.write(path, capture());
      writer.commit();
      session_.message = "Saved " + path;
    } catch (const std::exception& error) {
      session_.message = error.what();
    }
  }

  /// True if the key is none of PCLVisualizer's.
  bool onKey(vtkObject* /*interactor*/, unsigned long /*event*/, void* /*data*/) {
    vtkRenderWindowInteractor* interactor = window_->GetInteractor();
    const std::string name = interactor->GetKeySym() != nullptr ? interactor->GetKeySym() : "";
    // Up to VTK 9.3, a key is named as if Shift were up.
    constexpr bool kDropsShift = VTK_VERSION_NUMBER < VTK_VERSION_CHECK(9, 4, 0);
    const bool lacks_shift = kDropsShift && interactor->GetShiftKey() != 0;
    char key = characterOf(window_->GetGenericDisplayId(), name, lacks_shift);
    if (interactor->GetControlKey() != 0 && key == 'z') {
      key = 'A';
    } else if (interactor->GetControlKey() != 0 || interactor->GetAltKey() != 0) {
      return false;
    }
    if (name == "Next" || name == "Prior") key = name == "Next" ? ')' : '(';
    if (name == "Escape" && session_.tool == Tool::select) asked_to_quit = 1;
    if (name == "Escape") key = session_.tool == Tool::ruler ? 'D' : 'I';
    if (key == 'f' || key == 'F') centreOnPointer();
    const Effect effect = press(session_, key);
    apply(effect);
    // Shift by itself has no character.
    return effect != Effect::none || key == 0;
  }

  void apply(Effect effect) {
    if (effect == Effect::none) return;
    if (session_.tool != Tool::box) scene_.box.reset();
    if (effect == Effect::fly) flyTo(session_.shot().pose);
    if (effect == Effect::screenshot) saveScreenshot();
    if (effect == Effect::colours) scene_.showColours();
    if (effect == Effect::loops) scene_.showResult();
    // Messages also go to the terminal, where they can be copied.
    if (!session_.message.empty()) std::cerr << session_.message << "\n";
    scene_.showTexts();
    askForFrame();
  }

  /// The middle of the pixel of the last event.
  Eigen::Vector2d pointer() const {
    const int* at = window_->GetInteractor()->GetEventPosition();
    return {at[0] + 0.5, window_->GetSize()[1] - at[1] - 0.5};
  }

  /// VTK's key for this finds only the points of its own mappers.
  void centreOnPointer() {
    const int row = pick(session_, scene_.projection(), pointer()).row;
    if (row < 0) return;
    Pose target = pose();
    target.focus = session_.document().scenePosition(row);
    flyTo(target);
  }

  /// True if the press starts no turn. The same holds for the next two.
  bool onPress(vtkObject* /*interactor*/, unsigned long /*event*/, void* /*data*/) {
    pressed_at_ = pointer();
    if (pressed_at_.x() < kPanelWidth) {
      apply(clickPanel(session_, pressed_at_));
      return true;
    }
    if (session_.tool == Tool::box) scene_.box.emplace(pressed_at_);
    return scene_.box.has_value();
  }

  bool onBoxDrag(vtkObject* /*interactor*/, unsigned long event, void* /*data*/) {
    if (!scene_.box) return false;
    const Projection projection = scene_.projection();
    const Pixels box = Pixels(pressed_at_).extend(pointer()).intersection(projection.frame);
    scene_.box = box;
    askForFrame();
    if (event == vtkCommand::LeftButtonReleaseEvent) {
      scene_.box.reset();
      apply(finishBox(session_, projection, box));
    }
    return true;
  }

  bool onWheel(vtkObject* /*interactor*/, unsigned long event, void* /*data*/) {
    if (pointer().x() >= kPanelWidth) return false;
    session_.list.scroll(event == vtkCommand::MouseWheelForwardEvent ? -kRowsInScroll
                                                                     : kRowsInScroll);
    session_.message.clear();
    apply(Effect::text);
    return true;
  }

  /// A click picks; a drag turns the view. During that, events reach nothing but the style.
  void onMouse(const vis::MouseEvent& event) {
    if (event.getButton() == vis::MouseEvent::LeftButton &&
        event.getType() == vis::MouseEvent::MouseButtonRelease && pressed_at_.x() >= kPanelWidth &&
        (pointer() - pressed_at_).norm() <= kSlipPixels) {
      apply(click(session_, pick(session_, scene_.projection(), pointer())));
    }
  }

  void onTick() {
    // PCLVisualizer::close() crashes on some X servers, so the interactor is stopped instead.
    if (asked_to_quit != 0) return window_->GetInteractor()->TerminateApp();
    // An overdue tick comes after each event, so those that have queued up get their turn first.
    if (Clock::now() - frame_end_ < kTick) return;
    const std::size_t file = session_.file();
    if (session_.poll()) apply(Effect::loops);
    if (session_.file() != file) {
      flight_.reset();
      setPose(session_.shot().pose);
      std::cerr << "Showing " << session_.path() << "\n";
    }
    if (flight_) {
      const double share = (Clock::now() - flight_->start) / kFlightTime;
      setPose(between(flight_->from, flight_->to, share));
      if (share >= 1) flight_.reset();
      askForFrame();
    }
    if (needs_frame_ || (moving_ && scene_.isCoarse() && isAtRest())) window_->Render();
    if (Clock::now() - frame_end_ > kIdleTime) setTick(kIdleTick);
  }

  Session& session_;
  vis::PCLVisualizer visualizer_;
  vtkRenderWindow* window_;
  vtkRenderer* renderer_;
  Scene scene_;
  std::optional<Flight> flight_;
  Eigen::Vector2d pressed_at_ = Eigen::Vector2d::Zero();
  /// The first frame counts as one in motion, so that it comes quickly.
  Eigen::Vector3d last_eye_ = Eigen::Vector3d::Constant(NAN);
  Clock::time_point moved_at_;
  Clock::time_point frame_start_;
  Clock::time_point frame_end_;
  /// Whether the last frame was drawn in motion.
  bool moving_ = false;
  bool needs_frame_ = false;
  /// The id of the timer; 0 until the window takes events.
  int timer_ = 0;
  std::chrono::milliseconds tick_ = kTick;
  std::size_t moving_points_ = kFewestMovingPoints;
};

}  // namespace

void showWindow(Session& session) {
  // PCL 1.13 calls what VTK 9 deprecates, and VTK would print each warning.
  vtkObject::GlobalWarningDisplayOff();
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    std::signal(signal, [](int) { asked_to_quit = 1; });
  }
  Window(session).interact();
}

std::string screenshotOf(Session& session) {
  vtkObject::GlobalWarningDisplayOff();
  return Window(session).capture();
}

}  // namespace pcl::lodd::app
