#include "common/files.h"

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>
#include <cmath>
#include <filesystem>
#include <iostream>
#include <sstream>

#include "common/text.h"

namespace pcl::lodd::app {

Flag columnsFlag() {
  return {"columns", "LIST",
          "the coordinate columns, by name or by number from 1, such as 2,3,4; or all"};
}

Flag classesFlag() {
  return {"classes", "LIST", "use only the points of these LAS classes, such as 2,9"};
}

Flag firstReturnsFlag() { return {"first-returns", "", "use only the first return of each pulse"}; }

Flag sampleFlag() {
  return {"sample", "N", "use N points drawn evenly from a mesh's faces, in place of its vertices"};
}

Flag floatsFlag() {
  return {"floats", "",
          "in PCD, PLY and meshes, write the coordinates as floats about a recorded origin"};
}

std::string inputHelp(const std::string& placeholder) {
  return "\n" + placeholder + " may be any of these formats:\n  " + listOf(io::inputFormats());
}

std::string extensionsHelp(io::Content content) {
  return "(" + listOf(io::outputExtensions(content)) + ")";
}

io::ReadOptions readOptions(const Arguments& arguments) {
  io::ReadOptions options{arguments.text("columns"), {}, arguments.has("first-returns")};
  options.sample = arguments.count("sample", 0);
  if (arguments.has("sample") && options.sample == 0)
    throw UsageError("--sample must be at least 1");
  std::istringstream list(arguments.has("classes") ? arguments.text("classes") + "," : "");
  for (std::string item; std::getline(list >> std::ws, item, ',');) {
    const double value = parseNumber(item.substr(0, item.find_last_not_of(' ') + 1)).value_or(-1);
    if (!(value >= 0 && value <= UINT8_MAX) || value != std::floor(value)) {
      throw UsageError("--classes must be numbers from 0 to 255, such as 2,9, not '" +
                       arguments.text("classes") + "'");
    }
    options.classes.push_back(static_cast<int>(value));
  }
  return options;
}

io::WriteOptions writeOptions(const Arguments& arguments) {
  return {arguments.inputs[0], arguments.has("floats"), arguments.has("color")};
}

std::vector<io::Output> outputsOf(const Arguments& arguments) {
  using io::Content;
  const std::vector<std::pair<std::string, Content>> flags = {
      {"output", Content::cloud},  {"train", Content::cloud},
      {"test", Content::cloud},    {"holes-table", Content::holes_table},
      {"report", Content::report}, {"loops", Content::polylines},
      {"html", Content::page},     {"screenshot", Content::picture}};
  std::vector<io::Output> outputs;
  for (const auto& [flag, content] : flags) {
    if (!arguments.has(flag)) continue;
    io::Output& output = outputs.emplace_back(io::Output{arguments.text(flag), content});
    if (output.path.empty()) throw UsageError("--" + flag + " needs a file name");
    // Only an output that holds all of the input may replace it.
    std::error_code absent;
    if ((flag != "output" || arguments.has("sample")) && content == Content::cloud &&
        std::filesystem::equivalent(output.path, arguments.inputs[0], absent)) {
      throw UsageError(output.path + ": --" + flag + " would overwrite the input");
    }
    for (const std::string& extension : io::outputExtensions(Content::polygons)) {
      if (content == Content::polylines && boost::iends_with(output.path, extension)) {
        output.content = Content::polygons;
      }
    }
  }
  return outputs;
}

std::ostream& consoleFor(const std::vector<io::Output>& outputs) {
  const auto takes_it = [](const io::Output& output) { return io::isStandardOutput(output.path); };
  return std::any_of(outputs.begin(), outputs.end(), takes_it) ? std::cerr : std::cout;
}

}  // namespace pcl::lodd::app
