#include <filesystem>
#include <iostream>
#include <set>

#include "cli/commands.h"
#include "cli/inspection.h"
#include "cli/mapping.h"
#include "cli/team.h"
#include "common/input.h"
#include "common/outputs.h"
#include "core/parallel.h"
#include "io/result/holes_table.h"
#include "io/result/summary.h"
#include "io/text/text.h"
#include "page/page.h"

namespace pcl::lodd::app {
namespace {

std::string formatNames() {
  std::vector<std::string> names = detail::cloudExtensions();
  for (std::string& name : names) name.erase(0, 1);
  return detail::listOf(names, "or");
}

/// Fails before the work if a flag's file cannot be written, which `open` tries. The file may lie
/// in the output folder, but it may replace no tile. It is not kept open, because a survey clears
/// that folder of unfinished files.
void checkOutput(const Arguments& arguments, const detail::SurveyPlan& plan,
                 const std::string& flag, detail::OutputFile* (*open)(Outputs&)) {
  if (!arguments.has(flag)) return;
  const std::string fault = ": --" + flag + " would overwrite a tile";
  for (const auto& paths : {plan.tiles, outputPaths(plan)}) {
    for (const std::string& path : paths) {
      if (!sameFile(path, arguments.text(flag))) continue;
      throw UsageError(path + fault);
    }
  }
  std::error_code reported_by_survey;
  std::filesystem::create_directories(plan.folder, reported_by_survey);
  // A pipe's reader would take a trial for the whole output.
  if (detail::OutputTarget(arguments.text(flag)).is_stream) return;
  Outputs trial(arguments);
  open(trial);
}

std::string surveyPage(const detail::SurveyPlan& plan, const detail::Report& report) {
  std::string title = std::filesystem::path(plan.tiles[0]).filename();
  if (plan.tiles.size() > 1) title += " and " + detail::countOf(plan.tiles.size() - 1, "more tile");
  const detail::Job job(plan.options.threads);
  return pageOfSurvey(title, report, [&](std::size_t tile) {
    plan.announce("Drawing", tile);
    return readTile(plan, tile);
  });
}

void runSurveyCommand(const Arguments& arguments) {
  detail::SurveyPlan plan;
  plan.tiles = arguments.inputs;
  plan.folder = arguments.text("output");
  plan.columns.columns = arguments.text("columns");
  plan.floats = arguments.has("floats");
  plan.options = arguments.options();
  plan.points = pointChoice(arguments);
  plan.map = mapRequest(arguments, plan.options);
  plan.accept = [&](const detail::Crs& crs) { checkLoops(arguments, crs); };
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
    if (name != "threads" && name != "output" && name != "loops" && name != pageFlag().name &&
        name != holesTableFlag().name && name != failOnHolesFlag().name) {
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
  detail::Report report;
  withTeam(plan.options.threads, [&](const detail::Team& team) {
    team.runOnAllRanks([&] {
      if (team.rank != 0) return;
      checkOutput(arguments, plan, "loops", openLoops);
      checkOutput(arguments, plan, holesTableFlag().name, openHolesTable);
      checkOutput(arguments, plan, pageFlag().name, openPage);
    });
    report = runSurvey(plan, team);
    if (team.rank != 0) return;
    Outputs outputs(arguments);
    if (detail::OutputFile* file = openHolesTable(outputs)) {
      file->write(detail::holesTable(report.loops));
    }
    if (detail::OutputFile* file = openLoops(outputs)) {
      writeLoops(
          report, [&](const Loop& loop) { return report.survey_positions.at(loop.id); }, *file,
          outputs);
    }
    if (detail::OutputFile* file = openPage(outputs)) file->write(surveyPage(plan, report));
    outputs.commit();
    outputs.console() << summary(report);
  });
  failOnHoles(arguments, report.loops);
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
               {"format", "NAME",
                formatNames() + " (default: ply for LAS, or else each tile's own if possible)"},
               loopsFlag(),
               usgsVoidsFlag(),
               classesFlag(),
               firstReturnsFlag(),
               holesTableFlag(),
               pageFlag(),
               failOnHolesFlag(),
               floatsFlag(),
               columnsFlag()},
              {"method", "ratio", "clusters"}),
          "  pcl_lodd survey tiles/*.las -o labelled --min-diameter 2\n"
          "  pcl_lodd survey tiles/*.laz -o checked --loops voids.gpkg --usgs-voids 0.7\n"
          "  mpirun -np 8 pcl_lodd survey tiles/*.las -o labelled --threads 1\n",
          runSurveyCommand,
          true};
}

}  // namespace pcl::lodd::app
