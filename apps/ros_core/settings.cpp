#include "ros_core/settings.h"

#include <stdexcept>

namespace pcl::lodd::app {
namespace {

constexpr const char* kSensorFrame = "sensor_frame";

}  // namespace

const std::vector<detail::OptionSpec>& parameterTable() {
  static const auto table = [] {
    std::vector<detail::OptionSpec> specs = detail::optionTable();
    specs.push_back({kSensorFrame, "FRAME",
                     "the sensor's tf frame, if the clouds come in another; its origin is the "
                     "viewpoint",
                     nullptr});
    return specs;
  }();
  return table;
}

std::string tfName(const std::string& frame) { return frame.substr(frame[0] == '/' ? 1 : 0); }

Settings parseSettings(Texts given) {
  Settings settings;
  settings.sensor_frame = tfName(given[kSensorFrame]);
  given.erase(kSensorFrame);
  for (auto entry = given.begin(); entry != given.end();) {
    entry = entry->second.empty() ? given.erase(entry) : std::next(entry);
  }
  settings.options = detail::parseOptions(given);
  if (settings.options.viewpoint && !settings.sensor_frame.empty()) {
    throw std::invalid_argument("viewpoint and sensor_frame cannot both be set");
  }
  return settings;
}

}  // namespace pcl::lodd::app
