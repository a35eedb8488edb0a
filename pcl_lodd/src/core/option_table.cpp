#include "core/option_table.h"

#include <algorithm>
#include <charconv>
#include <sstream>
#include <stdexcept>

namespace pcl::lodd::detail {
namespace {

void require(bool holds, const std::string& message) {
  if (!holds) throw std::invalid_argument(message);
}

template <typename Number>
OptionSpec number(const std::string& name, Number Options::*member, const std::string& placeholder,
                  const std::string& help) {
  return {name, placeholder, help,
          [=](Options& options, const std::string& text) {
            const char* end = text.data() + text.size();
            const auto parsed = std::from_chars(text.data(), end, options.*member);
            require(parsed.ec == std::errc() && parsed.ptr == end,
                    name + " must be a " + (std::is_integral_v<Number> ? "whole " : "") +
                        "number, not '" + text + "'");
          },
          Options().*member};
}

std::string listOf(const std::vector<std::string>& names) {
  std::string list;
  for (const std::string& name : names) list += (list.empty() ? "" : ", ") + name;
  return list;
}

/// `names` are in the enumerators' order. `rule` starts the message for any other text.
template <typename Enum>
Enum enumerator(const std::vector<std::string>& names, const std::string& text,
                const std::string& rule) {
  const auto found = std::find(names.begin(), names.end(), text);
  require(found != names.end(), rule + listOf(names) + ", not '" + text + "'");
  return static_cast<Enum>(found - names.begin());
}

/// An option whose value is an enumerator.
template <typename Enum>
OptionSpec choice(const std::string& name, Enum Options::*member,
                  const std::vector<std::string>& names, const std::string& help) {
  return {name, "NAME", listOf(names) + help,
          [=](Options& options, const std::string& text) {
            options.*member = enumerator<Enum>(names, text, name + " must be one of ");
          },
          names[static_cast<std::size_t>(Options().*member)]};
}

/// An option whose value is one or more enumerators, with commas between them.
template <typename Enum>
OptionSpec choices(const std::string& name, std::vector<Enum> Options::*member,
                   const std::vector<std::string>& names) {
  return {name, "NAMES", "keep only holes with these " + name + ": " + listOf(names),
          [=](Options& options, const std::string& text) {
            std::istringstream list(text + ",");
            for (std::string item; std::getline(list >> std::ws, item, ',');) {
              (options.*member).push_back(enumerator<Enum>(names, item, name + " must be among "));
            }
          }};
}

template <typename Enum>
bool allNamed(const std::vector<Enum>& values, const std::vector<std::string>& names) {
  return std::all_of(values.begin(), values.end(),
                     [&](Enum value) { return static_cast<std::size_t>(value) < names.size(); });
}

/// `rule` starts the message for any text but `Count` numbers with commas between them.
template <int Count>
Eigen::Matrix<double, Count, 1> numberList(const std::string& text, const std::string& rule) {
  std::istringstream words(text + ",");
  words.imbue(std::locale::classic());
  Eigen::Matrix<double, Count, 1> numbers;
  bool sound = true;
  for (double& value : numbers) {
    char comma = 0;
    sound = sound && words >> value >> comma && comma == ',';
  }
  require(sound && (words >> std::ws).eof(), rule + ", not '" + text + "'");
  return numbers;
}

void assignViewpoint(Options& options, const std::string& text) {
  options.viewpoint = numberList<3>(text, "viewpoint must be three numbers, as in 1.5,0,-2");
}

void assignBox(Options& options, const std::string& text) {
  const auto corners = numberList<6>(text, "box must be two corners, as in -1,-1,0,1,1,2.5");
  options.box.emplace(corners.head<3>(), corners.tail<3>());
}

/// A command line gives a switch no text. ROS and Python spell its value out.
void assignFaces(Options& options, const std::string& text) {
  options.faces = text.empty() || text == "true" || text == "True" || text == "1";
  require(options.faces || text == "false" || text == "False" || text == "0",
          "faces must be true or false, not '" + text + "'");
}

const std::vector<std::string>& viewNames() {
  static const std::vector<std::string> names = {"auto", "surface", "sensor", "top"};
  return names;
}

const std::vector<std::string>& shapeNames() {
  static const std::vector<std::string> names = {"free", "circle", "slot", "rectangle"};
  return names;
}

const std::vector<std::string>& causeNames() {
  static const std::vector<std::string> names = {"unknown", "opening", "shadow", "no_return",
                                                 "mixed"};
  return names;
}

}  // namespace

const std::vector<std::string>& methodNames() {
  static const std::vector<std::string> names = {"auto", "lodd", "alodd", "border",
                                                 "robp", "nc",   "dcm",   "ldiv"};
  return names;
}

const std::string& methodName(Method method) {
  return methodNames().at(static_cast<std::size_t>(method));
}

const std::string& viewName(View view) { return viewNames().at(static_cast<std::size_t>(view)); }

const std::string& shapeName(ShapeType type) {
  return shapeNames().at(static_cast<std::size_t>(type));
}

const std::string& causeName(Cause cause) {
  return causeNames().at(static_cast<std::size_t>(cause));
}

const std::vector<OptionSpec>& optionTable() {
  static const std::vector<OptionSpec> table = {
      {"faces", "", "find faces, their creases and the holes in them, such as bores and pockets",
       assignFaces, false},
      number("min_diameter", &Options::min_diameter, "D",
             "ignore holes narrower than D, in the cloud's units"),
      number("max_diameter", &Options::max_diameter, "D", "leave out holes wider than D"),
      choices("shapes", &Options::shapes, shapeNames()),
      choices("causes", &Options::causes, causeNames()),
      number("min_range", &Options::min_range, "R", "crop the points nearer to the viewpoint"),
      number("max_range", &Options::max_range, "R", "crop the points farther from the viewpoint"),
      {"box", "X,Y,Z,X,Y,Z", "crop to the box between this lowest and highest corner", assignBox},
      number("sensitivity", &Options::sensitivity, "S",
             "0.25 to 4; above 1 finds smaller holes (default 1)"),
      choice("view", &Options::view, viewNames(), ": how the points are joined (default auto)"),
      {"viewpoint", "X,Y,Z", "the sensor's position, in place of the cloud's", assignViewpoint},
      number("threads", &Options::threads, "N", "threads to use (default: every core)"),
      number("ratio", &Options::ratio, "R",
             "the paper's method: mark this share of the points (default 0.1 with a method)"),
      number("k", &Options::k, "N", "neighbours in a point's score (default 20)"),
      number("weight", &Options::weight, "W", "the score's weight w, 0 to 1 (default 0.5)"),
      number("clusters", &Options::clusters, "C", "number of clusters; alodd counts them if unset"),
      choice("method", &Options::method, methodNames(),
             ": ours, the paper's two, and its baselines"),
  };
  return table;
}

Options parseOptions(const std::map<std::string, std::string>& given) {
  Options options;
  if (given.count("ratio") != 0) options.method = Method::lodd;
  for (const auto& entry : given) {
    const auto& table = optionTable();
    const auto spec = std::find_if(table.begin(), table.end(),
                                   [&](const OptionSpec& s) { return s.name == entry.first; });
    require(spec != table.end(), "unknown option '" + entry.first + "'");
    spec->assign(options, entry.second);
  }
  validate(options);
  return options;
}

void validate(const Options& options) {
  require(static_cast<std::size_t>(options.method) < methodNames().size(), "unknown method");
  require(static_cast<std::size_t>(options.view) < viewNames().size(), "unknown view");
  require(allNamed(options.shapes, shapeNames()), "unknown shape");
  require(allNamed(options.causes, causeNames()), "unknown cause");
  require(!options.viewpoint || options.viewpoint->allFinite(), "the viewpoint must be finite");
  require(options.k >= 2 && options.k <= kLargestK,
          "k must be from 2 to " + std::to_string(kLargestK));
  require(options.ratio > 0 && options.ratio <= 1, "ratio must be above 0 and at most 1");
  require(options.weight >= 0 && options.weight <= 1, "weight must be from 0 to 1");
  require(options.clusters >= 0, "clusters must not be negative");
  require(options.min_diameter >= 0, "the smallest diameter must not be negative");
  require(options.max_diameter >= options.min_diameter,
          "the largest diameter must not be below the smallest");
  require(options.sensitivity >= kLowestSensitivity && options.sensitivity <= kHighestSensitivity,
          "sensitivity must be from 0.25 to 4");
  require(options.min_range >= 0, "the smallest range must not be negative");
  require(options.max_range > options.min_range, "the largest range must be above the smallest");
  require(!options.box || (options.box->min().array() <= options.box->max().array()).all(),
          "the box's lowest corner must come first");
  require(options.threads >= 0, "threads must not be negative");
}

}  // namespace pcl::lodd::detail
