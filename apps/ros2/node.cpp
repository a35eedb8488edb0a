#include "ros2/node.h"

#include <diagnostic_msgs/msg/diagnostic_array.hpp>
#include <geometry_msgs/msg/pose_array.hpp>
#include <rclcpp_components/register_node_macro.hpp>
#include <visualization_msgs/msg/marker_array.hpp>

#include "ros_core/outputs.h"

namespace pcl_lodd {
namespace {

using pcl::lodd::app::tfName;
using Policy = rclcpp::QosPolicyKind;

/// Up to Kilted a TransformListener takes a pointer to its node. From tf2_ros 0.45 it takes the
/// node's interfaces, and the pointer form is deprecated.
template <typename Listener, typename = typename Listener::RequiredInterfaces>
auto forListener(rclcpp::Node* node, int /*preferred*/) {
  return typename Listener::RequiredInterfaces(*node);
}
template <typename Listener>
rclcpp::Node* forListener(rclcpp::Node* node, ...) {
  return node;
}

/// Lets the parameters `qos_overrides.*` change a topic's QoS at the start.
template <typename Options>
Options overridable(Options options) {
  options.qos_overriding_options = {Policy::Depth, Policy::Durability, Policy::History,
                                    Policy::Reliability};
  return options;
}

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
      listener_(transforms_, forListener<tf2_ros::TransformListener>(this, 0), true,
                tf2_ros::DynamicListenerQoS(), tf2_ros::StaticListenerQoS(),
                rclcpp::SubscriptionOptions(), throughMiddleware<rclcpp::SubscriptionOptions>()),
      inspector_([this](const std::string& text) { warn(text); }) {
  pcl::lodd::app::forEachOutput<Cloud, visualization_msgs::msg::MarkerArray,
                                geometry_msgs::msg::PoseArray>(
      inspector_, header_,
      [this](const std::string& topic, auto make) { advertise("~/" + topic, make); });
  // Humble does not tell a publisher of a new subscriber, so the worker looks between its jobs.
  worker_.emplace(
      [this] {
        for (const auto& serve : outputs_) serve();
      },
      [this](const std::string& text) { warn(text); });

  using diagnostic_msgs::msg::DiagnosticArray;
  timer_ = create_wall_timer(std::chrono::seconds(1),
                             [this, health = create_publisher<DiagnosticArray>("/diagnostics", 1)] {
                               health->publish(pcl::lodd::app::diagnostics<DiagnosticArray>(
                                   inspector_.health(), get_fully_qualified_name(), now()));
                             });
  points_ = create_subscription<Cloud>(
      "points", rclcpp::SensorDataQoS().keep_last(1),
      [this](const Cloud::ConstSharedPtr& cloud) { receive(cloud); },
      overridable(rclcpp::SubscriptionOptions()));
}

/// The middleware keeps the last message for late subscribers, but one is made only while there is
/// a subscriber. Without one, the publisher is replaced, since it would hand on an old result.
template <typename Make>
void Node::advertise(const std::string& topic, const Make& make) {
  const auto open = [this, topic] {
    return create_publisher<decltype(make())>(
        topic, rclcpp::QoS(1).transient_local(),
        overridable(throughMiddleware<rclcpp::PublisherOptions>()));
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
  const auto& stamp = cloud->header.stamp;
  const rclcpp::QoS qos = points_->get_actual_qos();
  const std::size_t room = qos.history() == rclcpp::HistoryPolicy::KeepAll
                               ? SIZE_MAX
                               : std::max<std::size_t>(qos.depth(), 1);
  inspector_.health().received(stamp.sec + 1e-9 * stamp.nanosec,
                               worker_->offer([this, cloud] { answer(cloud); }, room));
}

void Node::answer(const Cloud::ConstSharedPtr& cloud) {
  header_ = cloud->header;
  ++clouds_;
  inspector_.configure(parameters_.texts());
  inspector_.take(cloud, [this](const std::string& frame) {
    const auto stamp = tf2_ros::fromMsg(header_.stamp);
    return pcl::lodd::app::poseOf(
        transforms_.lookupTransform(tfName(header_.frame_id), frame, stamp).transform);
  });
}

void Node::warn(const std::string& text) const { RCLCPP_WARN(get_logger(), "%s", text.c_str()); }

}  // namespace pcl_lodd

RCLCPP_COMPONENTS_REGISTER_NODE(pcl_lodd::Node)
