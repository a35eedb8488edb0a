#pragma once

#include <pcl/lodd/matrix.h>

#include <memory>
#include <vector>

namespace pcl::lodd::detail {

/// The compiled part of search::LoDDKdTree. Results are nearest first.
class SearchIndex {
 public:
  /// Indexes the given rows, or all if `rows` is null. It keeps no reference to the points.
  SearchIndex(const MatrixRef<float>& points, const std::vector<int>* rows);

  void nearest(const Eigen::Vector3f& query, int count, std::vector<int>& rows,
               std::vector<float>& squared_distances) const;
  /// `most` 0 sets no limit.
  void within(const Eigen::Vector3f& query, double radius, unsigned most, std::vector<int>& rows,
              std::vector<float>& squared_distances) const;

 private:
  struct State;
  std::shared_ptr<const State> state_;
};

}  // namespace pcl::lodd::detail
