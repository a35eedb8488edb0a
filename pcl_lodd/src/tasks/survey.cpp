#include "survey/survey.h"

#include <filesystem>
#include <set>

#include "core/option_table.h"
#include "core/parallel.h"
#include "io/gis/layer_files.h"
#include "io/text/numbers.h"
#include "io/text/text.h"
#include "pipeline/crop.h"
#include "survey/pulse_spacing.h"
#include "tasks/access.h"

namespace pcl::lodd::io {
namespace {

/// All that a survey's records depend on besides its tiles. The binding stops compiling when
/// Options grows, so that a run can never resume with another's records.
std::string settingsOf(const detail::SurveyPlan& plan) {
  const auto& [method, k, ratio, weight, clusters, min_diameter, max_diameter, sensitivity, threads,
               progress, view, viewpoint, shapes, causes, surface_indices, faces, min_range,
               max_range, box] = plan.options;
  std::string text = PCL_LODD_VERSION "\n" + plan.extension + "\n" + plan.columns.columns + "\n" +
                     plan.spacing_unit;
  const auto add = [&](const auto& values) {
    text += "\n";
    for (const auto value : values) text += " " + detail::numberText(static_cast<double>(value));
  };
  add(std::array{ratio, weight, min_diameter, max_diameter, sensitivity, plan.map.pulse_spacing});
  add(std::array{static_cast<int>(method), k, clusters, static_cast<int>(view)});
  add(std::array{plan.floats, plan.points.first_returns, viewpoint.has_value()});
  add(viewpoint.value_or(Eigen::Vector3d::Zero()));
  add(shapes);
  add(causes);
  add(plan.points.classes);
  return text;
}

detail::SurveyPlan planOf(const std::vector<std::string>& tiles, const std::string& folder,
                          const SurveyOptions& options) {
  if (tiles.empty() || folder.empty())
    throw UsageError("a survey needs tiles and an output folder");
  const auto& known = detail::cloudExtensions();
  const std::string extension = detail::lowerCase(options.extension);
  if (!extension.empty() && std::count(known.begin(), known.end(), extension) == 0) {
    throw UsageError("the tiles' format must be " + detail::writableFormats());
  }
  if (options.detection.method != Method::automatic || options.detection.surface_indices) {
    throw UsageError("a survey takes no other method than auto, and no indices");
  }
  if (options.detection.faces)
    throw UsageError("a survey does not take --faces; use detect on one cloud");
  if (detail::crops(options.detection))
    throw UsageError("a survey does not take --min-range, --max-range or --box; choose its tiles");
  if (options.read.sample > 0) throw UsageError("a survey draws no points from faces");
  detail::validate(options.detection);
  std::vector<std::string> polygon_files;
  for (const Output& output : options.outputs) {
    if (output.content == Content::polygons) polygon_files.push_back(output.path);
  }
  const ReadOptions& read = options.read;
  detail::SurveyPlan plan;
  plan.tiles = tiles;
  plan.folder = folder;
  plan.extension = extension;
  plan.columns.columns = read.columns;
  plan.points = {read.classes, read.first_returns || options.pulse_spacing > 0, !read.first_returns,
                 false, options.pulse_spacing > 0};
  plan.map = {options.pulse_spacing, !polygon_files.empty()};
  plan.spacing_unit = options.spacing_unit;
  detail::metresIn(plan.spacing_unit);  // An unknown one fails before the work.
  plan.floats = options.floats;
  plan.options = detail::optionsForMap(options.detection, options.pulse_spacing);
  plan.settings = settingsOf(plan);
  if (options.progress) plan.announce = options.progress;
  plan.accept = [polygon_files](const detail::Crs& crs) {
    for (const std::string& path : polygon_files) requireLayers(path, crs);
  };
  // A warning that holds for many tiles is given for the first.
  plan.warn = [given = std::set<std::string>(), warn = read.warn](
                  const std::string& path, const std::string& warning) mutable {
    if (given.insert(warning).second) detail::warnAbout(path, warning, warn);
  };
  return plan;
}

/// Fails before the work if an output cannot be written. It may lie in the survey's folder, but it
/// may replace no tile. It is not kept open, because a survey clears that folder of drafts.
void tryOutputs(const detail::SurveyPlan& plan, const std::vector<Output>& outputs) {
  std::vector<Output> files;
  for (const Output& output : outputs) {
    if (output.content == Content::cloud || output.content == Content::picture) {
      throw UsageError(output.path + ": a survey writes no picture, and its points as tiles alone");
    }
    for (const auto& tiles : {plan.tiles, outputPaths(plan)}) {
      for (const std::string& tile : tiles) {
        if (!detail::sameFile(tile, output.path)) continue;
        throw UsageError(tile + ": an output would overwrite a tile");
      }
    }
    std::error_code reported_by_survey;
    std::filesystem::create_directories(plan.folder, reported_by_survey);
    // A pipe's reader would take a trial for the whole output.
    if (!detail::OutputTarget(output.path).is_stream) files.push_back(output);
  }
  const Writer trial(files);
}

}  // namespace

Report survey(const std::vector<std::string>& tiles, const std::string& folder,
              const SurveyOptions& options) {
  detail::Findings findings;
  detail::SurveyPlan& plan = findings.survey.emplace(planOf(tiles, folder, options));
  const detail::Job job(plan.options.threads);
  const Team& team = options.team;
  team.run_on_all([&] {
    if (team.rank == 0) tryOutputs(plan, options.outputs);
  });
  findings.report = runSurvey(plan, team);
  findings.result = findings.report.withoutPoints();
  findings.options = plan.options;
  auto report = detail::Access::wrap<Report>(std::move(findings));
  if (team.rank == 0) write(report, options.outputs, {"", false, false, "", options.read.warn});
  // The report outlives the call, and so must not keep the caller's callback.
  detail::Access::edit(report).survey->announce = detail::SurveyPlan().announce;
  return report;
}

}  // namespace pcl::lodd::io
