#include <iomanip>
#include <iostream>

#include "cli/commands.h"

namespace {

namespace app = pcl::lodd::app;

struct Entry {
  const char* name;
  const char* purpose;
  app::Command (*make)();
};

const std::vector<Entry> kCommands = {
    {"detect", "find the holes and rims of a scan", app::detectCommand},
    {"fill", "add points across the holes", app::fillCommand},
    {"mesh", "join a scan into a mesh that is open at its holes, or closed", app::meshCommand},
    {"survey", "detect in many tiles as one cloud", app::surveyCommand},
    {"cluster", "cluster a table with its boundary peeled off", app::clusterCommand},
    {"split", "split a table into a boundary-first training set and a test set", app::splitCommand},
};

void printHelp(std::ostream& out) {
  out << "Usage: pcl_lodd COMMAND INPUT [options]\n\nFinds the boundaries and holes of a point "
         "cloud.\n\nCommands:\n";
  for (const Entry& entry : kCommands) {
    out << "  " << std::left << std::setw(10) << entry.name << entry.purpose << "\n";
  }
  out << "\nExamples:\n  pcl_lodd detect scan.ply\n  pcl_lodd detect scan.pcd -o labelled.pcd "
         "--report holes.json\n"
         "  pcl_lodd detect --help\n  pcl_lodd --version\n";
}

}  // namespace

int main(int argc, char** argv) {
  const std::string first = argc > 1 ? argv[1] : "";
  for (const Entry& entry : kCommands) {
    if (first == entry.name) {
      return app::execute("pcl_lodd " + first, entry.make(), {argv + 2, argv + argc});
    }
  }
  if (first == "--version") return app::execute("pcl_lodd", {}, {first});
  if (first == "--help" || first == "-h" || first == "help") {
    printHelp(std::cout);
    return 0;
  }
  if (argc > 1) std::cerr << "pcl_lodd: unknown command '" << first << "'\n\n";
  printHelp(std::cerr);
  return app::kWrongUsage;
}
