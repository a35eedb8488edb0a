#pragma once

#include <pcl/lodd/options.h>
#include <pcl/lodd/result.h>

#include "paper/search/neighbour_graph.h"
#include "view/scan.h"
#include "view/viewpoint.h"

namespace pcl::lodd::detail {

inline LoddFormula formulaFor(const Scan& scan, const Options& options) {
  return {static_cast<double>(scan.points().dimensions()), options.weight};
}

/// A result with classes alone, in which each valid point is interior.
Result unscored(const Points& points);

/// The same with the automatic method's scores, and with loop ids of -1.
Result scored(Scan& scan, const Viewpoint& viewpoint, const Options& options,
              const Progress& progress = {});

/// Gives the k-NN graph of a scan's unique points, in place of the built-in search.
using GraphSource = std::function<NeighbourGraph(const DistinctRows&)>;

/// The share of boundary points that method alodd estimates.
double adaptiveRatio(Scan& scan, const Options& options, const GraphSource& graphs = {});

/// A ratio method's scores and boundary, with no loops.
Result cutScores(Scan& scan, const Options& options, const GraphSource& graphs = {},
                 const Progress& progress = {});

}  // namespace pcl::lodd::detail
