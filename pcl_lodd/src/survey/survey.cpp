#include "survey/survey.h"

#include <map>
#include <unordered_map>

#include "core/parallel.h"
#include "core/statistics.h"
#include "io/cloud_file.h"
#include "io/result/result_fields.h"
#include "pipeline/labels.h"
#include "pipeline/notes.h"
#include "pipeline/stages.h"
#include "survey/journal.h"
#include "survey/tile.h"

namespace pcl::lodd::detail {
namespace {

namespace fs = std::filesystem;

/// The counts of a labelled tile, by class.
struct Tally {
  std::size_t boundary;
  std::size_t stray;
  std::size_t invalid;
};

template <typename Value>
using ByPosition = std::map<Eigen::Vector3d, Value, decltype(&comesFirst)>;

class Survey {
 public:
  Survey(const SurveyPlan& plan, const Team& team)
      : plan_(plan),
        team_(team),
        journal_(plan.folder, describeJob(plan)),
        outputs_(outputPaths(plan)) {}

  Report run() {
    team_.together([&] {
      if (team_.rank == 0) prepare();
    });
    forMyTiles("Reading", "summary", [&](std::size_t tile) {
      journal_.save(tile, "summary", std::vector{summarise(pointsOf(tile, true))});
    });
    team_.together([&] { loadSummaries(); });
    forMyTiles("Detecting", "corners", [&](std::size_t tile) { examine(tile); });
    // The corners are few. Every process traces them all, to the same loops, and none need send any.
    team_.together([&] { trace(); });
    forMyTiles("Writing", "tally", [&](std::size_t tile) { write(tile); });
    Report report;
    team_.together([&] {
      if (team_.rank == 0) report = writeReport();
    });
    return report;
  }

 private:
  std::size_t count() const { return plan_.tiles.size(); }
  std::string reportPath() const { return fs::path(plan_.folder) / "report.json"; }

  template <typename Work>
  void forMyTiles(const std::string& label, const std::string& step, const Work& work) {
    team_.together([&] {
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

  Matrix<double> pointsOf(std::size_t tile, bool first = false) const {
    try {
      return tilePoints(readTile(plan_, tile, first));
    } catch (const FormatError& error) {
      throw FileError(plan_.tiles[tile], error.what());
    }
  }

  /// The view is chosen once, from the columns of all tiles.
  void loadSummaries() {
    Eigen::AlignedBox3d all;
    for (std::size_t tile = 0; tile < count(); ++tile) {
      summaries_.push_back(journal_.load<TileSummary>(tile, "summary").at(0));
      first_rows_.push_back(first_rows_.back() + summaries_.back().points);
      all.extend(summaries_.back().bounds);
      columns_ += summaries_.back().columns;
    }
    view_ = plan_.options.view;
    if (view_ == View::automatic) view_ = columns_.airborne() ? View::top : View::surface;
    std::vector<double> margins;
    for (const TileSummary& summary : summaries_) {
      if (marginOf(summary) > 0) margins.push_back(marginOf(summary));
    }
    // Tiles that are all too small to tell a margin are taken in whole.
    const double whole = 1 + (all.isEmpty() ? 0 : all.diagonal().norm());
    usual_margin_ = margins.empty() ? whole : quantile(margins, 0.5);
  }

  double marginOf(const TileSummary& summary) const {
    return view_ == View::top ? summary.margin_from_above : summary.margin;
  }

  void examine(std::size_t tile) const {
    const TileSummary& own = summaries_[tile];
    Surroundings surroundings(pointsOf(tile), first_rows_[tile], own,
                              std::max(marginOf(own), usual_margin_), view_);
    for (std::size_t other = 0; other < count(); ++other) {
      if (other != tile && surroundings.reaches(summaries_[other])) {
        surroundings.addFrom(pointsOf(other), first_rows_[other]);
      }
    }
    const TileEdges found = surroundings.examine(plan_.options, columns_);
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
    spacing_ = edges.sampling.spacing;
    boundary_ = findLoops(edges.corners, view_, plan_.options.sensitivity,
                          [&](Row row) { return positions.at(row); });
    note_ = finish(boundary_, edges, plan_.options,
                   plan_.options.viewpoint.value_or(Eigen::Vector3d::Zero()));
  }

  void write(std::size_t tile) const {
    ByPosition<std::pair<PointClass, int>> labels(comesFirst);
    forEachLabel(boundary_, [&](const Vertex& vertex, PointClass kind, int loop) {
      if (summaries_[tile].bounds.contains(vertex.position)) labels[vertex.position] = {kind, loop};
    });
    Cloud cloud = readCloud(plan_.tiles[tile], plan_.columns);
    const Matrix<double> points = tilePoints(cloud);
    Result result;
    result.scores = journal_.load<float>(tile, "scores");
    result.classes = journal_.load<PointClass>(tile, "classes");
    if (result.classes.size() != cloud.size) {
      throw FileError(plan_.tiles[tile], "the tile changed during the survey");
    }
    result.loop_ids.assign(cloud.size, -1);
    parallelEach(cloud.size, kLightGrain, [&](std::size_t row) {
      if (result.classes[row] == PointClass::invalid) return;
      const auto label = labels.find(points.row(static_cast<Eigen::Index>(row)).transpose());
      if (label != labels.end()) {
        std::tie(result.classes[row], result.loop_ids[row]) = label->second;
      }
    });
    putResult(cloud, result);
    Eigen::AlignedBox3d bounds;
    for (const TileSummary& summary : summaries_) bounds.extend(summary.bounds);
    writeTile(plan_, std::move(cloud), outputs_[tile], bounds);
    const Report counts(result, Method::automatic);
    journal_.save(
        tile, "tally",
        std::vector{Tally{counts.boundary_points, counts.stray_points, counts.invalid_points}});
    journal_.forget(tile, "scores");
    journal_.forget(tile, "classes");
  }

  Report writeReport() const {
    Report report;
    report.points = first_rows_.back();
    report.view = view_;
    report.spacing = spacing_;
    report.note = note_;
    for (std::size_t tile = 0; tile < count(); ++tile) {
      const Tally tally = journal_.load<Tally>(tile, "tally").at(0);
      report.boundary_points += tally.boundary;
      report.stray_points += tally.stray;
      report.invalid_points += tally.invalid;
      report.tiles.push_back({plan_.tiles[tile], fs::path(outputs_[tile]).filename(),
                              first_rows_[tile], summaries_[tile].points});
    }
    for (const Outline& outline : boundary_.outlines) {
      report.loops.push_back(outline.loop);
      auto& rows = report.survey_rows.emplace_back();
      for (const Vertex& vertex : outline.vertices) rows.push_back(vertex.row);
    }
    OutputFile file(reportPath());
    file.write(toJson(report));
    file.commit();
    return report;
  }

  const SurveyPlan& plan_;
  const Team& team_;
  Journal journal_;
  std::vector<std::string> outputs_;
  std::vector<TileSummary> summaries_;
  std::vector<std::size_t> first_rows_ = {0};
  Columns columns_;
  View view_ = View::automatic;
  double usual_margin_ = 0;
  double spacing_ = 0;
  Boundary boundary_;
  std::string note_;
};

}  // namespace

Report runSurvey(const SurveyPlan& plan, const Team& team) {
  if (plan.options.view == View::sensor) {
    throw std::invalid_argument(
        "the sensor view cannot serve a survey: it is for a single scan, which detect takes");
  }
  std::optional<Survey> survey;
  team.together([&] { survey.emplace(plan, team); });
  return survey->run();
}

}  // namespace pcl::lodd::detail
