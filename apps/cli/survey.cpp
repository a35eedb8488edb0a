#include <iostream>
#include <set>

#include "cli/commands.h"
#include "cli/team.h"
#include "common/input.h"
#include "common/outputs.h"
#include "io/result/summary.h"
#include "io/text/text.h"

namespace pcl::lodd::app {
namespace {

std::string formatNames() {
  std::vector<std::string> names = detail::cloudExtensions();
  for (std::string& name : names) name.erase(0, 1);
  return detail::listOf(names, "or");
}

void run(const Arguments& arguments) {
  detail::SurveyPlan plan;
  plan.tiles = arguments.inputs;
  plan.folder = arguments.text("output");
  plan.columns.columns = arguments.text("columns");
  plan.floats = arguments.has("floats");
  plan.options = arguments.options();
  if (plan.folder.empty()) throw UsageError("no output folder is given: add -o");
  if (arguments.has("format")) {
    plan.extension = "." + detail::lowerCase(arguments.text("format"));
    const auto& known = detail::cloudExtensions();
    if (std::count(known.begin(), known.end(), plan.extension) == 0) {
      throw UsageError("--format must be " + formatNames());
    }
  }
  plan.settings = versionLine();
  for (const auto& [name, value] : arguments.flags) {
    if (name != "threads" && name != "output") {
      plan.settings.append(" ").append(name).append("=").append(value);
    }
  }
  plan.announce = [&](const std::string& step, std::size_t tile) {
    std::cerr << step + " tile " + std::to_string(tile + 1) + " of " +
                     std::to_string(plan.tiles.size()) + ": " + plan.tiles[tile] + "\n";
  };
  // A warning that holds for many tiles is given for the first.
  plan.warn = [given = std::set<std::string>()](const std::string& path,
                                                const std::string& warning) mutable {
    if (given.insert(warning).second) warn(path, warning);
  };
  withTeam([&](const detail::Team& team) {
    const detail::Report report = runSurvey(plan, team);
    if (team.rank == 0) std::cout << summary(report);
  });
}

}  // namespace

Command surveyCommand() {
  return {"pcl_lodd survey TILE... -o FOLDER [options]",
          "Treats the tiles as one cloud, while holding one tile and a margin at a time. It writes "
          "each\n"
          "labelled tile and report.json. Run again, it goes on where it stopped." +
              inputHelp("TILE"),
          withDetectionFlags(
              {{"output,o", "FOLDER", "where the labelled tiles and the report go"},
               {"format", "NAME", formatNames() + " (default: each tile's own, or else ply)"},
               floatsFlag(),
               columnsFlag()},
              {"method", "ratio", "clusters"}),
          "  pcl_lodd survey tiles/*.las -o labelled --min-diameter 2\n"
          "  mpirun -np 8 pcl_lodd survey tiles/*.las -o labelled --threads 1\n",
          run,
          true};
}

}  // namespace pcl::lodd::app
