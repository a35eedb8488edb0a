#pragma once

#include <pcl/lodd/detail/feature_task.h>

#include "pipeline/scores.h"

namespace pcl::lodd::detail {

inline bool scoresByLodd(Method method) {
  return method == Method::automatic || method == Method::lodd || method == Method::alodd;
}

/// The points that a Feature answers for: chosen ones, or ones off the surface, and with neighbours
/// of the user's choice. Its results have an entry for each query, and the surface's loops.
class Queries {
 public:
  /// The task and the surface must outlive it. If the surface has missing returns at 0 0 0, a query
  /// there is one too.
  Queries(const FeatureTask& task, Scan& surface, bool has_no_returns)
      : task_(task), scan_(surface), has_no_returns_(has_no_returns) {}

  bool areTheSurface() const { return task_.onSurface() && !task_.indices; }
  /// Whether their scores differ from those that the built-in search gives the surface.
  bool needOwnScores() const {
    return scoresByLodd(task_.options.method) &&
           (!task_.onSurface() || task_.radius > 0 || task_.search);
  }

  /// Each query takes the label of its nearest point in the surface's result.
  Result labelledAs(Result surface) const;
  /// The queries are cut at the ratio, and the surface points nearest to those marked are traced.
  Result byRatio() const;

 private:
  int rowOf(std::size_t query) const {
    return task_.indices ? (*task_.indices)[query] : static_cast<int>(query);
  }
  Eigen::Vector3d position(std::size_t query) const {
    return task_.input.row(rowOf(query)).cast<double>();
  }
  std::vector<int> nearestRows(const Result& surface) const;
  std::vector<float> scores(const std::vector<int>& nearest, const Result& surface) const;
  void search(bool of_surface, int row, int count, std::vector<int>& found) const;
  NeighbourGraph graphBySearch(const DistinctRows& rows) const;

  const FeatureTask& task_;
  Scan& scan_;
  bool has_no_returns_;
};

}  // namespace pcl::lodd::detail
