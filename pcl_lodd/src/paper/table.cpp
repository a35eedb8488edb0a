#include "paper/table.h"

#include <stdexcept>

#include "paper/baselines/graph_scores.h"
#include "paper/ratio.h"
#include "paper/search/dense_search.h"

namespace pcl::lodd::detail {

Result detectInTable(const MatrixRef<double>& points, const Options& options) {
  if (points.cols() < 2) throw std::invalid_argument("points need at least two coordinates");
  DistinctRows rows(points);
  // No score depends on the scale. A power of two keeps squares in range, and rounds nothing.
  const double largest = rows.size() > 0 ? rows.points.cwiseAbs().maxCoeff() : 0;
  if (largest > 0) rows.points *= std::ldexp(1.0, std::min(1000, -std::ilogb(largest)));
  const NeighbourGraph graph =
      nearestOtherRows(rows.points, options.k, onThisThread(options.progress));
  const bool adaptive = options.method == Method::alodd || options.method == Method::automatic;
  return cutAtRatio(graphScores(rows, graph, options), options.method,
                    adaptive ? estimateRatio(rows, graph, options.clusters) : options.ratio);
}

}  // namespace pcl::lodd::detail
