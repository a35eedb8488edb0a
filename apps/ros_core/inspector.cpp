#include "ros_core/inspector.h"

#include <thread>

#include "core/parallel.h"
#include "measure/drawn.h"
#include "ros_core/measurements.h"

namespace pcl::lodd::app {
namespace {

using namespace std::chrono_literals;

constexpr auto kTimeBetweenWarnings = 5s;
/// A cloud may overtake its transform. This is two periods of a transform sent at 10 Hz. It is
/// wall time, since a simulation's clock may stand still.
constexpr auto kLongestWaitForTransform = 200ms;
constexpr auto kTimeBetweenLookups = 5ms;

/// RViz takes a cloud of no points as long as it has coordinates.
PCLPointCloud2 noCloud() {
  PCLPointCloud2 cloud;
  for (const char* axis : {"x", "y", "z"}) {
    cloud.fields.push_back({axis, cloud.point_step, PCLPointField::FLOAT32, 1});
    cloud.point_step += sizeof(float);
  }
  return cloud;
}

}  // namespace

void Inspector::configure(const Texts& given) {
  try {
    settings_ = parseSettings(given);
  } catch (const std::invalid_argument& error) {
    warn(parameters_quiet_until_, std::string("Keeping the last good parameters: ") + error.what());
  }
}

Options Inspector::optionsWith(const Locate& locate) const {
  Options options = settings_.options;
  const auto deadline = Clock::now() + kLongestWaitForTransform;
  while (!settings_.sensor_frame.empty() && !options.viewpoint) {
    try {
      options.viewpoint = locate(settings_.sensor_frame);
    } catch (const std::exception& error) {
      if (Clock::now() > deadline) {
        throw std::runtime_error("tf does not place " + settings_.sensor_frame + ": " +
                                 error.what());
      }
      std::this_thread::sleep_for(kTimeBetweenLookups);
    }
  }
  return options;
}

bool Inspector::detected() {
  const detail::BufferPool::Use reuse(buffers_);
  try {
    if (frame_ && !frame_->result) frame_->result = frame_->message.detect(frame_->options);
  } catch (const std::exception& error) {
    skip(error.what());
  }
  return frame_.has_value();
}

void Inspector::skip(const std::string& reason) {
  frame_.reset();
  warn(clouds_quiet_until_, "Skipping a cloud: " + reason);
}

void Inspector::warn(Clock::time_point& quiet_until, const std::string& text) const {
  if (Clock::now() < quiet_until) return;
  quiet_until = Clock::now() + kTimeBetweenWarnings;
  warn_(text);
}

const std::vector<Loop>& Inspector::loops() {
  static const std::vector<Loop> none;
  return detected() ? frame_->result->loops : none;
}

std::vector<Eigen::Vector3d> Inspector::line(const Loop& loop) const {
  return detail::lineOf(loop, frame_->message.outline(loop));
}

PCLPointCloud2 Inspector::labelled() {
  if (!detected()) return noCloud();
  const detail::Job job(frame_->options.threads);
  return frame_->message.labelled(*frame_->result);
}

PCLPointCloud2 Inspector::boundary() {
  if (!detected()) return noCloud();
  const detail::Job job(frame_->options.threads);
  return frame_->message.boundary(*frame_->result);
}

PCLPointCloud2 Inspector::measurements() {
  PCLPointCloud2 table = measurementsOf(loops());
  if (!frame_) table.height = 0;
  return table;
}

}  // namespace pcl::lodd::app
