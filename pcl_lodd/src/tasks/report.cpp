#include <utility>

#include "core/parallel.h"
#include "io/mesh/mesh_writer.h"
#include "io/mesh/why_open.h"
#include "io/result/filled_rows.h"
#include "io/result/summary.h"
#include "io/text/text.h"
#include "page/page.h"
#include "pipeline/crop.h"
#include "tasks/access.h"
#include "tasks/cloud_tasks.h"
#include "tasks/map_tasks.h"

namespace pcl::lodd {

Options detail::optionsForMap(Options options, double pulse_spacing) {
  if (pulse_spacing == 0) return options;
  if (!std::isnormal(pulse_spacing) || pulse_spacing < 0) {
    throw io::UsageError("--usgs-voids needs a pulse spacing above 0");
  }
  if (options.method != Method::automatic ||
      (options.view != View::automatic && options.view != View::top)) {
    throw io::UsageError(
        "--usgs-voids takes no other method than auto, and no other view than top");
  }
  if (options.sensitivity != 1 || !options.shapes.empty() || !options.causes.empty() ||
      options.faces || detail::crops(options)) {
    throw io::UsageError(
        "a sensitivity, shapes, causes, faces and a crop have no meaning with --usgs-voids");
  }
  options.view = View::top;
  return options;
}

namespace io {
namespace {

using detail::Access;

/// A report outlives the call, and so must not keep the caller's callback.
Options withoutProgress(Options options) {
  options.progress = nullptr;
  return options;
}

Report reportOf(Cloud cloud, Result result, const Options& options, const detail::MapRequest& map) {
  detail::Report report = reportOn(Access::read(cloud), options, map, result);
  return Access::wrap<Report>(detail::Findings{std::move(report), std::move(result),
                                               withoutProgress(options), std::move(cloud)});
}

}  // namespace

Report::Report(Cloud cloud, Result result, const Options& options) {
  const std::size_t size = cloud.size();
  if (result.scores.size() != size || result.classes.size() != size ||
      result.loop_ids.size() != size) {
    throw std::invalid_argument("a result needs a score, a class and a loop id for each point");
  }
  if (!result.face_ids.empty() && result.face_ids.size() != size) {
    throw std::invalid_argument("a result with faces needs a face id for each point");
  }
  const auto is_row = [&](int row) { return static_cast<std::size_t>(row) < size; };
  for (const Loop& loop : result.loops) {
    if (loop.indices.empty() || !std::all_of(loop.indices.begin(), loop.indices.end(), is_row)) {
      throw std::invalid_argument("a loop's indices must be rows of the points");
    }
  }
  *this = reportOf(std::move(cloud), std::move(result), options, {});
}

const Cloud& Report::cloud() const {
  if (!data_->cloud) throw std::invalid_argument("a survey's points are in its tiles");
  return *data_->cloud;
}

const Result& Report::result() const { return data_->result; }

const Filling& Report::filling() const {
  static const Filling none;
  return data_->filling ? *data_->filling : none;
}

const Mesh& Report::mesh() const {
  static const Mesh none;
  return data_->mesh ? *data_->mesh : none;
}

std::vector<Eigen::Vector3d> Report::positions(const Loop& loop) const {
  if (data_->survey) return data_->report.survey_positions.at(loop.id);
  std::vector<Eigen::Vector3d> path;
  for (const std::size_t row : loop.indices) {
    if (row >= cloud().size()) throw std::invalid_argument("the loop is of another cloud");
    path.push_back(Access::read(cloud()).position(row));
  }
  return path;
}

Coverage Report::coverage() const {
  if (data_->report.coverage) return *data_->report.coverage;
  if (data_->cloud) requireMap(Access::read(cloud()));
  return coverageAlong(data_->report, [&](const Loop& loop) { return positions(loop); });
}

std::string Report::whyInconclusive() const {
  const detail::Report& report = data_->report;
  if (data_->cloud && !Access::read(cloud()).too_sparse.empty())
    return Access::read(cloud()).too_sparse;
  const std::size_t valid = report.points - report.invalid_points;
  if (valid == 0) return "there is no valid point";
  if (report.coverage && report.coverage->pulse_spacing > 0) return "";
  if (report.has_faces && report.faces.empty()) return "the cloud has no face";
  if (report.view == View::automatic) return "loops take two or three coordinates";
  if (report.spacing == 0 && report.loops.empty()) return "the points form no surface";
  if (2 * report.unchecked > valid) {
    return std::to_string(report.unchecked) + " of the " + detail::countOf(valid, "valid point") +
           " form no surface, so less than half of the cloud could be checked";
  }
  const std::vector<Cause>& causes = data_->options.causes;
  if (!report.diagnostics.knows_causes && !causes.empty() &&
      std::count(causes.begin(), causes.end(), Cause::unknown) == 0) {
    return "holes are chosen by cause, and no cause can be known without one scan and its "
           "viewpoint";
  }
  return "";
}

std::string Report::summary() const {
  const std::string sizes = data_->mesh ? detail::summary(mesh()) : "";
  if (!data_->filling) return detail::summary(data_->report) + (data_->mesh ? "\n" + sizes : "");
  const std::string& note = result().note;
  return detail::summary(filling()) + (note.empty() ? "" : note + "\n") +
         (data_->mesh ? "\n" + sizes + detail::whyOpen(mesh(), result().loops, filling()) : "");
}

std::string Report::json() const {
  if (data_->mesh) return toJson(data_->report, data_->filling ? &filling() : nullptr, mesh());
  return data_->filling ? toJson(data_->report, filling()) : toJson(data_->report);
}

std::string Report::page(const std::string& title) const {
  const detail::Job job(data_->options.threads);
  const auto path_of = [&](const Loop& loop) { return positions(loop); };
  if (data_->survey) {
    return picture::pageOfSurvey(title, data_->report, path_of, data_->options,
                                 [&](std::size_t tile) {
                                   data_->survey->announce("Drawing", tile);
                                   return readTile(*data_->survey, tile);
                                 });
  }
  return picture::pageOf(title, data_->report, path_of, Access::read(cloud()), result(),
                         data_->options);
}

Report detect(Cloud cloud, const Options& options, const MapOptions& map) {
  const Options settings = detail::optionsForMap(options, map.pulse_spacing);
  const detail::MapRequest request = detail::prepareForMap(cloud, map);
  const detail::Job job(settings.threads);
  Result result = detectIn(Access::read(cloud), settings);
  Report report = reportOf(std::move(cloud), std::move(result), settings, request);
  warnOfVoids(Access::read(report).report, map);
  return report;
}

Report fill(Report detection, FillOptions choice) {
  const detail::Cloud& points = Access::read(detection.cloud());
  detail::Findings& findings = Access::edit(detection);
  if (findings.mesh && !findings.filling)
    throw std::invalid_argument("mesh() closes its own holes");
  if (findings.filling) throw std::invalid_argument("a filled cloud needs a new detection");
  if (!findings.result.face_ids.empty()) {
    throw UsageError("filling closes gaps in the sampling, and not the holes of faces");
  }
  choice.view = findings.result.view;
  if (!choice.viewpoint) choice.viewpoint = findings.options.viewpoint;
  const detail::Job job(choice.threads);
  std::tie(findings.filling, findings.mesh) = fillIn(points, findings.result.loops, choice);
  findings.report.coverage.reset();
  appendPatches(Access::edit(*findings.cloud), *findings.filling);
  if (findings.mesh) extendFaces(Access::edit(*findings.cloud), findings.mesh->triangles);
  return detection;
}

Report fill(Cloud cloud, Options options, FillOptions choice) {
  choice.max_diameter =
      std::min(choice.max_diameter, std::exchange(options.max_diameter, Options().max_diameter));
  choice.threads = options.threads;
  return fill(detect(std::move(cloud), options), std::move(choice));
}

Report mesh(Cloud cloud, Options options, std::optional<FillOptions> choice) {
  const double widest = std::exchange(options.max_diameter, Options().max_diameter);
  if (choice) choice->max_diameter = std::min(choice->max_diameter, widest);
  const detail::Job job(options.threads);
  Meshing made = meshIn(Access::read(cloud), options, choice);
  Report report = reportOf(std::move(cloud), std::move(made.result), options, {});
  detail::Findings& findings = Access::edit(report);
  findings.mesh = std::move(made.mesh);
  if (!choice) return report;
  findings.filling = std::move(made.filling);
  findings.report.coverage.reset();
  appendPatches(Access::edit(*findings.cloud), *findings.filling);
  return report;
}

std::optional<Report> restore(const Cloud& cloud) {
  std::optional<Result> result = restoreResult(Access::read(cloud));
  if (!result) return std::nullopt;
  return reportOf(cloud, std::move(*result), {}, {});
}

}  // namespace io
}  // namespace pcl::lodd
