#include <filesystem>

#include "cli/commands.h"
#include "cli/inspection.h"
#include "cli/mapping.h"
#include "common/input.h"
#include "common/outputs.h"
#include "common/progress_bar.h"
#include "core/parallel.h"
#include "io/result/holes_table.h"
#include "io/result/palette.h"
#include "io/result/result_fields.h"
#include "io/result/summary.h"
#include "page/page.h"
#include "picture/traces.h"
#include "tasks/map_tasks.h"

namespace pcl::lodd::app {
namespace {

void runDetectCommand(const Arguments& arguments) {
  Options options = arguments.options();
  const detail::MapRequest map = mapRequest(arguments, options);
  for (const std::string flag : {"color", "floats"}) {
    if (arguments.has(flag) && !arguments.has("output")) {
      throw UsageError("--" + flag + " needs an output file: add -o");
    }
  }
  Outputs outputs(arguments);
  detail::OutputFile* cloud_file = outputs.openCloud("output");
  detail::OutputFile* table_file = openHolesTable(outputs);
  detail::OutputFile* report_file = outputs.open("report", {});
  detail::OutputFile* loop_file = openLoops(outputs);
  detail::OutputFile* page_file = openPage(outputs);

  detail::Cloud cloud = readInput(arguments);
  checkLoops(arguments, cloud.crs);
  Result result = detectWithProgress(cloud, options);
  const detail::Report report = reportOn(cloud, options, map, result);

  if (table_file != nullptr) table_file->write(detail::holesTable(result.loops));
  if (report_file != nullptr) report_file->write(toJson(report));
  if (page_file != nullptr) {
    const detail::Job job(options.threads);
    page_file->write(pageOf(std::filesystem::path(arguments.inputs[0]).filename(), report, cloud,
                            result.classes, options.viewpoint.value_or(cloud.sensor().viewpoint)));
  }
  const auto path_of = [&](const Loop& loop) { return pathIn(cloud, loop); };
  if (loop_file != nullptr) writeLoops(report, path_of, *loop_file, outputs);
  if (cloud_file != nullptr) {
    if (arguments.has("color")) {
      std::vector<detail::Rgb> colours(cloud.size);
      std::transform(result.classes.begin(), result.classes.end(), colours.begin(),
                     detail::classColour);
      setColours(cloud, colours);
    }
    putResult(cloud, result);
    outputs.write(std::move(cloud), *cloud_file);
  }
  outputs.commit();
  outputs.console() << summary(report);
  failOnHoles(arguments, result.loops);
}

}  // namespace

Command detectCommand() {
  return {"pcl_lodd detect INPUT [-o OUT] [options]",
          "Finds the holes and rims of a scan, and prints the largest holes." + inputHelp("INPUT"),
          withDetectionFlags({{"output,o", "OUT",
                               "write the points with lodd_score, lodd_class and lodd_loop (" +
                                   detail::writableFormats() + ")"},
                              {"report", "FILE", "write every loop as JSON; - is standard output"},
                              loopsFlag(),
                              holesTableFlag(),
                              pageFlag(),
                              failOnHolesFlag(),
                              {"color", "", "colour the output's points by class"},
                              usgsVoidsFlag(),
                              classesFlag(),
                              firstReturnsFlag(),
                              floatsFlag(),
                              columnsFlag()}),
          "  pcl_lodd detect scan.ply\n"
          "  pcl_lodd detect scan.ply --html holes.html\n"
          "  pcl_lodd detect scan.pcd -o labelled.pcd --report holes.json --min-diameter 0.01\n"
          "  pcl_lodd detect board.pcd --shapes circle --holes-table holes.csv\n"
          "  pcl_lodd detect scan.las -o coloured.ply --color --loops loops.obj\n"
          "  pcl_lodd detect tile.laz -o labelled.laz --classes 2 --loops gaps.gpkg\n"
          "  pcl_lodd detect table.csv --columns all --method lodd -k 20 --ratio 0.1 -o out.csv\n",
          runDetectCommand};
}

}  // namespace pcl::lodd::app
