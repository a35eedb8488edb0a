// The commands fill and mesh.
#include <boost/algorithm/string/predicate.hpp>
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

FillOptions choiceOf(const Arguments& arguments) {
  FillOptions choice{holeIds(arguments)};
  choice.max_error = arguments.number("max-error", 0, 0, std::numeric_limits<double>::infinity());
  return choice;
}

/// Writes what `work` makes of the input, with -o as the given content, and prints its summary.
void run(const Arguments& arguments, io::Content content,
         const std::function<io::Report(io::Cloud, const Options&)>& work) {
  const Options options = arguments.options();
  if (!arguments.has("output")) throw UsageError("no output file is given: add -o");
  std::vector<io::Output> outputs = outputsOf(arguments);
  outputs[0].content = content;
  io::Writer writer(outputs, writeOptions(arguments));

  io::Cloud cloud = io::read(arguments.inputs[0], readOptions(arguments));
  io::Report report = work(std::move(cloud), options);
  const std::string summary = report.summary();
  writer.write(std::move(report));
  writer.commit();
  consoleFor(outputs) << summary;
}

void runFillCommand(const Arguments& arguments) {
  const FillOptions choice = choiceOf(arguments);
  const std::string output = arguments.text("output");
  const bool triangles_alone =
      boost::iends_with(output, ".obj") || boost::iends_with(output, ".stl");
  run(arguments, triangles_alone ? io::Content::mesh : io::Content::cloud,
      [&](io::Cloud cloud, const Options& options) {
        return io::fill(std::move(cloud), ProgressBar().follow(options), choice);
      });
}

void runMeshCommand(const Arguments& arguments) {
  const bool fills = arguments.has("fill") || arguments.has("holes");
  for (const std::string flag : {"max-error", "max-diameter", "shapes", "causes"}) {
    if (!fills && arguments.has(flag))
      throw UsageError("--" + flag + " chooses the holes to fill: add --fill");
  }
  const auto choice = fills ? std::optional(choiceOf(arguments)) : std::nullopt;
  run(arguments, io::Content::mesh, [&](io::Cloud cloud, const Options& options) {
    return io::mesh(std::move(cloud), ProgressBar().follow(options), choice);
  });
}

/// The flags that both commands have after their own.
std::vector<Flag> withFillFlags(std::vector<Flag> own, const std::vector<std::string>& left_out) {
  own.insert(
      own.end(),
      {{"holes", "IDS", "fill these holes or rims alone, as detect numbers them: 1,4"},
       {"max-error", "E", "leave a hole open if its estimated error is larger"},
       {"report", "FILE", "write the loops, patches and sizes as JSON; - is standard output"},
       sampleFlag(),
       classesFlag(),
       firstReturnsFlag(),
       floatsFlag(),
       columnsFlag()});
  return withDetectionFlags(own, left_out);
}

}  // namespace

Command fillCommand() {
  return {
      "pcl_lodd fill INPUT -o OUT [options]",
      "Adds points across the holes of a scan. They follow the original points, and "
      "have\nlodd_filled = 1. A rim is capped only if --holes names it. A patch that cannot "
      "be\ntrusted stays open. A mesh keeps its triangles, and gets new ones across its holes." +
          inputHelp("INPUT"),
      withFillFlags({{"output,o", "OUT",
                      "the filled cloud " + extensionsHelp(io::Content::cloud) + ", or mesh " +
                          extensionsHelp(io::Content::mesh)}},
                    {"faces"}),
      "  pcl_lodd fill scan.ply -o filled.ply\n"
      "  pcl_lodd fill scan.ply -o filled.ply --max-diameter 0.05\n"
      "  pcl_lodd fill scan.pcd -o filled.pcd --holes 1,4 --report patches.json\n"
      "  pcl_lodd fill room.pcd -o filled.pcd --causes shadow,no_return\n"
      "  pcl_lodd fill tile.laz -o filled.laz --classes 2\n",
      runFillCommand};
}

Command meshCommand() {
  return {
      "pcl_lodd mesh INPUT -o OUT [options]",
      "Joins the points of a scan into a manifold, oriented mesh, whose open edges are the\n"
      "loops that detect reports. It needs no normals. It prints the area, and the volume\n"
      "if the mesh is closed." +
          inputHelp("INPUT"),
      withFillFlags({{"output,o", "OUT", "the mesh " + extensionsHelp(io::Content::mesh)},
                     {"fill", "", "close the holes with the patches of fill; --holes implies it"}},
                    {"faces", "method", "k", "ratio", "weight", "clusters"}),
      "  pcl_lodd mesh scan.ply -o scan.stl\n"
      "  pcl_lodd mesh scan.ply -o closed.ply --fill --report sizes.json\n"
      "  pcl_lodd mesh vase.ply -o solid.stl --holes 0,1\n"
      "  pcl_lodd mesh tile.laz -o ground.obj --classes 2\n",
      runMeshCommand};
}

}  // namespace pcl::lodd::app
