#pragma once

#include <pcl/lodd/message_labeller.h>

#include <any>
#include <chrono>

#include "ros_core/health.h"
#include "ros_core/measurements.h"
#include "ros_core/settings.h"

namespace pcl::lodd::app {

/// Copies all but the header and the data between PCLPointCloud2 and a PointCloud2 of either ROS.
template <typename From, typename To>
void copyLayout(const From& from, To& to) {
  to.height = from.height;
  to.width = from.width;
  to.point_step = from.point_step;
  to.row_step = from.row_step;
  to.is_bigendian = from.is_bigendian;
  to.is_dense = from.is_dense;
  for (const auto& field : from.fields) {
    auto& copy = to.fields.emplace_back();
    copy.name = field.name;
    copy.offset = field.offset;
    copy.datatype = field.datatype;
    copy.count = field.count;
  }
}

/// All that the two nodes do, apart from talking to ROS. It keeps the last cloud, and works on it
/// only when an output is asked for. A cloud that is skipped gives empty outputs.
class Inspector {
 public:
  /// Gives the pose of a frame in the cloud's frame and at its stamp, or throws.
  using Locate = std::function<Eigen::Isometry3d(const std::string& frame)>;

  /// `warn` is called at most once in five seconds for parameters, and once for clouds.
  explicit Inspector(const std::function<void(const std::string&)>& warn)
      : warn_(warn), health_(warn) {}

  /// Unlike the rest, it is for any thread.
  Health& health() { return health_; }

  /// Applies from the next cloud on. After a bad value, the last good settings stay.
  void configure(const Texts& given);

  /// `cloud` is a shared pointer to any of those types. It is not copied.
  template <typename Pointer>
  void take(const Pointer& cloud, const Locate& locate) {
    try {
      PCLPointCloud2 layout;
      copyLayout(*cloud, layout);
      labeller_.setInput(layout, cloud->data.data(), cloud->data.size(), optionsWith(locate));
      anchorTracks(cloud->header.frame_id, locate);
      message_ = cloud;
      tracks_.reset();
    } catch (const std::exception& error) {
      skip(error.what());
    }
  }

  /// Empty if the cloud was skipped.
  const Result& result();
  const std::vector<Loop>& loops() { return result().loops; }
  /// The track of each hole among those, with its centre in the cloud's frame.
  std::vector<Track> tracks() { return detected() ? *tracks_ : std::vector<Track>(); }
  /// The line to draw for one of those.
  std::vector<Eigen::Vector3d> line(const Loop& loop) { return labeller_.polyline(loop); }
  /// These four have a height of 0 only if the cloud was skipped.
  PCLPointCloud2 labelled();
  PCLPointCloud2 boundary();
  PCLPointCloud2 measurements() { return unlessSkipped(measurementsOf(result(), tracks())); }
  PCLPointCloud2 faces() { return unlessSkipped(facesOf(result())); }

 private:
  using Clock = std::chrono::steady_clock;

  Options optionsWith(const Locate& locate) const;
  void anchorTracks(const std::string& cloud_frame, const Locate& locate);
  void detect();
  /// Detects if that is still to do. False if there is no cloud, or it was skipped.
  bool detected();
  PCLPointCloud2 unlessSkipped(PCLPointCloud2 table) const;
  void skip(const std::string& reason, std::optional<double> valid_share = {});
  void warn(Clock::time_point& quiet_until, const std::string& text) const;

  std::function<void(const std::string&)> warn_;
  Clock::time_point parameters_quiet_until_, clouds_quiet_until_;
  Settings settings_;
  MessageLabeller labeller_;
  /// Keeps the bytes alive that the labeller reads. Empty if the cloud was skipped.
  std::any message_;
  Health health_;
  HoleTracker tracker_;
  /// The frame in which the tracker works, and its pose in the cloud's.
  std::string anchor_;
  Eigen::Isometry3d anchor_pose_ = Eigen::Isometry3d::Identity();
  /// Nothing until the cloud has been detected in.
  std::optional<std::vector<Track>> tracks_;
};

}  // namespace pcl::lodd::app
