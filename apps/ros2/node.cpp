#include "ros2/node.h"

#include <geometry_msgs/msg/pose_array.hpp>
#include <rclcpp_components/register_node_macro.hpp>
#include <visualization_msgs/msg/marker_array.hpp>

#include "ros_core/outputs.h"

namespace pcl_lodd {
namespace {

/// Humble does not tell a publisher of a new subscriber, so the node looks this often.
constexpr std::chrono::milliseconds kTimeBetweenLooks{100};

/// Humble refuses a transient-local topic in a container that passes messages within its process.
template <typename Options>
Options throughMiddleware() {
  Options options;
  options.use_intra_process_comm = rclcpp::IntraProcessSetting::Disable;
  return options;
}

}  // namespace

Node::Node(const rclcpp::NodeOptions& options)
    : rclcpp::Node("pcl_lodd", options),
      parameters_(*this),
      transforms_(get_clock()),
      listener_(transforms_, this, true, tf2_ros::DynamicListenerQoS(),
                tf2_ros::StaticListenerQoS(), rclcpp::SubscriptionOptions(),
                throughMiddleware<rclcpp::SubscriptionOptions>()),
      inspector_(
          [this](const std::string& text) { RCLCPP_WARN(get_logger(), "%s", text.c_str()); }) {
  pcl::lodd::app::forEachOutput<Cloud, visualization_msgs::msg::MarkerArray,
                                geometry_msgs::msg::PoseArray>(
      inspector_, header_,
      [this](const std::string& topic, auto make) { advertise("~/" + topic, make); });
  timer_ = create_wall_timer(kTimeBetweenLooks, [this] { serveOutputs(); });

  rclcpp::SubscriptionOptions input;
  input.qos_overriding_options = {rclcpp::QosPolicyKind::Depth, rclcpp::QosPolicyKind::Durability,
                                  rclcpp::QosPolicyKind::Reliability};
  // A depth of one: a frame that arrives during the work replaces the one that waits.
  points_ = create_subscription<Cloud>(
      "points", rclcpp::SensorDataQoS().keep_last(1),
      [this](const Cloud::ConstSharedPtr& cloud) { receive(cloud); }, input);
}

/// The middleware keeps the last message for late subscribers, but one is made only while there is
/// a subscriber. Without one, the publisher is replaced, since it would hand on an old result.
template <typename Make>
void Node::advertise(const std::string& topic, const Make& make) {
  const auto open = [this, topic] {
    return create_publisher<decltype(make())>(topic, rclcpp::QoS(1).transient_local(),
                                              throughMiddleware<rclcpp::PublisherOptions>());
  };
  outputs_.emplace_back([this, make, open, publisher = open(), held = std::uint64_t{0}]() mutable {
    if (held == clouds_) return;
    if (publisher->get_subscription_count() > 0) {
      publisher->publish(make());
      held = clouds_;
    } else if (held != 0) {
      publisher = open();
      held = 0;
    }
  });
}

void Node::receive(const Cloud::ConstSharedPtr& cloud) {
  header_ = cloud->header;
  ++clouds_;
  inspector_.configure(parameters_.texts());
  inspector_.take(cloud, [this](const std::string& frame) {
    const auto origin = transforms_
                            .lookupTransform(pcl::lodd::app::tfName(header_.frame_id), frame,
                                             tf2_ros::fromMsg(header_.stamp))
                            .transform.translation;
    return Eigen::Vector3d(origin.x, origin.y, origin.z);
  });
  serveOutputs();
}

void Node::serveOutputs() const {
  for (const auto& serve : outputs_) serve();
}

}  // namespace pcl_lodd

RCLCPP_COMPONENTS_REGISTER_NODE(pcl_lodd::Node)
