#include "survey/tiles.h"

#include "os/output_file.h"
#include "survey/chunks.h"
#include "survey/meshes.h"

namespace pcl::lodd::detail {

Matrix<double> Tiles::rowsOf(std::size_t tile, const Cloud& cloud) const {
  if (cloud.axes.size() > 3)
    throw FileError(plan.tiles[tile], "a survey takes two or three coordinates");
  Matrix<double> points = cloud.doubleCoordinates();
  if (points.cols() < 3) points.conservativeResizeLike(Matrix<double>::Zero(points.rows(), 3));
  return points;
}

Matrix<double> Tiles::readAgain(std::size_t tile) const {
  if (!journal.has(tile, "decoded")) return rowsOf(tile, readTile(plan, tile));
  return asRows(journal.load(tile, "decoded").list<Eigen::Vector3d>(0));
}

Matrix<double> Tiles::inWorkFrame(Matrix<double> rows) const {
  earth.frame.moveToWork(rows);
  return rows;
}

void Tiles::read(std::size_t tile) const {
  Cloud cloud = readTile(plan, tile, true);
  const Matrix<double> points = rowsOf(tile, cloud);
  cloud.fields.clear();
  if (!WorkFrame::needed(cloud.crs)) {
    saveSummary(tile, points, cloud.crs);
  } else if (extensionOf(plan.tiles[tile]) == ".laz") {
    // LAZ is too slow to decode once more.
    journal.save(tile, "decoded", points);
  }
  saveBorder(journal, tile, points, cloud.faces);
  savePlace(journal, tile, cloud, points);
}

void Tiles::saveSummary(std::size_t tile, const Matrix<double>& points, const Crs& crs) const {
  const TileSummary summary = summarise(points);
  // A quarter of the margin is about ten spacings.
  const Chunks parts(points, std::min(summary.margin, summary.margin_from_above) / 4);
  std::vector<std::string_view> lists;
  std::size_t begin = 0;
  for (const std::size_t end : parts.ends) {
    lists.push_back(bytesOf(parts.points.data() + begin, end - begin));
    begin = end;
  }
  if (!lists.empty()) Record::write(journal.path(tile, chunksStep(crs)), lists);
  journal.save(tile, summaryStep(crs), std::array{summary}, parts.boxes);
  journal.forget(tile, "decoded");
}

void Tiles::loadSummaries() {
  for (std::size_t tile = 0; tile < count(); ++tile) {
    const Record record = journal.load(tile, summaryStep(earth.crs));
    const TileSummary& summary = summaries.emplace_back(record.list<TileSummary>(0).at(0));
    chunks.push_back(record.list<Eigen::AlignedBox3d>(1));
    first_rows.push_back(first_rows.back() + summary.points);
    bounds.extend(summary.bounds);
  }
}

void Tiles::forEachChunk(std::size_t tile,
                         const std::function<bool(const Eigen::AlignedBox3d&)>& wanted,
                         const std::function<void(const std::vector<Vertex>&)>& visit) const {
  std::optional<Record> record;
  for (std::size_t chunk = 0; chunk < chunks[tile].size(); ++chunk) {
    if (!wanted(chunks[tile][chunk])) continue;
    if (!record) {
      // The record is gone if it was damaged, or if an earlier run wrote this tile.
      if (!journal.has(tile, chunksStep(earth.crs))) project(tile);
      record.emplace(journal.path(tile, chunksStep(earth.crs)));
    }
    const std::vector<Vertex> points = record->list<Vertex>(chunk);
    plan.count_fetched(points.size());
    visit(points);
  }
}

void Tiles::release(std::size_t tile) const {
  for (const Crs& crs : {earth.crs, Crs()}) journal.forget(tile, chunksStep(crs));
}

}  // namespace pcl::lodd::detail
