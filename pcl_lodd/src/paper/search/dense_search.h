#pragma once

#include "core/progress.h"
#include "paper/search/neighbour_graph.h"

namespace pcl::lodd::detail {

/// Exact kNN in any dimension, in memory that grows with n k. Rows must be finite.
///
/// Single-precision matrix products, with a bound on their rounding, rule out nearly every pair.
/// The few that are left are ranked by their distances in double precision.
NeighbourGraph nearestRows(const Matrix<double>& points, const Matrix<double>& queries,
                           std::size_t k);

/// Each row's k nearest other rows, or all of them if there are fewer.
NeighbourGraph nearestOtherRows(const Matrix<double>& points, std::size_t k,
                                const Progress& progress = {});

}  // namespace pcl::lodd::detail
