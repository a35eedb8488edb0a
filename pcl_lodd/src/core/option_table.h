#pragma once

#include <pcl/lodd/fill.h>
#include <pcl/lodd/options.h>

#include <functional>
#include <map>
#include <string>
#include <variant>
#include <vector>

namespace pcl::lodd::detail {

/// One detection option, as every front end offers it.
struct OptionSpec {
  /// With underscores, as Python and ROS spell it; the command line has dashes.
  std::string name;
  std::string placeholder;
  std::string help;
  std::function<void(Options&, const std::string&)> assign;
  /// The default, or an empty text where that is to give none.
  std::variant<std::string, int, double, bool> initial = {};
};

const std::vector<OptionSpec>& optionTable();

/// Options from their names and texts. A ratio without a method means `lodd`.
/// Throws std::invalid_argument, naming the option.
Options parseOptions(const std::map<std::string, std::string>& given);

/// Throws std::invalid_argument for a value out of range.
void validate(const Options& options);

/// Names in the order of the enumerators.
const std::vector<std::string>& methodNames();
const std::string& methodName(Method method);
const std::string& viewName(View view);
const std::string& shapeName(ShapeType type);
const std::string& causeName(Cause cause);

constexpr double kLowestSensitivity = 0.25;
constexpr double kHighestSensitivity = 4;
/// The neighbour lists of the baselines take 12 k bytes a point.
constexpr int kLargestK = 10000;

}  // namespace pcl::lodd::detail
