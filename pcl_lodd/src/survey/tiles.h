#pragma once

#include "survey/georeference.h"
#include "survey/summary.h"

namespace pcl::lodd::detail {

/// A survey's tiles: where each lies, and its points in the work frame. The steps come in the order
/// read(), locate(), project() and loadSummaries(), and each process takes its share of the tiles.
class Tiles {
 public:
  /// The arguments must outlive it.
  Tiles(const SurveyPlan& survey_plan, const Journal& survey_journal)
      : plan(survey_plan), journal(survey_journal) {}

  std::size_t count() const { return plan.tiles.size(); }

  bool isRead(std::size_t tile) const {
    return journal.has(tile, "place") && journal.has(tile, "border");
  }
  void read(std::size_t tile) const;
  /// Joins the tiles' coordinate systems.
  void locate(bool warns) { earth = loadPlaces(journal, plan, warns); }
  /// A work frame depends on all tiles, so a summary in one needs a second reading.
  bool isProjected(std::size_t tile) const { return journal.has(tile, summaryStep(earth.crs)); }
  void project(std::size_t tile) const {
    saveSummary(tile, inWorkFrame(readAgain(tile)), earth.crs);
  }
  void loadSummaries();

  /// A row for each of the tile's, NaN where it is not used.
  Matrix<double> pointsOf(std::size_t tile, const Cloud& cloud) const {
    return inWorkFrame(rowsOf(tile, cloud));
  }

  /// Visits the points of each of a tile's chunks whose box is wanted. It reads no others.
  void forEachChunk(std::size_t tile, const std::function<bool(const Eigen::AlignedBox3d&)>& wanted,
                    const std::function<void(const std::vector<Vertex>&)>& visit) const;

  /// Removes the tile's points from the journal.
  void release(std::size_t tile) const;

  const SurveyPlan& plan;
  const Journal& journal;
  Georeference earth;
  std::vector<TileSummary> summaries;
  /// The boxes of each tile's chunks.
  std::vector<std::vector<Eigen::AlignedBox3d>> chunks;
  /// The survey's number for the first row of each tile, and then the number of all rows.
  std::vector<std::size_t> first_rows = {0};
  Eigen::AlignedBox3d bounds;

 private:
  static std::string summaryStep(const Crs& crs) {
    return WorkFrame::needed(crs) ? "projected" : "summary";
  }
  static std::string chunksStep(const Crs& crs) { return summaryStep(crs) + "_chunks"; }
  void saveSummary(std::size_t tile, const Matrix<double>& points, const Crs& crs) const;
  /// Both in the tile's own frame.
  Matrix<double> rowsOf(std::size_t tile, const Cloud& cloud) const;
  Matrix<double> readAgain(std::size_t tile) const;
  Matrix<double> inWorkFrame(Matrix<double> rows) const;
};

}  // namespace pcl::lodd::detail
