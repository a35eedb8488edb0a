#include <sstream>

#include "cli/commands.h"
#include "common/files.h"
#include "common/progress_bar.h"

namespace pcl::lodd::app {
namespace {

std::vector<int> holeIds(const Arguments& arguments) {
  std::vector<int> ids;
  std::istringstream list(arguments.text("holes"));
  for (std::string id; std::getline(list, id, ',');) {
    ids.push_back(Arguments{{}, {{"holes", id}}}.count("holes", 0));
  }
  if (arguments.has("holes") && ids.empty()) throw UsageError("--holes needs at least one id");
  return ids;
}

void runFillCommand(const Arguments& arguments) {
  const Options options = arguments.options();
  FillOptions choice{holeIds(arguments)};
  choice.max_error = arguments.number("max-error", 0, 0, std::numeric_limits<double>::infinity());
  if (!arguments.has("output")) throw UsageError("no output file is given: add -o");
  const std::vector<io::Output> outputs = outputsOf(arguments);
  io::Writer writer(outputs, writeOptions(arguments));

  io::Cloud cloud = io::read(arguments.inputs[0], readOptions(arguments));
  io::Report report = io::fill(std::move(cloud), ProgressBar().follow(options), choice);
  const std::string summary = report.summary();
  writer.write(std::move(report));
  writer.commit();
  consoleFor(outputs) << summary;
}

}  // namespace

Command fillCommand() {
  return {"pcl_lodd fill INPUT -o OUT [options]",
          "Adds points across the holes of a scan. They follow the original points, and "
          "have\nlodd_filled = 1. A rim is capped only if --holes names it. A patch that cannot "
          "be\ntrusted stays open." +
              inputHelp("INPUT"),
          withDetectionFlags(
              {{"output,o", "OUT", "the filled cloud " + extensionsHelp(io::Content::cloud)},
               {"holes", "IDS", "fill these holes or rims alone, as detect numbers them: 1,4"},
               {"max-error", "E", "leave a hole open if its estimated error is larger"},
               {"report", "FILE", "write the loops and patches as JSON; - is standard output"},
               sampleFlag(),
               classesFlag(),
               firstReturnsFlag(),
               floatsFlag(),
               columnsFlag()}),
          "  pcl_lodd fill scan.ply -o filled.ply\n"
          "  pcl_lodd fill scan.ply -o filled.ply --max-diameter 0.05\n"
          "  pcl_lodd fill scan.pcd -o filled.pcd --holes 1,4 --report patches.json\n"
          "  pcl_lodd fill room.pcd -o filled.pcd --causes shadow,no_return\n"
          "  pcl_lodd fill tile.laz -o filled.laz --classes 2\n",
          runFillCommand};
}

}  // namespace pcl::lodd::app
