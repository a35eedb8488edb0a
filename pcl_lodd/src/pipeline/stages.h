#pragma once

#include <pcl/lodd/options.h>

#include <memory>

#include "boundary/contour.h"
#include "view/choice.h"
#include "view/edges.h"

namespace pcl::lodd::detail {

/// Stage 1 for a cloud that is no range image. Throws std::invalid_argument if the view that the
/// options ask for cannot serve. A survey passes the `columns` of all its tiles. The surface of
/// the `points` is costly, so it is asked for only where it is needed.
std::unique_ptr<Chart> chooseView(const Points& points, const PointTree& unique,
                                  const std::function<const LocalGeometry&()>& surface,
                                  const Options& options, const Eigen::Vector3d& viewpoint,
                                  std::optional<Columns> columns);

/// Stages 2 and 3. They depend only on nearby points, so a survey runs them tile by tile. Parts
/// that are no surface are named only among the first `own_rows` rows.
Edges findEdges(const Chart& chart, double sensitivity, std::size_t own_rows);

/// Stages 4 and 5.
TracedBoundary findLoops(const std::vector<Corner>& corners, View view, double sensitivity,
                         const PositionOf& position_of);

}  // namespace pcl::lodd::detail
