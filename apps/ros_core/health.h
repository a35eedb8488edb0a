#pragma once

#include <pcl/lodd/result.h>

#include <chrono>
#include <deque>
#include <functional>
#include <mutex>

namespace pcl::lodd::app {

/// Counts what became of each cloud. Any thread may call it.
class Health {
 public:
  /// The levels of diagnostic_msgs.
  enum class Level : std::uint8_t { ok, warning, error };
  struct Status {
    Level level;
    std::string message;
    std::vector<std::pair<std::string, std::string>> values;
  };

  /// `warn` is told of dropped and lost clouds, at most once a minute.
  explicit Health(std::function<void(const std::string&)> warn) : warn_(std::move(warn)) {}

  /// A cloud has come, with a stamp in seconds. It may have overtaken one that waited.
  void received(double stamp, bool overtook);
  void answered(const Result& result, double valid_share, double seconds);
  void skipped(const std::string& reason, std::optional<double> valid_share);

  /// The counts since the start, and a verdict on the time since the last call.
  Status status();

 private:
  std::size_t lostIn(double interval);

  std::function<void(const std::string&)> warn_;
  std::chrono::steady_clock::time_point quiet_until_;
  std::mutex mutex_;
  std::size_t received_ = 0, answered_ = 0, skipped_ = 0, dropped_ = 0, lost_ = 0;
  /// At the last status.
  std::size_t dropped_before_ = 0, lost_before_ = 0;
  double last_stamp_ = 0;
  /// Between the latest stamps.
  std::deque<double> intervals_;
  /// Of the last cloud that was worked on.
  double seconds_ = 0, valid_share_ = 0;
  std::string why_skipped_, doubt_;
};

}  // namespace pcl::lodd::app
