#include "survey/outputs.h"

#include "io/result/result_fields.h"
#include "os/output_file.h"
#include "pipeline/labels.h"

namespace pcl::lodd::detail {
namespace {

/// The counts of a labelled tile, by class.
struct Tally {
  std::size_t boundary;
  std::size_t stray;
  std::size_t invalid;
  std::size_t unchecked;
};

}  // namespace

SurveyWriter::SurveyWriter(const Tiles& tiles, const Detection& detection,
                           const std::vector<std::string>& paths)
    : tiles_(tiles), detection_(detection), paths_(paths) {
  const TracedBoundary& boundary = detection.traced.boundary;
  for (const Vertex& vertex : boundary.loose) vertices_.emplace_back(&vertex, nullptr);
  for (const Contour& contour : boundary.contours) {
    for (const Vertex& vertex : contour.vertices) vertices_.emplace_back(&vertex, &contour);
  }
  std::vector<Eigen::Vector3d> positions;
  positions.reserve(vertices_.size());
  for (const auto& [vertex, contour] : vertices_) positions.push_back(vertex->position);
  near_.emplace(std::move(positions), false);
}

TracedBoundary SurveyWriter::boundaryIn(std::size_t tile) const {
  std::vector<std::uint32_t> numbers;
  for (const Eigen::AlignedBox3d& box : tiles_.chunks[tile]) {
    const std::vector<std::uint32_t> found = near_->find(box, 0);
    numbers.insert(numbers.end(), found.begin(), found.end());
  }
  std::sort(numbers.begin(), numbers.end());
  TracedBoundary part;
  for (const std::uint32_t number : numbers) {
    const auto [vertex, contour] = vertices_[number];
    if (contour != nullptr &&
        (part.contours.empty() || part.contours.back().loop.id != contour->loop.id)) {
      part.contours.push_back({{}, contour->loop});
    }
    (contour == nullptr ? part.loose : part.contours.back().vertices).push_back(*vertex);
  }
  return part;
}

void SurveyWriter::write(std::size_t tile) const {
  const SurveyPlan& plan = tiles_.plan;
  Cloud cloud = readTile(plan, tile);
  Result result = detection_.labelsOf(tile);
  if (result.classes.size() != cloud.size) {
    throw FileError(plan.tiles[tile], "the tile changed during the survey");
  }
  result.loop_ids.assign(cloud.size, -1);
  const TracedBoundary boundary = boundaryIn(tile);
  label(boundary, tiles_.pointsOf(tile, cloud), result);
  for (const Contour& part : boundary.contours) {
    std::vector<int>& rows = result.loops.emplace_back(part.loop).indices;
    for (const Vertex& vertex : detection_.traced.boundary.contours.at(part.loop.id).vertices) {
      const Row own = vertex.row - tiles_.first_rows[tile];
      rows.push_back(own < cloud.size ? static_cast<int>(own) : -1);
    }
  }
  putResult(cloud, result);
  const WorkFrame& frame = tiles_.earth.frame;
  writeTile(plan, std::move(cloud), paths_[tile],
            {frame.toInput(tiles_.bounds.min()), frame.toInput(tiles_.bounds.max())});
  const Report counts(result, Method::automatic);
  const std::size_t unchecked =
      std::count(result.classes.begin(), result.classes.end(), PointClass::unchecked);
  tiles_.journal.save(tile, "tally",
                      std::array{Tally{counts.boundary_points, counts.stray_points,
                                       counts.invalid_points, unchecked}});
  tiles_.journal.forget(tile, "labels");
  tiles_.release(tile);
}

void SurveyWriter::putOnMap(Report& report) const {
  const Georeference& earth = tiles_.earth;
  const std::vector<Contour>& contours = detection_.traced.boundary.contours;
  report.crs = earth.crs;
  if (wantsCoverage(tiles_.plan.map, earth.crs, earth.is_lidar, report.view, report.loops)) {
    report.coverage =
        inInputFrame(detection_.voids ? *detection_.voids : coverageOf(contours), earth.frame);
  }
  for (const Contour& contour : contours) {
    auto& path = report.survey_positions.emplace_back();
    for (const Vertex& vertex : contour.vertices)
      path.push_back(earth.frame.toInput(vertex.position));
  }
  for (Loop& loop : report.loops) earth.frame.moveToInput(loop);
}

Report SurveyWriter::writeReport() const {
  Report report(detection_.verdict, Method::automatic);
  report.points = tiles_.first_rows.back();
  report.view = detection_.traced.view;
  for (std::size_t tile = 0; tile < tiles_.count(); ++tile) {
    // A run that redid one tile has fetched the points of its neighbours again.
    tiles_.release(tile);
    const Tally tally = tiles_.journal.load(tile, "tally").list<Tally>(0).at(0);
    report.boundary_points += tally.boundary;
    report.stray_points += tally.stray;
    report.invalid_points += tally.invalid;
    report.unchecked += tally.unchecked;
    report.tiles.push_back({tiles_.plan.tiles[tile],
                            std::filesystem::path(paths_[tile]).filename().string(),
                            tiles_.first_rows[tile], tiles_.summaries[tile].points});
  }
  for (const Contour& contour : detection_.traced.boundary.contours) {
    report.loops.push_back(contour.loop);
    auto& rows = report.survey_rows.emplace_back();
    for (const Vertex& vertex : contour.vertices) rows.push_back(vertex.row);
  }
  putOnMap(report);
  OutputFile file(reportPath(tiles_.plan));
  file.write(toJson(report));
  file.commit();
  return report;
}

}  // namespace pcl::lodd::detail
