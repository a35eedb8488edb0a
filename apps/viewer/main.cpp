#include <iostream>

#include "common/input.h"
#include "common/outputs.h"
#include "io/cloud/origin.h"
#include "io/result/summary.h"
#include "viewer/display.h"
#include "viewer/keys.h"
#include "viewer/window.h"

namespace pcl::lodd::app {
namespace {

void run(const Arguments& arguments) {
  const Options options = arguments.options();
  Outputs outputs(arguments);
  detail::OutputFile* screenshot = outputs.open("screenshot", {".png"});
  detail::Cloud cloud = readInput(arguments);
  if (arguments.has("floats")) useFloats(cloud);
  requireDisplay();
  const bool asks_to_detect =
      std::any_of(arguments.flags.begin(), arguments.flags.end(), [](const auto& flag) {
        return flag.first != "screenshot" && flag.first != "threads" && flag.first != "columns" &&
               flag.first != "floats";
      });
  Session session(arguments.inputs[0], std::move(cloud), options, !asks_to_detect);
  if (session.showsSavedResult()) {
    std::cerr << "Showing the result that the file was saved with.\n";
  } else {
    outputs.console() << summary(detail::Report(session.result(), options.method)) << std::flush;
  }
  showWindow(session, screenshot);
  outputs.commit();
}

Command viewerCommand() {
  return {
      "pcl_lodd_viewer INPUT [options]",
      "Shows where a scan has holes. A file that detect wrote opens as it was saved, unless a\n"
      "detection option is given." +
          inputHelp("INPUT") + "\n\nKeys:\n" + keyHelp(),
      withDetectionFlags({{"screenshot", "OUT.png", "draw one frame into this file, and exit"},
                          classesFlag(),
                          firstReturnsFlag(),
                          floatsFlag(),
                          columnsFlag()}),
      "  pcl_lodd_viewer scan.ply\n  xvfb-run -a pcl_lodd_viewer scan.ply --screenshot holes.png\n",
      run};
}

}  // namespace
}  // namespace pcl::lodd::app

int main(int argc, char** argv) {
  return pcl::lodd::app::execute("pcl_lodd_viewer", pcl::lodd::app::viewerCommand(),
                                 {argv + 1, argv + argc});
}
