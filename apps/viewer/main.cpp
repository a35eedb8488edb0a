#include <iostream>

#include "common/files.h"
#include "viewer/display.h"
#include "viewer/keys.h"
#include "viewer/window.h"

namespace pcl::lodd::app {
namespace {

void run(const Arguments& arguments) {
  const Options options = arguments.options();
  const std::vector<io::Output> outputs = outputsOf(arguments);
  if (!outputs.empty() && arguments.inputs.size() > 1) {
    throw UsageError("--screenshot takes one input file");
  }
  io::Writer writer(outputs, writeOptions(arguments));
  const bool asks_to_detect =
      std::any_of(arguments.flags.begin(), arguments.flags.end(), [](const auto& flag) {
        return flag.first != "screenshot" && flag.first != "threads" && flag.first != "columns" &&
               flag.first != "floats";
      });
  const auto read = [settings = readOptions(arguments)](const std::string& path) {
    return io::read(path, settings);
  };
  requireDisplay();
  Session session({arguments.inputs, read, !asks_to_detect}, options);
  session.saves_floats = arguments.has("floats");
  if (session.shown().saved) {
    std::cerr << "Showing the result that the file was saved with.\n";
  } else {
    consoleFor(outputs) << session.shown().report.summary() << std::flush;
  }
  if (outputs.empty()) return showWindow(session);
  writer.write(outputs[0].path, screenshotOf(session));
  writer.commit();
}

Command viewerCommand() {
  return {"pcl_lodd_viewer INPUT... [options]",
          "Shows where a scan has holes. A file that detect wrote opens as it was saved, unless a\n"
          "detection option is given. Several files are shown one at a time." +
              inputHelp("INPUT") + "\n\nKeys:\n" + keyHelp(),
          withDetectionFlags({{"screenshot", "OUT.png", "draw one frame into this file, and exit"},
                              sampleFlag(),
                              classesFlag(),
                              firstReturnsFlag(),
                              floatsFlag(),
                              columnsFlag()}),
          "  pcl_lodd_viewer scan.ply\n  pcl_lodd_viewer frames/*.pcd\n"
          "  xvfb-run -a pcl_lodd_viewer scan.ply --screenshot holes.png\n",
          run,
          true};
}

}  // namespace
}  // namespace pcl::lodd::app

int main(int argc, char** argv) {
  return pcl::lodd::app::execute("pcl_lodd_viewer", pcl::lodd::app::viewerCommand(),
                                 {argv + 1, argv + argc});
}
