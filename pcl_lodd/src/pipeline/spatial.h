#pragma once

#include <pcl/lodd/options.h>
#include <pcl/lodd/result.h>

#include <optional>

#include "boundary/contour.h"
#include "measure/nearby/band.h"
#include "view/choice.h"
#include "view/range_grid.h"

namespace pcl::lodd::detail {

/// A detection in two or three dimensions, by any method. It keeps what the steps share.
class SpatialDetector {
 public:
  /// The arguments must outlive it.
  SpatialDetector(const Points& points, const Options& options, const Sensor& sensor)
      : points_(points),
        options_(options),
        sensor_{options.viewpoint.value_or(sensor.viewpoint), sensor.width} {}

  Result run();

  /// Has the loops left as they are traced, with no shapes or causes. The function that
  /// gaugeLater() returns makes up for that.
  void skipGauging() { gauges_ = false; }
  /// Leaves the scores and loop ids of the automatic method out of its result.
  void skipScores() { scores_ = false; }
  /// Takes the points again, as the first ones may be gone by then, and measures and numbers the
  /// loops of the result. It takes the tree with it, so the detector is spent.
  std::function<std::vector<Loop>(const Points&)> gaugeLater(std::vector<Loop> loops) &&;

  /// A ratio method's scores and boundary, with no loops.
  Result cut();
  /// Orders the boundary points of such a result into loops, as far as they allow.
  void addLoops(Result& result);

  /// The automatic method short of tracing: the scores, the strays and the mesh's edges. Parts that
  /// are no surface are named only among the first `own_rows` rows.
  Result examine(Edges& edges, std::size_t own_rows);
  /// Lets a tile be seen from above as its whole survey is.
  void setColumns(const Columns& columns) { columns_ = columns; }

  const PointTree& tree();
  LoddFormula formula() const {
    return {static_cast<double>(points_.dimensions()), options_.weight};
  }

 private:
  const LocalGeometry& surface();
  std::vector<float> loddOfRows(Copies copies);
  /// Stages 1 to 3. It sets `view_`.
  Edges edges(std::size_t own_rows);
  TracedBoundary loopsOf(const Edges& edges) const;
  void gaugeLoops(TracedBoundary& boundary);
  Sight sight() const;
  void setClass(Row row, PointClass kind, int loop, Result& result);
  void label(const TracedBoundary& boundary, Result& result);

  const Points& points_;
  const Options& options_;
  Sensor sensor_;
  View view_ = View::automatic;
  std::optional<Columns> columns_;
  bool gauges_ = true;
  bool scores_ = true;
  std::optional<RangeGrid> image_;
  std::optional<PointTree> tree_;
  std::optional<LocalGeometry> surface_;
};

}  // namespace pcl::lodd::detail
