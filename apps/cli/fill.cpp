#include <pcl/lodd/fill.h>

#include <sstream>

#include "cli/commands.h"
#include "common/input.h"
#include "common/outputs.h"
#include "common/progress_bar.h"
#include "core/option_table.h"
#include "io/result/filled_rows.h"
#include "io/result/summary.h"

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
  Options options = arguments.options();
  const FillOptions choice = detail::takeFillOptions(options, holeIds(arguments));
  Outputs outputs(arguments);
  detail::OutputFile* file = outputs.openCloud("output");
  if (file == nullptr) throw UsageError("no output file is given: add -o");

  detail::Cloud cloud = readInput(arguments);
  const Result result = detectWithProgress(cloud, options);
  const Filling filling = fillIn(cloud, result.loops, choice);
  appendPatches(cloud, filling);
  outputs.write(std::move(cloud), *file);
  outputs.commit();

  outputs.console() << detail::summary(filling) << "\n";
  if (!result.note.empty()) outputs.console() << result.note << "\n";
}

}  // namespace

Command fillCommand() {
  return {"pcl_lodd fill INPUT -o OUT [options]",
          "Adds points across the holes of a scan. They follow the original points, and "
          "have\nlodd_filled = 1. Rims are never filled." +
              inputHelp("INPUT"),
          withDetectionFlags(
              {{"output,o", "OUT", "the filled cloud (" + detail::writableFormats() + ")"},
               {"holes", "IDS", "fill these holes alone, as detect numbers them, such as 1,4"},
               classesFlag(),
               firstReturnsFlag(),
               floatsFlag(),
               columnsFlag()}),
          "  pcl_lodd fill scan.ply -o filled.ply\n"
          "  pcl_lodd fill scan.ply -o filled.ply --max-diameter 0.05\n"
          "  pcl_lodd fill scan.pcd -o filled.pcd --holes 1,4\n",
          runFillCommand};
}

}  // namespace pcl::lodd::app
