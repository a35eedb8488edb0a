#pragma once

#include "search/point_tree.h"

namespace pcl::lodd::detail {

/// A uniform sample of unique points, in random order, so any prefix is a sample too.
using Sample = std::vector<PointId>;

/// A bottom-k sample: the points whose coordinates have the lowest hashes. It does not depend on
/// the order of the rows or on the signs of the axes, and an added point displaces at most one.
/// It holds at most one point for each k-neighbourhood, so that choosing a view costs little. The
/// default is derived: a share of 2% is then known to a standard error of 0.4%.
Sample sampleOf(const Points& points, const PointTree& tree, std::size_t most = 1000);

/// The start of a sample. The default is derived: a share of 10% has a standard error of 1.5%.
inline Sample prefixOf(Sample sample, std::size_t most = 400) {
  sample.resize(std::min(sample.size(), most));
  return sample;
}

}  // namespace pcl::lodd::detail
