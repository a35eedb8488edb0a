#include "ros_core/inspector.h"

#include <thread>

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
  try {
    if (message_.has_value()) labeller_.result();
  } catch (const std::exception& error) {
    skip(error.what());
  }
  return message_.has_value();
}

void Inspector::skip(const std::string& reason) {
  message_.reset();
  warn(clouds_quiet_until_, "Skipping a cloud: " + reason);
}

void Inspector::warn(Clock::time_point& quiet_until, const std::string& text) const {
  if (Clock::now() < quiet_until) return;
  quiet_until = Clock::now() + kTimeBetweenWarnings;
  warn_(text);
}

const std::vector<Loop>& Inspector::loops() {
  static const std::vector<Loop> none;
  return detected() ? labeller_.result().loops : none;
}

PCLPointCloud2 Inspector::labelled() { return detected() ? labeller_.labelled() : noCloud(); }

PCLPointCloud2 Inspector::boundary() { return detected() ? labeller_.boundary() : noCloud(); }

PCLPointCloud2 Inspector::measurements() {
  PCLPointCloud2 table = measurementsOf(loops());
  if (!message_.has_value()) table.height = 0;
  return table;
}

}  // namespace pcl::lodd::app
