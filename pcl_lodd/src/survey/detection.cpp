#include "survey/detection.h"

#include <unordered_map>

#include "core/statistics.h"
#include "coverage/voids.h"
#include "survey/meshes.h"
#include "survey/shapes.h"
#include "survey/surroundings.h"

namespace pcl::lodd::detail {
namespace {

/// The lists of the record "corners".
enum CornersList { kCornerList, kVertexList, kSkippedList, kSamplingList, kShoreList };

template <typename T>
void appendList(const Record& record, CornersList number, std::vector<T>& all) {
  const std::vector<T> more = record.list<T>(number);
  all.insert(all.end(), more.begin(), more.end());
}

}  // namespace

Detection::Detection(const Tiles& tiles) : tiles_(tiles) {
  for (const TileSummary& summary : tiles.summaries) columns_ += summary.columns;
  const Options& options = tiles.plan.options;
  const bool from_above =
      options.view == View::automatic ? columns_.airborne() : options.view == View::top;
  traced.view = from_above ? View::top : View::surface;
  traced.viewpoint.from_above = from_above;
  traced.viewpoint.position = options.viewpoint.value_or(Eigen::Vector3d::Zero());
  std::vector<double> margins;
  for (const TileSummary& summary : tiles.summaries) {
    if (marginOf(summary) > 0) margins.push_back(marginOf(summary));
  }
  // Tiles that are all too small to tell a margin are taken in whole.
  const double whole = 1 + (tiles.bounds.isEmpty() ? 0 : tiles.bounds.diagonal().norm());
  usual_margin_ = margins.empty() ? whole : quantile(margins, 0.5);
}

void Detection::examine(std::size_t tile) const {
  // The margin is from a sample, which may have missed a tile's sparse or noisy parts.
  constexpr double kTolerance = 1.1;
  const double pulse_spacing = tiles_.plan.map.pulse_spacing;
  const double margin = std::max(
      {marginOf(tiles_.summaries[tile]), usual_margin_, M_SQRT2 * shoreMargin(pulse_spacing)});
  std::vector<ShorePoint> shore;
  const auto examine_within = [&](double width) {
    const Surroundings surroundings(tiles_, tile, width, traced.viewpoint.from_above);
    if (pulse_spacing > 0 && width == margin) shore = surroundings.shore(pulse_spacing);
    return surroundings.examine(traced.view, tiles_.plan.options, columns_);
  };
  TileEdges found = examine_within(margin);
  const double needed = marginFor(found.edges.long_knn_radius);
  if (tiles_.count() > 1 && needed > kTolerance * margin) found = examine_within(needed);
  tiles_.journal.save(tile, "labels", found.points.scores, found.points.classes);
  tiles_.journal.save(tile, "corners", found.edges.corners, found.vertices, found.edges.skipped,
                      std::array{found.edges.sampling}, shore);
}

Result Detection::labelsOf(std::size_t tile) const {
  const Record record = tiles_.journal.load(tile, "labels");
  Result result;
  result.scores = record.list<float>(0);
  result.classes = record.list<PointClass>(1);
  return result;
}

void Detection::trace() {
  Edges edges;
  std::unordered_map<Row, Eigen::Vector3d> positions;
  std::vector<Sampling> samplings;
  for (std::size_t tile = 0; tile < tiles_.count(); ++tile) {
    const Record record = tiles_.journal.load(tile, "corners");
    appendList(record, kCornerList, edges.corners);
    appendList(record, kSkippedList, edges.skipped);
    appendList(record, kSamplingList, samplings);
    for (const Vertex& vertex : record.list<Vertex>(kVertexList))
      positions[vertex.row] = vertex.position;
  }
  edges.sampling = typicalOf(samplings);
  traced = traceLoops(std::move(edges), traced.view, traced.viewpoint,
                      tiles_.plan.options.sensitivity, [&](Row row) { return positions.at(row); });
  judgeByFaces(tiles_.journal, tiles_.first_rows, tiles_.earth.frame, traced);
}

void Detection::takeVoids() {
  std::vector<ShorePoint> shore;
  for (std::size_t tile = 0; tile < tiles_.count(); ++tile) {
    appendList(tiles_.journal.load(tile, "corners"), kShoreList, shore);
  }
  Voids found = findVoids(std::move(shore), traced.boundary.contours, tiles_.plan.map.pulse_spacing,
                          tiles_.plan.options);
  traced.boundary = std::move(found.boundary);
  voids = std::move(found.coverage);
  verdict.spacing = traced.edges.sampling.spacing;
  verdict.note = std::move(found.note);
}

void Detection::measure(std::size_t tile) const {
  std::vector<const Contour*> own;
  for (const Contour& contour : traced.boundary.contours) {
    const Row first = contour.vertices.front().row;
    if (first >= tiles_.first_rows[tile] && first < tiles_.first_rows[tile + 1])
      own.push_back(&contour);
  }
  tiles_.journal.save(tile, "shapes", fitShapes(own, traced.viewpoint, tiles_));
}

void Detection::loadShapes(std::vector<Contour>& contours) const {
  for (std::size_t tile = 0; tile < tiles_.count(); ++tile) {
    for (const FittedLoop& fitted : tiles_.journal.load(tile, "shapes").list<FittedLoop>(0)) {
      Loop& loop = contours.at(fitted.id).loop;
      loop.diameter = fitted.diameter;
      loop.shape = fitted.shape;
    }
  }
}

}  // namespace pcl::lodd::detail
