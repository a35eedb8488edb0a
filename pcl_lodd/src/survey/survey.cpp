// A survey, as its steps.
#include "survey/survey.h"

#include "os/output_file.h"
#include "pipeline/verdict.h"
#include "survey/outputs.h"
#include "survey/pulse_spacing.h"

namespace pcl::lodd::detail {
namespace {

/// Fails before the work if the folder cannot be written, and forgets the tiles that are gone from
/// it.
void prepareFolder(const SurveyPlan& plan, const Journal& journal,
                   const std::vector<std::string>& outputs) {
  journal.prepare();
  const OutputFile writable(reportPath(plan));
  for (std::size_t tile = 0; tile < outputs.size(); ++tile) {
    if (!std::filesystem::exists(outputs[tile])) journal.forget(tile, "tally");
  }
}

/// Checks the plan against the tiles' coordinate system, and moves it into their work frame.
void settlePlan(const Georeference& earth, bool leads, SurveyPlan& plan) {
  earth.frame.moveToWork(plan.options);
  if (plan.map.layers || plan.map.pulse_spacing > 0) requireMap(earth.crs);
  plan.map.pulse_spacing = spacingIn(earth.crs, plan.map.pulse_spacing, plan.spacing_unit);
  if (leads) plan.accept(earth.crs);
}

}  // namespace

Report runSurvey(SurveyPlan plan, const Team& team) {
  if (plan.options.view == View::sensor) {
    throw std::invalid_argument(
        "the sensor view cannot serve a survey: it is for a single scan, which detect takes");
  }
  const bool leads = team.rank == 0;
  using OfTile = std::function<void(std::size_t)>;
  const auto for_my_tiles = [&](const std::string& label, const auto& is_done, const OfTile& work) {
    team.run_on_all([&] {
      for (auto tile = static_cast<std::size_t>(team.rank); tile < plan.tiles.size();
           tile += team.size) {
        if (is_done(tile)) continue;
        plan.announce(label, tile);
        work(tile);
      }
    });
  };

  std::string job;
  std::vector<std::string> outputs;
  team.run_on_all([&] {
    job = describeJob(plan);
    outputs = outputPaths(plan);
  });
  const Journal journal(plan.folder, job);
  team.run_on_all([&] {
    if (leads) prepareFolder(plan, journal, outputs);
  });

  Tiles tiles(plan, journal);
  for_my_tiles(
      "Reading", [&](auto tile) { return tiles.isRead(tile); },
      [&](auto tile) { tiles.read(tile); });
  team.run_on_all([&] {
    tiles.locate(leads);
    settlePlan(tiles.earth, leads, plan);
  });
  for_my_tiles(
      "Projecting", [&](auto tile) { return tiles.isProjected(tile); },
      [&](auto tile) { tiles.project(tile); });
  team.run_on_all([&] { tiles.loadSummaries(); });

  Detection detection(tiles);
  for_my_tiles(
      "Detecting", [&](auto tile) { return detection.isExamined(tile); },
      [&](auto tile) { detection.examine(tile); });
  team.run_on_all([&] { detection.trace(); });
  if (plan.map.pulse_spacing > 0) {
    team.run_on_all([&] { detection.takeVoids(); });
  } else {
    const auto filtered =
        finish(detection.traced, plan.options, [&](std::vector<Contour>& contours) {
          for_my_tiles(
              "Measuring", [&](auto tile) { return journal.has(tile, "shapes"); },
              [&](auto tile) { detection.measure(tile); });
          team.run_on_all([&] { detection.loadShapes(contours); });
        });
    giveVerdict(detection.traced, filtered, plan.options, detection.verdict);
    tiles.earth.frame.moveToInput(detection.verdict);
  }

  const SurveyWriter writer(tiles, detection, outputs);
  for_my_tiles(
      "Writing", [&](auto tile) { return journal.has(tile, "tally"); },
      [&](auto tile) { writer.write(tile); });
  Report report;
  team.run_on_all([&] {
    if (leads) report = writer.writeReport();
  });
  plan.warn("--usgs-voids", spacingWarning(report));
  return report;
}

}  // namespace pcl::lodd::detail
