#include "cli/commands.h"
#include "cli/inspection.h"
#include "common/progress_bar.h"

namespace pcl::lodd::app {
namespace {

void runDetectCommand(const Arguments& arguments) {
  const Options options = arguments.options();
  for (const std::string flag : {"color", "floats"}) {
    if (arguments.has(flag) && !arguments.has("output")) {
      throw UsageError("--" + flag + " needs an output file: add -o");
    }
  }
  const std::vector<io::Output> outputs = outputsOf(arguments);
  io::MapOptions map = mapOptions(arguments);
  for (const io::Output& output : outputs) {
    if (output.content == io::Content::polygons) map.polygon_file = output.path;
  }
  io::Writer writer(outputs, writeOptions(arguments));

  io::Cloud cloud = io::read(arguments.inputs[0], readOptions(arguments));
  io::Report report = io::detect(std::move(cloud), ProgressBar().follow(options), map);
  const std::string summary = report.summary();
  const std::optional<GateFailure> failure = gateFailure(arguments, report);
  writer.write(std::move(report));
  writer.commit();
  consoleFor(outputs) << summary;
  if (failure) throw GateFailure(*failure);
}

}  // namespace

Command detectCommand() {
  return {"pcl_lodd detect INPUT [-o OUT] [options]",
          "Finds the holes and rims of a scan, and prints the clearest holes and the main rims." +
              inputHelp("INPUT"),
          withDetectionFlags(withInspectionFlags(
              {{"output,o", "OUT",
                "write the points with lodd_score, lodd_class, lodd_loop and lodd_order " +
                    extensionsHelp(io::Content::cloud)},
               {"report", "FILE", "write every loop as JSON; - is standard output"},
               {"color", "", "colour the output's points by class"},
               sampleFlag()})),
          "  pcl_lodd detect scan.ply\n"
          "  pcl_lodd detect scan.ply --html holes.html\n"
          "  pcl_lodd detect scan.pcd -o labelled.pcd --report holes.json --min-diameter 0.01\n"
          "  pcl_lodd detect part.ply --faces --holes-table bores.csv\n"
          "  pcl_lodd detect board.pcd --shapes circle --holes-table holes.csv\n"
          "  pcl_lodd detect scan.las -o coloured.ply --color --loops loops.obj\n"
          "  pcl_lodd detect tile.laz -o labelled.laz --classes 2 --loops gaps.gpkg\n"
          "  pcl_lodd detect table.csv --columns all --method lodd -k 20 --ratio 0.1 -o out.csv\n",
          runDetectCommand};
}

}  // namespace pcl::lodd::app
