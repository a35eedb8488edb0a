#pragma once

#include <pcl/lodd/matrix.h>

#include <functional>
#include <memory>
#include <optional>
#include <vector>

namespace pcl::lodd::detail {

class Points;
class PointTree;

using CloudRows = Eigen::Map<const Matrix<float>, 0, Eigen::OuterStride<>>;

/// The compiled part of search::LoDDKdTree. Results are nearest first. Any threads may share it.
class SearchIndex {
 public:
  /// Indexes the given rows, or else all, when a search first needs them. `points` is not called
  /// after that.
  SearchIndex(std::function<CloudRows()> points, std::optional<std::vector<int>> rows);

  /// Builds the index now.
  void build() const;
  /// Whether it answers for all rows of these points as they are now.
  bool isCurrent(const MatrixRef<float>& points) const;
  /// For the detector: the index itself. `points` are its cloud, with NaN in the rows left out.
  std::shared_ptr<const PointTree> treeOf(const Points& points) const;

  void nearest(const Eigen::Vector3f& query, int count, std::vector<int>& rows,
               std::vector<float>& squared_distances) const;
  /// `most` 0 sets no limit.
  void within(const Eigen::Vector3f& query, double radius, unsigned most, std::vector<int>& rows,
              std::vector<float>& squared_distances) const;

 private:
  struct State;
  std::shared_ptr<State> state_;
};

}  // namespace pcl::lodd::detail
