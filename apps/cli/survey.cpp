#include <iostream>

#include "cli/commands.h"
#include "cli/inspection.h"
#include "cli/team.h"
#include "common/text.h"

namespace pcl::lodd::app {
namespace {

std::string formatNames() {
  std::vector<std::string> names = io::outputExtensions(io::Content::cloud);
  for (std::string& name : names) name.erase(0, 1);
  return listOf(names);
}

void runSurveyCommand(const Arguments& arguments) {
  const std::vector<std::string>& tiles = arguments.inputs;
  const std::string folder = arguments.text("output");
  if (folder.empty()) throw UsageError("no output folder is given: add -o");
  const io::MapOptions map = mapOptions(arguments);
  io::SurveyOptions options{readOptions(arguments), arguments.options(), map.pulse_spacing};
  options.spacing_unit = map.spacing_unit;
  if (arguments.has("format")) options.extension = "." + arguments.text("format");
  options.floats = arguments.has("floats");
  options.outputs = outputsOf(arguments);
  options.outputs.erase(options.outputs.begin());  // The folder.
  options.progress = [&](const std::string& step, std::size_t tile) {
    std::cerr << step + " tile " + std::to_string(tile + 1) + " of " +
                     std::to_string(tiles.size()) + ": " + tiles[tile] + "\n";
  };
  std::optional<GateFailure> failure;
  withTeam(options.detection.threads, [&](const io::Team& team) {
    options.team = team;
    const io::Report report = io::survey(tiles, folder, options);
    if (team.rank != 0) return;
    consoleFor(options.outputs) << report.summary();
    failure = gateFailure(arguments, report);
  });
  if (failure) throw GateFailure(*failure);
}

}  // namespace

Command surveyCommand() {
  return {
      "pcl_lodd survey TILE... -o FOLDER [options]",
      "Treats the tiles as one cloud, while holding one tile and a margin at a time. It writes "
      "each\n"
      "labelled tile and report.json. Run again, it goes on where it stopped." +
          inputHelp("TILE"),
      withDetectionFlags(
          withInspectionFlags(
              {{"output,o", "FOLDER", "where the labelled tiles and the report go"},
               {"format", "NAME",
                formatNames() + " (default: ply for LAS, or else each tile's own if possible)"}}),
          {"method", "ratio", "clusters"}),
      "  pcl_lodd survey tiles/*.las -o labelled --min-diameter 2\n"
      "  pcl_lodd survey tiles/*.laz -o checked --loops voids.gpkg --usgs-voids 0.71m\n"
      "  mpirun -np 8 pcl_lodd survey tiles/*.las -o labelled --threads 1\n",
      runSurveyCommand,
      true};
}

}  // namespace pcl::lodd::app
