// Sends one frame to a running ROS 1 node again and again, and reads all its outputs.
// For each frame it prints the seconds until the last output came, and those of detect alone.
#include <geometry_msgs/PoseArray.h>
#include <ros/callback_queue.h>
#include <ros/ros.h>
#include <sensor_msgs/PointCloud2.h>
#include <visualization_msgs/MarkerArray.h>

#include <chrono>
#include <fstream>
#include <iostream>
#include <thread>

#include "ros_core/inspector.h"

namespace {

using Cloud = sensor_msgs::PointCloud2;
using Clock = std::chrono::steady_clock;

constexpr std::chrono::seconds kLongestWait{60};
/// OpenMP's threads spin for some milliseconds after a job, which would slow the other process.
constexpr std::chrono::milliseconds kTimeToRest{20};

/// The file holds four floats for each pixel: x, y, z and the colour.
Cloud readFrame(const std::string& path, int width) {
  Cloud frame;
  for (const char* name : {"x", "y", "z", "rgb"}) {
    auto& field = frame.fields.emplace_back();
    field.name = name;
    field.offset = frame.point_step;
    field.datatype = sensor_msgs::PointField::FLOAT32;
    field.count = 1;
    frame.point_step += sizeof(float);
  }
  std::ifstream file(path, std::ios::binary);
  frame.data.assign(std::istreambuf_iterator<char>(file), {});
  frame.width = width;
  frame.row_step = frame.width * frame.point_step;
  frame.height = frame.data.size() / frame.row_step;
  return frame;
}

template <typename Condition>
void spinUntil(const Condition& holds) {
  const auto deadline = Clock::now() + kLongestWait;
  while (!holds()) {
    if (Clock::now() > deadline) throw std::runtime_error("the node does not answer");
    ros::getGlobalCallbackQueue()->callAvailable(ros::WallDuration(0.1));
  }
}

template <typename Job>
double secondsOf(const Job& job) {
  std::this_thread::sleep_for(kTimeToRest);
  const auto start = Clock::now();
  job();
  return std::chrono::duration<double>(Clock::now() - start).count();
}

class Client {
 public:
  Client() {
    for (const char* topic : {"labelled", "boundary", "measurements"}) read<Cloud>(topic);
    read<visualization_msgs::MarkerArray>("loops");
    read<geometry_msgs::PoseArray>("holes");
    spinUntil([this] {
      return points_.getNumSubscribers() > 0 &&
             std::all_of(outputs_.begin(), outputs_.end(),
                         [](const ros::Subscriber& each) { return each.getNumPublishers() > 0; });
    });
    // A link counts as made before its handshake ends.
    ros::WallDuration(1).sleep();
  }

  void ask(const Cloud& frame) {
    awaited_ += outputs_.size();
    points_.publish(frame);
    spinUntil([this] { return awaited_ == 0; });
  }

 private:
  template <typename Message>
  void read(const std::string& topic) {
    outputs_.push_back(handle_.subscribe<Message>(
        "pcl_lodd/" + topic, 1, [this](const typename Message::ConstPtr&) { --awaited_; }, {},
        ros::TransportHints().tcpNoDelay()));
  }

  ros::NodeHandle handle_;
  ros::Publisher points_ = handle_.advertise<Cloud>("points", 1);
  std::vector<ros::Subscriber> outputs_;
  std::size_t awaited_ = 0;
};

}  // namespace

int main(int argc, char** argv) try {
  ros::init(argc, argv, "client", ros::init_options::NoRosout);
  if (argc != 4) throw std::invalid_argument("usage: pcl_lodd_node_client FRAME WIDTH COUNT");
  const Cloud frame = readFrame(argv[1], std::stoi(argv[2]));
  pcl::PCLPointCloud2 layout;
  pcl::lodd::app::copyLayout(frame, layout);
  pcl::lodd::MessageLabeller labeller;
  Client client;
  for (int left = std::stoi(argv[3]); left > 0; --left) {
    const double node = secondsOf([&] { client.ask(frame); });
    labeller.setInput(layout, frame.data.data(), frame.data.size());
    std::cout << node << " " << secondsOf([&] { labeller.result(); }) << std::endl;
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << "\n";
  return 1;
}
