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
  FillOptions choice = detail::takeFillOptions(options, holeIds(arguments));
  choice.max_error = arguments.number("max-error", 0, 0, std::numeric_limits<double>::infinity());
  Outputs outputs(arguments);
  detail::OutputFile* file = outputs.openCloud("output");
  if (file == nullptr) throw UsageError("no output file is given: add -o");
  detail::OutputFile* report_file = outputs.open("report", {});

  detail::Cloud cloud = readInput(arguments);
  const Result result = detectWithProgress(cloud, options);
  choice.view = result.view;
  const Filling filling = fillIn(cloud, result.loops, choice);
  if (report_file != nullptr) {
    detail::Report report(result, options.method);
    report.crs = cloud.crs;
    report_file->write(toJson(report, filling));
  }
  appendPatches(cloud, filling);
  outputs.write(std::move(cloud), *file);
  outputs.commit();

  outputs.console() << detail::summary(filling) << "\n" << detail::patchTable(filling);
  if (!result.note.empty()) outputs.console() << result.note << "\n";
}

}  // namespace

Command fillCommand() {
  return {"pcl_lodd fill INPUT -o OUT [options]",
          "Adds points across the holes of a scan. They follow the original points, and "
          "have\nlodd_filled = 1. A rim is capped only if --holes names it. A patch that cannot "
          "be\ntrusted stays open." +
              inputHelp("INPUT"),
          withDetectionFlags(
              {{"output,o", "OUT", "the filled cloud (" + detail::writableFormats() + ")"},
               {"holes", "IDS", "fill these holes or rims alone, as detect numbers them: 1,4"},
               {"max-error", "E", "leave a hole open if its estimated error is larger"},
               {"report", "FILE", "write the loops and patches as JSON; - is standard output"},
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
