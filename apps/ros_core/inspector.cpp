#include "ros_core/inspector.h"

#include <thread>
#include <utility>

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

Eigen::Isometry3d awaitPose(const std::string& frame, const Inspector::Locate& locate) {
  const auto deadline = std::chrono::steady_clock::now() + kLongestWaitForTransform;
  for (;; std::this_thread::sleep_for(kTimeBetweenLookups)) {
    try {
      return locate(frame);
    } catch (const std::exception& error) {
      if (std::chrono::steady_clock::now() > deadline)
        throw std::runtime_error("tf does not place " + frame + ": " + error.what());
    }
  }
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
  if (!settings_.sensor_frame.empty())
    options.viewpoint = awaitPose(settings_.sensor_frame, locate).translation();
  return options;
}

void Inspector::anchorTracks(const std::string& cloud_frame, const Locate& locate) {
  const std::string& fixed = settings_.fixed_frame;
  anchor_pose_ = fixed.empty() ? Eigen::Isometry3d::Identity() : awaitPose(fixed, locate);
  const std::string anchor = fixed.empty() ? tfName(cloud_frame) : fixed;
  if (std::exchange(anchor_, anchor) != anchor) tracker_.reset();
}

void Inspector::detect() {
  const auto start = Clock::now();
  const Result& found = labeller_.result();
  const auto& classes = found.classes;
  const auto invalid = std::count(classes.begin(), classes.end(), PointClass::invalid);
  const double valid_share = 1 - static_cast<double>(invalid) / static_cast<double>(classes.size());
  if (valid_share == 0) return skip("it has no valid point", 0);
  tracks_ = tracker_.update(found.loops, anchor_pose_.inverse());
  for (Track& track : *tracks_) track.center = anchor_pose_ * track.center;
  health_.answered(found, valid_share, std::chrono::duration<double>(Clock::now() - start).count());
}

bool Inspector::detected() {
  try {
    if (message_.has_value() && !tracks_) detect();
  } catch (const std::exception& error) {
    skip(error.what());
  }
  return message_.has_value();
}

void Inspector::skip(const std::string& reason, std::optional<double> valid_share) {
  message_.reset();
  health_.skipped(reason, valid_share);
  warn(clouds_quiet_until_, "Skipping a cloud: " + reason);
}

void Inspector::warn(Clock::time_point& quiet_until, const std::string& text) const {
  if (Clock::now() < quiet_until) return;
  quiet_until = Clock::now() + kTimeBetweenWarnings;
  warn_(text);
}

const Result& Inspector::result() {
  static const Result none;
  return detected() ? labeller_.result() : none;
}

PCLPointCloud2 Inspector::labelled() { return detected() ? labeller_.labelled() : noCloud(); }

PCLPointCloud2 Inspector::boundary() { return detected() ? labeller_.boundary() : noCloud(); }

PCLPointCloud2 Inspector::unlessSkipped(PCLPointCloud2 table) const {
  if (!message_.has_value()) table.height = 0;
  return table;
}

}  // namespace pcl::lodd::app
