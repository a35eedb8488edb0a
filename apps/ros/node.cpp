#include <geometry_msgs/PoseArray.h>
#include <pcl/lodd/point_cloud2.h>
#include <pcl_conversions/pcl_conversions.h>
#include <ros/ros.h>
#include <sensor_msgs/PointCloud2.h>

#include <sstream>

#include "core/option_table.h"
#include "io/text/numbers.h"
#include "ros/markers.h"

namespace pcl::lodd::app {
namespace {

constexpr double kSecondsBetweenWarnings = 5;

/// A list such as [circle, slot], as the option table reads it.
std::string listText(const XmlRpc::XmlRpcValue& list) {
  std::ostringstream text;
  text.precision(std::numeric_limits<double>::max_digits10);
  for (int i = 0; i < list.size(); ++i) list[i].write(text << (i > 0 ? "," : ""));
  return text.str();
}

class Node {
 public:
  Node()
      : labelled_(own_.advertise<sensor_msgs::PointCloud2>("labelled", 1)),
        boundary_(own_.advertise<sensor_msgs::PointCloud2>("boundary", 1)),
        loops_(own_.advertise<visualization_msgs::MarkerArray>("loops", 1)),
        holes_(own_.advertise<geometry_msgs::PoseArray>("holes", 1)),
        // A queue of one: a frame that arrives during the work replaces the one that waits.
        points_(ros::NodeHandle().subscribe("points", 1, &Node::receive, this,
                                            ros::TransportHints().tcpNoDelay())) {}

 private:
  /// The master pushes changes into the cache, so this asks it nothing after the first frame.
  void refreshOptions() {
    std::map<std::string, std::string> given;
    for (const detail::OptionSpec& spec : detail::optionTable()) {
      XmlRpc::XmlRpcValue value;
      if (!own_.getParamCached(spec.name, value)) continue;
      switch (value.getType()) {
        case XmlRpc::XmlRpcValue::TypeString:
          given[spec.name] = static_cast<std::string>(value);
          break;
        case XmlRpc::XmlRpcValue::TypeInt:
          given[spec.name] = std::to_string(static_cast<int>(value));
          break;
        case XmlRpc::XmlRpcValue::TypeDouble:
          given[spec.name] = detail::numberText(static_cast<double>(value));
          break;
        case XmlRpc::XmlRpcValue::TypeArray:
          if (value.size() > 0) given[spec.name] = listText(value);
          break;
        case XmlRpc::XmlRpcValue::TypeStruct:
          break;  // What a deleted parameter leaves.
        default:
          given[spec.name] = value.toXml();
      }
    }
    try {
      options_ = detail::parseOptions(given);
    } catch (const std::invalid_argument& error) {
      ROS_WARN_THROTTLE(kSecondsBetweenWarnings, "Keeping the last good parameters: %s",
                        error.what());
    }
  }

  // PCL's stamps have only microseconds, so the header goes round it.
  static void publish(const ros::Publisher& publisher, PCLPointCloud2& cloud,
                      const std_msgs::Header& header) {
    sensor_msgs::PointCloud2 message;
    pcl_conversions::moveFromPCL(cloud, message);
    message.header = header;
    publisher.publish(message);
  }

  void receive(const sensor_msgs::PointCloud2::Ptr& message) {
    refreshOptions();
    const std_msgs::Header header = message->header;
    try {
      PCLPointCloud2 cloud;
      pcl_conversions::moveToPCL(*message, cloud);
      LabelledCloud result = labelCloud(cloud, options_);
      publish(labelled_, result.labelled, header);
      publish(boundary_, result.boundary, header);
      loops_.publish(loopMarkers(result, header));
      holes_.publish(holePoses(result, header));
    } catch (const std::exception& error) {
      ROS_WARN("Skipping a cloud on %s: %s", points_.getTopic().c_str(), error.what());
    }
  }

  ros::NodeHandle own_{"~"};
  Options options_;
  ros::Publisher labelled_, boundary_, loops_, holes_;
  ros::Subscriber points_;
};

}  // namespace
}  // namespace pcl::lodd::app

int main(int argc, char** argv) {
  ros::init(argc, argv, "pcl_lodd");
  std::setvbuf(stdout, nullptr, _IOLBF, 0);
  pcl::lodd::app::Node node;
  ros::spin();
}
