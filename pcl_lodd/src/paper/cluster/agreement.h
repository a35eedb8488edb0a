#pragma once

#include <vector>

namespace pcl::lodd::detail {

/// How well two labellings agree, each from 0 to 1.
struct Agreement {
  /// The share of rows that the best one-to-one matching of labels gets right.
  double accuracy;
  /// Mutual information over the geometric mean of the entropies.
  double nmi;
};

/// Rows of `found` with a negative label are noise, and never right.
Agreement compareLabels(const std::vector<int>& found, const std::vector<int>& truth);

}  // namespace pcl::lodd::detail
