#pragma once

#include <any>
#include <chrono>
#include <optional>

#include "adapter/message.h"
#include "core/buffer_pool.h"
#include "ros_core/settings.h"

namespace pcl::lodd::app {

/// All that the two nodes do, apart from talking to ROS. It keeps the last cloud, and works on it
/// only when an output is asked for. A cloud that is skipped gives empty outputs.
class Inspector {
 public:
  /// Gives the origin of a frame in the cloud's frame and at its stamp, or throws.
  using Locate = std::function<Eigen::Vector3d(const std::string& frame)>;

  /// `warn` is called at most once in five seconds for parameters, and once for clouds.
  explicit Inspector(std::function<void(const std::string&)> warn) : warn_(std::move(warn)) {}

  /// Applies from the next cloud on. After a bad value, the last good settings stay.
  void configure(const Texts& given);

  /// `cloud` is a shared pointer to any type that detail::Message reads. It is not copied.
  template <typename Pointer>
  void take(const Pointer& cloud, const Locate& locate) {
    try {
      frame_.emplace(Frame{detail::Message(*cloud), cloud, optionsWith(locate), std::nullopt});
    } catch (const std::exception& error) {
      skip(error.what());
    }
  }

  const std::vector<Loop>& loops();
  /// The line to draw for one of those.
  std::vector<Eigen::Vector3d> line(const Loop& loop) const;
  /// These three have a height of 0 only if the cloud was skipped.
  PCLPointCloud2 labelled();
  PCLPointCloud2 boundary();
  PCLPointCloud2 measurements();

 private:
  using Clock = std::chrono::steady_clock;

  struct Frame {
    detail::Message message;
    /// Keeps the message's bytes alive.
    std::any owner;
    Options options;
    std::optional<Result> result;
  };

  Options optionsWith(const Locate& locate) const;
  /// Detects if that is still to do. False if there is no cloud, or it was skipped.
  bool detected();
  void skip(const std::string& reason);
  void warn(Clock::time_point& quiet_until, const std::string& text) const;

  std::function<void(const std::string&)> warn_;
  Clock::time_point parameters_quiet_until_, clouds_quiet_until_;
  Settings settings_;
  std::shared_ptr<detail::BufferPool> buffers_;
  std::optional<Frame> frame_;
};

}  // namespace pcl::lodd::app
