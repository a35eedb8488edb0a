#include "cli/commands.h"
#include "common/input.h"
#include "common/outputs.h"
#include "common/progress_bar.h"
#include "io/result/loop_file.h"
#include "io/result/palette.h"
#include "io/result/result_fields.h"
#include "io/result/summary.h"

namespace pcl::lodd::app {
namespace {

void run(const Arguments& arguments) {
  const Options options = arguments.options();
  for (const std::string flag : {"color", "floats"}) {
    if (arguments.has(flag) && !arguments.has("output")) {
      throw UsageError("--" + flag + " needs an output file: add -o");
    }
  }
  Outputs outputs(arguments);
  detail::OutputFile* cloud_file = outputs.openCloud("output");
  detail::OutputFile* report_file = outputs.open("report", {});
  detail::OutputFile* loop_file = outputs.open("loops", {".obj", ".ply"});

  detail::Cloud cloud = readInput(arguments);
  const Result result = detectWithProgress(cloud, options);
  const detail::Report report(result, options.method);

  if (report_file != nullptr) report_file->write(toJson(report));
  if (loop_file != nullptr) writeLoops(result.loops, cloud, *loop_file);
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
}

}  // namespace

Command detectCommand() {
  return {"pcl_lodd detect INPUT [-o OUT] [options]",
          "Finds the holes and rims of a scan, and prints the largest holes." + inputHelp("INPUT"),
          withDetectionFlags({{"output,o", "OUT",
                               "write the points with lodd_score, lodd_class and lodd_loop (" +
                                   detail::writableFormats() + ")"},
                              {"report", "FILE", "write every loop as JSON; - is standard output"},
                              {"loops", "FILE", "write the loops as polylines (.obj or .ply)"},
                              {"color", "", "colour the output's points by class"},
                              floatsFlag(),
                              columnsFlag()}),
          "  pcl_lodd detect scan.ply\n"
          "  pcl_lodd detect scan.pcd -o labelled.pcd --report holes.json --min-diameter 0.01\n"
          "  pcl_lodd detect scan.las -o coloured.ply --color --loops loops.obj\n"
          "  pcl_lodd detect table.csv --columns all --method lodd -k 20 --ratio 0.1 -o out.csv\n",
          run};
}

}  // namespace pcl::lodd::app
