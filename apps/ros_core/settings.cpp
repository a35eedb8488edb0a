#include "ros_core/settings.h"

#include <array>
#include <charconv>
#include <stdexcept>

namespace pcl::lodd::app {
namespace {

constexpr const char* kSensorFrame = "sensor_frame";
constexpr const char* kFixedFrame = "fixed_frame";

}  // namespace

const std::vector<OptionDescription>& parameterTable() {
  static const auto table = [] {
    std::vector<OptionDescription> specs = describeOptions();
    specs.push_back({kSensorFrame, "FRAME",
                     "the sensor's tf frame, if the clouds come in another; its origin is the "
                     "viewpoint"});
    specs.push_back(
        {kFixedFrame, "FRAME", "the tf frame in which holes stand still, if the sensor moves"});
    return specs;
  }();
  return table;
}

std::string tfName(const std::string& frame) { return frame.substr(frame[0] == '/' ? 1 : 0); }

std::string numberText(double value) {
  std::array<char, 32> text{};  // The longest has 24 characters.
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value).ptr};
}

Settings parseSettings(Texts given) {
  Settings settings;
  settings.sensor_frame = tfName(given[kSensorFrame]);
  settings.fixed_frame = tfName(given[kFixedFrame]);
  given.erase(kSensorFrame);
  given.erase(kFixedFrame);
  for (auto entry = given.begin(); entry != given.end();) {
    entry = entry->second.empty() ? given.erase(entry) : std::next(entry);
  }
  settings.options = optionsFromText(given);
  if (settings.options.viewpoint && !settings.sensor_frame.empty()) {
    throw std::invalid_argument("viewpoint and sensor_frame cannot both be set");
  }
  return settings;
}

}  // namespace pcl::lodd::app
