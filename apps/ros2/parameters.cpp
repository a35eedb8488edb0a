#include "ros2/parameters.h"

namespace pcl::lodd::app {
namespace {

using rclcpp::ParameterValue;

std::string textOf(const ParameterValue& value);

template <typename List>
std::string listText(const ParameterValue& value) {
  std::string text;
  for (const auto& item : value.get<List>()) {
    text += (text.empty() ? "" : ",") + textOf(ParameterValue(item));
  }
  return text;
}

/// A parameter's value, as the option table reads it.
std::string textOf(const ParameterValue& value) {
  switch (value.get_type()) {
    case rclcpp::PARAMETER_DOUBLE:
      return numberText(value.get<double>());
    case rclcpp::PARAMETER_INTEGER_ARRAY:
      return listText<std::vector<std::int64_t>>(value);
    case rclcpp::PARAMETER_DOUBLE_ARRAY:
      return listText<std::vector<double>>(value);
    case rclcpp::PARAMETER_STRING_ARRAY:
      return listText<std::vector<std::string>>(value);
    default:
      // The ROS tools give an empty list any type.
      return rclcpp::to_string(value) == "[]" ? "" : rclcpp::to_string(value);
  }
}

ParameterValue defaultOf(const OptionDescription& spec) {
  return std::visit([](const auto& value) { return ParameterValue(value); }, spec.default_value);
}

}  // namespace

Parameters::Parameters(rclcpp::Node& node) : node_(node) {
  for (const OptionDescription& spec : parameterTable()) {
    rcl_interfaces::msg::ParameterDescriptor descriptor;
    descriptor.description = spec.help;
    // So that 1 serves for 1.0, and a list for a text with commas. The option table judges each.
    descriptor.dynamic_typing = true;
    if (!node.has_parameter(spec.name))
      node.declare_parameter(spec.name, defaultOf(spec), descriptor);
  }
  parseSettings(texts());
  check_ =
      node.add_on_set_parameters_callback([this](const std::vector<rclcpp::Parameter>& changes) {
        rcl_interfaces::msg::SetParametersResult result;
        try {
          parseSettings(texts(changes));
          result.successful = true;
        } catch (const std::invalid_argument& error) {
          result.reason = error.what();
        }
        return result;
      });
}

Texts Parameters::texts(const std::vector<rclcpp::Parameter>& changes) const {
  Texts given;
  for (const OptionDescription& spec : parameterTable()) {
    ParameterValue value = node_.get_parameter(spec.name).get_parameter_value();
    for (const rclcpp::Parameter& change : changes) {
      if (change.get_name() == spec.name) value = change.get_parameter_value();
    }
    if (value.get_type() == rclcpp::PARAMETER_NOT_SET) {
      throw std::invalid_argument(spec.name +
                                  " needs a value; an empty text stands for its default");
    }
    if (textOf(value) != textOf(defaultOf(spec))) given[spec.name] = textOf(value);
  }
  return given;
}

}  // namespace pcl::lodd::app
