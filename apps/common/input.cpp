#include "common/input.h"

#include <sstream>

#include "io/cloud_file.h"
#include "io/text/numbers.h"
#include "io/text/text.h"

namespace pcl::lodd::app {

Flag columnsFlag() {
  return {"columns", "LIST",
          "the coordinate columns, by name or by number from 1, such as 2,3,4; or all"};
}

Flag classesFlag() {
  return {"classes", "LIST", "use only the points of these LAS classes, such as 2,9"};
}

Flag firstReturnsFlag() { return {"first-returns", "", "use only the first return of each pulse"}; }

detail::PointChoice pointChoice(const Arguments& arguments) {
  // The USGS measures its voids in first returns.
  const bool asked = arguments.has("first-returns");
  detail::PointChoice choice{{}, asked || arguments.has("usgs-voids"), !asked};
  std::istringstream list(arguments.has("classes") ? arguments.text("classes") + "," : "");
  for (std::string item; std::getline(list, item, ',');) {
    const std::size_t value = detail::parseCount(detail::trim(item)).value_or(SIZE_MAX);
    if (value > UINT8_MAX) {
      throw UsageError("--classes must be numbers from 0 to 255, such as 2,9, not '" +
                       arguments.text("classes") + "'");
    }
    choice.classes.push_back(static_cast<int>(value));
  }
  return choice;
}

std::string inputHelp(const std::string& placeholder) {
  return "\n" + placeholder + " may be any of these formats:\n  " + detail::readableFormats();
}

detail::Cloud readInput(const std::string& path, const detail::ColumnChoice& choice,
                        const detail::PointChoice& points) {
  detail::Cloud cloud = detail::readCloud(path, choice, points);
  for (const std::string& warning : cloud.warnings) warn(path, warning);
  return cloud;
}

detail::Cloud readInput(const Arguments& arguments) {
  return readInput(arguments.inputs[0], {arguments.text("columns"), ""}, pointChoice(arguments));
}

}  // namespace pcl::lodd::app
