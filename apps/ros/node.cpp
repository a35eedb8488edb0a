// The ROS 1 node.
#include <diagnostic_msgs/DiagnosticArray.h>
#include <geometry_msgs/PoseArray.h>
#include <ros/ros.h>
#include <sensor_msgs/PointCloud2.h>
#include <tf2_ros/transform_listener.h>
#include <visualization_msgs/MarkerArray.h>

#include "ros_core/allocator.h"
#include "ros_core/outputs.h"
#include "ros_core/worker.h"

namespace pcl::lodd::app {
namespace {

using Cloud = sensor_msgs::PointCloud2;
using XmlRpc::XmlRpcValue;

/// A parameter's value, as the option table reads it.
std::string textOf(XmlRpcValue& value) {
  switch (value.getType()) {
    case XmlRpcValue::TypeString:
      return static_cast<std::string>(value);
    case XmlRpcValue::TypeBoolean:
      return static_cast<bool>(value) ? "true" : "false";
    case XmlRpcValue::TypeInt:
      return std::to_string(static_cast<int>(value));
    case XmlRpcValue::TypeDouble:
      return numberText(static_cast<double>(value));
    case XmlRpcValue::TypeArray: {
      std::string list;
      for (int i = 0; i < value.size(); ++i) list += (i > 0 ? "," : "") + textOf(value[i]);
      return list;
    }
    case XmlRpcValue::TypeStruct:
      return "";  // What a deleted parameter leaves.
    default:
      return value.toXml();
  }
}

class Node {
 public:
  Node() {
    forEachOutput<Cloud, visualization_msgs::MarkerArray, geometry_msgs::PoseArray>(
        inspector_, header_, [this](const char* topic, auto make) { advertise(topic, make); });
    points_ = ros::NodeHandle().subscribe("points", 1, &Node::receive, this,
                                          ros::TransportHints().tcpNoDelay());
    using diagnostic_msgs::DiagnosticArray;
    const ros::Publisher health = own_.advertise<DiagnosticArray>("/diagnostics", 1);
    timer_ = own_.createWallTimer(ros::WallDuration(1), [this, health](const ros::WallTimerEvent&) {
      health.publish(diagnostics<DiagnosticArray>(inspector_.health(), ros::this_node::getName(),
                                                  ros::Time::now()));
    });
  }

 private:
  /// A latched topic would need its message for every cloud. This one makes it for a subscriber.
  template <typename Make>
  void advertise(const std::string& topic, const Make& make) {
    const ros::Publisher publisher = own_.advertise<decltype(make())>(
        topic, 1, [this, make](const ros::SingleSubscriberPublisher& newcomer) {
          const auto paused = worker_.pause();
          if (has_cloud_) newcomer.publish(make());
        });
    outputs_.emplace_back([publisher, make] {
      if (publisher.getNumSubscribers() > 0) publisher.publish(make());
    });
  }

  /// The master pushes changes into the cache, so this asks it nothing after the first frame.
  Texts parameters() const {
    Texts given;
    for (const OptionDescription& spec : parameterTable()) {
      XmlRpcValue value;
      if (own_.getParamCached(spec.name, value)) given[spec.name] = textOf(value);
    }
    return given;
  }

  void receive(const Cloud::ConstPtr& cloud) {
    inspector_.health().received(cloud->header.stamp.toSec(),
                                 worker_.offer([this, cloud] { answer(cloud); }));
  }

  void answer(const Cloud::ConstPtr& cloud) {
    header_ = cloud->header;
    has_cloud_ = true;
    inspector_.configure(parameters());
    inspector_.take(cloud, [this](const std::string& frame) {
      return poseOf(
          transforms_.lookupTransform(tfName(header_.frame_id), frame, header_.stamp).transform);
    });
    for (const auto& publish : outputs_) publish();
  }

  static void warn(const std::string& text) { ROS_WARN("%s", text.c_str()); }

  ros::NodeHandle own_{"~"};
  tf2::BufferCore transforms_;
  tf2_ros::TransformListener listener_{transforms_};
  Inspector inspector_{warn};
  std_msgs::Header header_;
  bool has_cloud_ = false;
  std::vector<std::function<void()>> outputs_;
  Worker worker_{[] {}, warn};
  ros::Subscriber points_;
  ros::WallTimer timer_;
};

}  // namespace
}  // namespace pcl::lodd::app

int main(int argc, char** argv) {
  pcl::lodd::app::keepFreedBuffers();
  ros::init(argc, argv, "pcl_lodd");
  std::setvbuf(stdout, nullptr, _IOLBF, 0);
  pcl::lodd::app::Node node;
  ros::spin();
}
