#include "common/input.h"

#include "io/cloud_file.h"

namespace pcl::lodd::app {

Flag columnsFlag() {
  return {"columns", "LIST",
          "the coordinate columns, by name or by number from 1, such as 2,3,4; or all"};
}

std::string inputHelp(const std::string& placeholder) {
  return "\n" + placeholder + " may be any of these formats:\n  " + detail::readableFormats();
}

detail::Cloud readInput(const std::string& path, const detail::ColumnChoice& choice) {
  detail::Cloud cloud = detail::readCloud(path, choice);
  for (const std::string& warning : cloud.warnings) warn(path, warning);
  return cloud;
}

detail::Cloud readInput(const Arguments& arguments) {
  return readInput(arguments.inputs[0], {arguments.text("columns"), ""});
}

}  // namespace pcl::lodd::app
