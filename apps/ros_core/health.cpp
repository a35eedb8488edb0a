#include "ros_core/health.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "ros_core/settings.h"

namespace pcl::lodd::app {
namespace {

/// The shortest interval of which most others are multiples. A full buffer loses nearly every
/// second cloud, so that may be a rare one. Under heavy jitter it is the lower quartile.
double periodOf(std::vector<double> intervals) {
  // In periods. Chosen: three in ten pass by chance.
  constexpr double kJitter = 0.15;
  std::sort(intervals.begin(), intervals.end());
  std::size_t rank = 0;
  for (; rank < intervals.size() / 4; ++rank) {
    const std::size_t multiples = std::count_if(
        intervals.begin(), intervals.end(),
        [&](double each) { return std::abs(std::remainder(each / intervals[rank], 1)) < kJitter; });
    if (10 * multiples >= 9 * intervals.size()) break;
  }
  return intervals[rank];
}

}  // namespace

/// ROS 2's headers have no sequence numbers, so a loss shows only as a gap in the stamps.
std::size_t Health::lostIn(double interval) {
  // Chosen: enough to tell a period, and few enough to follow a change of rate within seconds.
  constexpr std::size_t kFewestIntervals = 8, kMostIntervals = 64;
  // A longer gap is a pause, as between two bags. Chosen.
  constexpr double kMostPeriods = 100;
  if (!(interval > 0)) return 0;
  intervals_.push_back(interval);
  if (intervals_.size() > kMostIntervals) intervals_.pop_front();
  if (intervals_.size() < kFewestIntervals) return 0;
  const double periods = std::round(interval / periodOf({intervals_.begin(), intervals_.end()}));
  return periods > 1 && periods <= kMostPeriods ? static_cast<std::size_t>(periods) - 1 : 0;
}

void Health::received(double stamp, bool overtook) {
  const std::lock_guard lock(mutex_);
  const double interval = stamp - std::exchange(last_stamp_, stamp);
  if (received_++ > 0) lost_ += lostIn(interval);
  if (overtook) ++dropped_;
}

void Health::answered(const Result& result, double valid_share, double seconds) {
  const std::lock_guard lock(mutex_);
  ++answered_;
  seconds_ = seconds;
  valid_share_ = valid_share;
  why_skipped_.clear();
  using NoHole = Diagnostics::NoHole;
  const NoHole reason = result.diagnostics.no_hole;
  const double valid = valid_share * static_cast<double>(result.classes.size());
  const bool no_surface = reason == NoHole::too_few_points || reason == NoHole::curve ||
                          reason == NoHole::solid || reason == NoHole::no_faces;
  doubt_ = no_surface ? result.note
           : 2 * static_cast<double>(result.unchecked) > valid
               ? "Less than half of the last cloud could be checked"
               : "";
}

void Health::skipped(const std::string& reason, std::optional<double> valid_share) {
  const std::lock_guard lock(mutex_);
  ++skipped_;
  why_skipped_ = reason;
  valid_share_ = valid_share.value_or(valid_share_);
}

Health::Status Health::status() {
  const std::lock_guard lock(mutex_);
  std::string loss;
  if (std::exchange(dropped_before_, dropped_) < dropped_) {
    loss = "Dropping clouds, since detection takes " + numberText(std::round(1000 * seconds_)) +
           " ms; a crop makes it quicker";
  }
  if (std::exchange(lost_before_, lost_) < lost_) {
    loss = "The stamps show that clouds get lost on the way; raise the receive buffer";
  }
  if (const auto now = std::chrono::steady_clock::now(); !loss.empty() && now >= quiet_until_) {
    quiet_until_ = now + std::chrono::minutes(1);
    warn_(loss);
  }
  Status status{Level::warning, loss.empty() ? doubt_ : loss, {}};
  if (received_ == 0) status.message = "No cloud has come";
  if (status.message.empty()) status = {Level::ok, "Keeping up", {}};
  if (!why_skipped_.empty()) status = {Level::error, "Skipped a cloud: " + why_skipped_, {}};
  status.values = {{"received", std::to_string(received_)},
                   {"answered", std::to_string(answered_)},
                   {"dropped", std::to_string(dropped_)},
                   {"skipped", std::to_string(skipped_)},
                   {"lost", std::to_string(lost_)},
                   {"time_ms", numberText(std::round(1e4 * seconds_) / 10)},
                   {"valid_share", numberText(std::round(1e4 * valid_share_) / 1e4)}};
  return status;
}

}  // namespace pcl::lodd::app
