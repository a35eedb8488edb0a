#include "survey/survey.h"

#include <map>
#include <unordered_map>

#include "core/parallel.h"
#include "core/statistics.h"
#include "coverage/voids.h"
#include "io/cloud_file.h"
#include "io/result/result_fields.h"

#include "pipeline/labels.h"
#include "pipeline/verdict.h"
#include "survey/georeference.h"
#include "survey/journal.h"
#include "survey/meshes.h"
#include "survey/shapes.h"
#include "survey/tile.h"

namespace pcl::lodd::detail {
namespace {

namespace fs = std::filesystem;

/// The counts of a labelled tile, by class.
struct Tally {
  std::size_t boundary;
  std::size_t stray;
  std::size_t invalid;
  std::size_t unchecked;
};

class Survey {
 public:
  Survey(SurveyPlan plan, const Team& team)
      : plan_(std::move(plan)),
        team_(team),
        journal_(plan_.folder, describeJob(plan_)),
        outputs_(outputPaths(plan_)) {}

  Report run() {
    team_.run_on_all([&] {
      if (team_.rank == 0) prepare();
    });
    forMyTiles("Reading", "place", [&](std::size_t tile) { read(tile); });
    team_.run_on_all([&] { locate(); });
    forMyTiles("Projecting", summaryStep(earth_.crs),
               [&](std::size_t tile) { saveSummary(tile, pointsOf(tile), earth_.crs); });
    team_.run_on_all([&] { loadSummaries(); });
    forMyTiles("Detecting", "corners", [&](std::size_t tile) { examine(tile); });
    // The corners are few. Every process traces them all, to the same loops, and none need send
    // any.
    team_.run_on_all([&] {
      trace();
      judgeByFaces(journal_, first_rows_, earth_.frame, traced_);
    });
    if (plan_.map.pulse_spacing > 0) {
      team_.run_on_all([&] { takeVoids(); });
    } else {
      const auto filtered = finish(traced_, plan_.options, [&](std::vector<Contour>& contours) {
        forMyTiles("Measuring", "shapes", [&](std::size_t tile) { measure(tile); });
        team_.run_on_all([&] { loadShapes(contours); });
      });
      giveVerdict(traced_, filtered, plan_.options, verdict_);
      earth_.frame.moveToInput(verdict_);
    }
    forMyTiles("Writing", "tally", [&](std::size_t tile) { write(tile); });
    Report report;
    team_.run_on_all([&] {
      if (team_.rank == 0) report = writeReport();
    });
    return report;
  }

 private:
  std::size_t count() const { return plan_.tiles.size(); }
  std::string reportPath() const { return fs::path(plan_.folder) / "report.json"; }

  template <typename Work>
  void forMyTiles(const std::string& label, const std::string& step, const Work& work) {
    team_.run_on_all([&] {
      for (auto tile = static_cast<std::size_t>(team_.rank); tile < count(); tile += team_.size) {
        if (journal_.has(tile, step)) continue;
        plan_.announce(label, tile);
        work(tile);
      }
    });
  }

  void prepare() const {
    journal_.prepare();
    const OutputFile writable(reportPath());
    for (std::size_t tile = 0; tile < count(); ++tile) {
      if (!journal_.has(tile, "tally") || fs::exists(outputs_[tile])) continue;
      journal_.forget(tile, "corners");
      journal_.forget(tile, "tally");
    }
  }

  /// In the work frame, which is the tiles' own until all have been read.
  Matrix<double> pointsOf(std::size_t tile, const Cloud& cloud) const {
    try {
      Matrix<double> points = tilePoints(cloud);
      earth_.frame.moveToWork(points);
      return points;
    } catch (const FormatError& error) {
      throw FileError(plan_.tiles[tile], error.what());
    }
  }

  Matrix<double> pointsOf(std::size_t tile) const {
    if (!journal_.has(tile, "points")) return pointsOf(tile, readTile(plan_, tile));
    Matrix<double> points = asRows(journal_.load<Eigen::Vector3d>(tile, "points"));
    earth_.frame.moveToWork(points);
    return points;
  }

  /// A tile's fringe, which is all outside its core, spares most of its neighbours a whole reading.
  std::vector<Vertex> pointsIn(std::size_t tile, const CellSet& region) const {
    if (!region.meets(summaries_[tile].bounds)) return {};
    if (region.meets(summaries_[tile].core) || !journal_.has(tile, "fringe")) {
      return pointsWhere(pointsOf(tile), [&](const auto& point) { return region.contains(point); });
    }
    std::vector<Vertex> fringe = journal_.load<Vertex>(tile, "fringe");
    eraseIf(fringe, [&](const Vertex& point) { return !region.contains(point.position); });
    return fringe;
  }

  /// A work frame depends on all tiles, so a summary in one needs a second reading.
  static std::string summaryStep(const Crs& crs) {
    return WorkFrame::needed(crs) ? "projected" : "summary";
  }

  void read(std::size_t tile) const {
    Cloud cloud = readTile(plan_, tile, true);
    const Matrix<double> points = pointsOf(tile, cloud);
    cloud.fields.clear();
    // Each of its neighbours needs a tile's points, and LAZ is too slow to decode that often.
    if (extensionOf(plan_.tiles[tile]) == ".laz") {
      journal_.save(tile, "points",
                    std::vector<double>(points.data(), points.data() + points.size()));
    }
    if (!WorkFrame::needed(cloud.crs)) saveSummary(tile, points, cloud.crs);
    if (!cloud.faces.empty()) saveBorder(journal_, tile, points, cloud.faces);
    savePlace(journal_, tile, cloud, points);
  }

  void locate() {
    earth_ = loadPlaces(journal_, plan_, team_.rank == 0);
    earth_.frame.moveToWork(plan_.options);
    if (plan_.map.layers || plan_.map.pulse_spacing > 0) requireMap(earth_.crs);
    if (team_.rank == 0) plan_.accept(earth_.crs);
  }

  void saveSummary(std::size_t tile, const Matrix<double>& points, const Crs& crs) const {
    if (plan_.map.pulse_spacing > 0) {
      const Footprint footprint = footprintOf(points, plan_.map.pulse_spacing);
      journal_.save(tile, "boxes", footprint.boxes);
      journal_.save(tile, "supports", footprint.vertices);
    }
    const TileSummary summary = summarise(points);
    if (count() > 1 && !summary.core.isEmpty()) {
      journal_.save(tile, "fringe", pointsWhere(points, [&](const auto& point) {
                      return !summary.core.contains(point);
                    }));
    }
    journal_.save(tile, summaryStep(crs), std::vector{summary});
  }

  /// Puts the data voids in place of the loops.
  void takeVoids() {
    Footprint all;
    for (std::size_t tile = 0; tile < count(); ++tile) {
      const auto boxes = journal_.load<Footprint::Box>(tile, "boxes");
      all.boxes.insert(all.boxes.end(), boxes.begin(), boxes.end());
      for (const Vertex& vertex : journal_.load<Vertex>(tile, "supports")) {
        all.vertices.push_back({vertex.position, first_rows_[tile] + vertex.row});
      }
    }
    Voids voids = findVoids(all, plan_.map.pulse_spacing, plan_.options);
    traced_.boundary = std::move(voids.boundary);
    voids_ = std::move(voids.coverage);
    verdict_.spacing = traced_.edges.sampling.spacing;
  }

  /// Adds the coordinate system and the coverage, and moves the positions into the tiles' frame.
  void putOnMap(Report& report) const {
    report.crs = earth_.crs;
    if (wantsCoverage(plan_.map, earth_.crs, earth_.is_lidar, traced_.view, report.loops)) {
      report.coverage =
          inInputFrame(voids_ ? *voids_ : coverageOf(traced_.boundary.contours), earth_.frame);
    }
    for (const Contour& contour : traced_.boundary.contours) {
      auto& path = report.survey_positions.emplace_back();
      for (const Vertex& vertex : contour.vertices)
        path.push_back(earth_.frame.toInput(vertex.position));
    }
    for (Loop& loop : report.loops) earth_.frame.moveToInput(loop);
  }

  /// The view is chosen once, from the columns of all tiles.
  void loadSummaries() {
    Eigen::AlignedBox3d all;
    for (std::size_t tile = 0; tile < count(); ++tile) {
      summaries_.push_back(journal_.load<TileSummary>(tile, summaryStep(earth_.crs)).at(0));
      first_rows_.push_back(first_rows_.back() + summaries_.back().points);
      all.extend(summaries_.back().bounds);
      columns_ += summaries_.back().columns;
    }
    const View asked = plan_.options.view;
    const bool from_above = asked == View::automatic ? columns_.airborne() : asked == View::top;
    traced_.view = from_above ? View::top : View::surface;
    traced_.viewpoint.from_above = from_above;
    traced_.viewpoint.position = plan_.options.viewpoint.value_or(Eigen::Vector3d::Zero());
    std::vector<double> margins;
    for (const TileSummary& summary : summaries_) {
      if (marginOf(summary) > 0) margins.push_back(marginOf(summary));
    }
    // Tiles that are all too small to tell a margin are taken in whole.
    const double whole = 1 + (all.isEmpty() ? 0 : all.diagonal().norm());
    usual_margin_ = margins.empty() ? whole : quantile(margins, 0.5);
  }

  double marginOf(const TileSummary& summary) const {
    return traced_.viewpoint.from_above ? summary.margin_from_above : summary.margin;
  }

  TileEdges examineWithin(std::size_t tile, double margin) const {
    Surroundings surroundings(pointsOf(tile), first_rows_[tile], summaries_[tile], margin,
                              traced_.viewpoint.from_above);
    for (std::size_t other = 0; other < count(); ++other) {
      if (other == tile) continue;
      surroundings.add(pointsIn(other, surroundings.region()), first_rows_[other]);
    }
    return surroundings.examine(traced_.view, plan_.options, columns_);
  }

  void examine(std::size_t tile) const {
    // The margin is from a sample, which may have missed a tile's sparse or noisy parts.
    constexpr double kTolerance = 1.1;
    const double margin = std::max(marginOf(summaries_[tile]), usual_margin_);
    TileEdges found = examineWithin(tile, margin);
    const double needed = marginFor(found.edges.long_knn_radius);
    if (count() > 1 && needed > kTolerance * margin) found = examineWithin(tile, needed);
    journal_.save(tile, "scores", found.points.scores);
    journal_.save(tile, "classes", found.points.classes);
    journal_.save(tile, "vertices", found.vertices);
    journal_.save(tile, "skipped", found.edges.skipped);
    journal_.save(tile, "sampling", std::vector{found.edges.sampling});
    journal_.save(tile, "corners", found.edges.corners);
  }

  void trace() {
    Edges edges;
    std::unordered_map<Row, Eigen::Vector3d> positions;
    std::vector<Sampling> samplings;
    const auto append = [](auto& list, const auto& more) {
      list.insert(list.end(), more.begin(), more.end());
    };
    for (std::size_t tile = 0; tile < count(); ++tile) {
      append(edges.corners, journal_.load<Corner>(tile, "corners"));
      append(edges.skipped, journal_.load<SkippedPart>(tile, "skipped"));
      append(samplings, journal_.load<Sampling>(tile, "sampling"));
      for (const Vertex& vertex : journal_.load<Vertex>(tile, "vertices")) {
        positions[vertex.row] = vertex.position;
      }
    }
    edges.sampling = typicalOf(samplings);
    traced_ = traceLoops(std::move(edges), traced_.view, traced_.viewpoint,
                         plan_.options.sensitivity, [&](Row row) { return positions.at(row); });
  }

  /// A loop is measured with the tile that holds its first vertex.
  void measure(std::size_t tile) const {
    std::vector<const Contour*> own;
    for (const Contour& contour : traced_.boundary.contours) {
      const Row first = contour.vertices.front().row;
      if (first >= first_rows_[tile] && first < first_rows_[tile + 1]) own.push_back(&contour);
    }
    journal_.save(tile, "shapes",
                  fitShapes(own, traced_.viewpoint, summaries_,
                            [&](std::size_t other, const CellSet& region) {
                              return pointsIn(other, region);
                            }));
  }

  void loadShapes(std::vector<Contour>& contours) const {
    for (std::size_t tile = 0; tile < count(); ++tile) {
      for (const FittedLoop& fitted : journal_.load<FittedLoop>(tile, "shapes")) {
        Loop& loop = contours.at(fitted.id).loop;
        loop.diameter = fitted.diameter;
        loop.shape = fitted.shape;
      }
    }
  }

  void write(std::size_t tile) const {
    Cloud cloud = readTile(plan_, tile);
    const Matrix<double> points = pointsOf(tile, cloud);
    Result result;
    result.scores = journal_.load<float>(tile, "scores");
    result.classes = journal_.load<PointClass>(tile, "classes");
    if (result.classes.size() != cloud.size) {
      throw FileError(plan_.tiles[tile], "the tile changed during the survey");
    }
    result.loop_ids.assign(cloud.size, -1);
    label(traced_.boundary, points, result);
    for (const Contour& contour : traced_.boundary.contours) {
      std::vector<int>& rows = result.loops.emplace_back(contour.loop).indices;
      for (const Vertex& vertex : contour.vertices) {
        const Row own = vertex.row - first_rows_[tile];
        rows.push_back(own < cloud.size ? static_cast<int>(own) : -1);
      }
    }
    putResult(cloud, result);
    Eigen::AlignedBox3d bounds;
    for (const TileSummary& summary : summaries_) bounds.extend(summary.bounds);
    writeTile(plan_, std::move(cloud), outputs_[tile],
              {earth_.frame.toInput(bounds.min()), earth_.frame.toInput(bounds.max())});
    const Report counts(result, Method::automatic);
    const std::size_t unchecked =
        std::count(result.classes.begin(), result.classes.end(), PointClass::unchecked);
    journal_.save(tile, "tally",
                  std::vector{Tally{counts.boundary_points, counts.stray_points,
                                    counts.invalid_points, unchecked}});
    journal_.forget(tile, "points");
    journal_.forget(tile, "fringe");
    journal_.forget(tile, "scores");
    journal_.forget(tile, "classes");
  }

  Report writeReport() const {
    Report report(verdict_, Method::automatic);
    report.points = first_rows_.back();
    report.view = traced_.view;
    for (std::size_t tile = 0; tile < count(); ++tile) {
      const Tally tally = journal_.load<Tally>(tile, "tally").at(0);
      report.boundary_points += tally.boundary;
      report.stray_points += tally.stray;
      report.invalid_points += tally.invalid;
      report.unchecked += tally.unchecked;
      report.tiles.push_back({plan_.tiles[tile], fs::path(outputs_[tile]).filename(),
                              first_rows_[tile], summaries_[tile].points});
    }
    for (const Contour& contour : traced_.boundary.contours) {
      report.loops.push_back(contour.loop);
      auto& rows = report.survey_rows.emplace_back();
      for (const Vertex& vertex : contour.vertices) rows.push_back(vertex.row);
    }
    putOnMap(report);
    OutputFile file(reportPath());
    file.write(toJson(report));
    file.commit();
    return report;
  }

  SurveyPlan plan_;
  const Team& team_;
  Journal journal_;
  std::vector<std::string> outputs_;
  Georeference earth_;
  std::optional<Coverage> voids_;
  std::vector<TileSummary> summaries_;
  std::vector<std::size_t> first_rows_ = {0};
  Columns columns_;
  double usual_margin_ = 0;
  Traced traced_{};
  /// All of the result but what it has for each point and loop.
  Result verdict_;
};

}  // namespace

Report runSurvey(const SurveyPlan& plan, const Team& team) {
  if (plan.options.view == View::sensor) {
    throw std::invalid_argument(
        "the sensor view cannot serve a survey: it is for a single scan, which detect takes");
  }
  std::optional<Survey> survey;
  team.run_on_all([&] { survey.emplace(plan, team); });
  return survey->run();
}

}  // namespace pcl::lodd::detail
