#pragma once

#include <pcl/lodd/option_text.h>

#include <map>
#include <string>

namespace pcl::lodd::app {

/// The values of parameters by name, spelt as on the command line.
using Texts = std::map<std::string, std::string>;

/// What a node's parameters say.
struct Settings {
  Options options;
  /// If not empty, the origin of this frame is the viewpoint.
  std::string sensor_frame;
  /// If not empty, holes are tracked in this frame.
  std::string fixed_frame;
};

/// The detection options, and the two frames.
const std::vector<OptionDescription>& parameterTable();

/// Old drivers and bags have a slash before a frame's name, which tf2 refuses.
std::string tfName(const std::string& frame);

/// The shortest text that reads back as the same number.
std::string numberText(double value);

/// An empty text counts as not given. Throws std::invalid_argument, naming the parameter.
Settings parseSettings(Texts given);

}  // namespace pcl::lodd::app
