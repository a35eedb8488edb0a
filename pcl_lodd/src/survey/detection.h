#pragma once

#include "coverage/coverage.h"
#include "pipeline/pipeline.h"
#include "survey/tiles.h"

namespace pcl::lodd::detail {

/// A survey's loops. Corners are found and loops are measured tile by tile. The corners are few, so
/// every process traces them all, to the same loops, and none need send any.
class Detection {
 public:
  /// It chooses the view, once, from the columns of all tiles. They must outlive it.
  explicit Detection(const Tiles& tiles);

  /// The labels of a tile's points are kept only until it is written.
  bool isExamined(std::size_t tile) const {
    const Journal& journal = tiles_.journal;
    return journal.has(tile, "corners") &&
           (journal.has(tile, "labels") || journal.has(tile, "tally"));
  }
  void examine(std::size_t tile) const;
  void trace();
  /// Puts the data voids in place of the loops.
  void takeVoids();

  /// A loop is measured with the tile that holds its first vertex.
  void measure(std::size_t tile) const;
  void loadShapes(std::vector<Contour>& contours) const;

  /// The scores and classes that examine() gave a tile's points.
  Result labelsOf(std::size_t tile) const;

  Traced traced{};
  std::optional<Coverage> voids;
  /// All of the result but what it has for each point and loop.
  Result verdict;

 private:
  double marginOf(const TileSummary& summary) const {
    return traced.viewpoint.from_above ? summary.margin_from_above : summary.margin;
  }

  const Tiles& tiles_;
  Columns columns_;
  double usual_margin_ = 0;
};

}  // namespace pcl::lodd::detail
