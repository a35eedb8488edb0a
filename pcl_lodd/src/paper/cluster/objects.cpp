#include "paper/cluster/objects.h"

#include <map>

#include "core/statistics.h"
#include "paper/cluster/dbscan.h"
#include "paper/search/dense_search.h"

namespace pcl::lodd::detail {
namespace {

using Groups = std::map<int, std::vector<int>>;

Groups groupBy(const std::vector<int>& labels, const std::vector<int>& rows) {
  Groups groups;
  for (std::size_t i = 0; i < rows.size(); ++i) groups[labels[i]].push_back(rows[i]);
  return groups;
}

/// Gives each row of a piece to the core that has the nearest row.
Groups growCores(const Matrix<double>& points, const std::vector<int>& piece, const Groups& cores) {
  if (cores.size() < 2) return {{0, piece}};
  std::vector<int> core_rows;
  std::vector<int> core_labels;
  for (const auto& [label, rows] : cores) {
    core_rows.insert(core_rows.end(), rows.begin(), rows.end());
    core_labels.resize(core_rows.size(), label);
  }
  const NeighbourGraph nearest =
      nearestRows(points(core_rows, Eigen::indexing::all), points(piece, Eigen::indexing::all), 1);
  std::vector<int> labels(piece.size());
  for (std::size_t i = 0; i < piece.size(); ++i) labels[i] = core_labels[*nearest.of(i)];
  return groupBy(labels, piece);
}

}  // namespace

std::vector<std::vector<int>> partObjects(const Matrix<double>& points,
                                          const std::vector<PointClass>& classes, double eps,
                                          int min_points, int smallest_core) {
  std::vector<std::vector<int>> objects;
  for (const auto& [number, piece] :
       groupBy(dbscan(points, eps, 1), sequence<int>(points.rows()))) {
    std::vector<int> inner = piece;
    eraseIf(inner, [&](int row) { return isBoundary(classes[row]); });
    Groups cores;
    for (auto& [label, rows] :
         groupBy(dbscan(points(inner, Eigen::indexing::all), eps, min_points), inner)) {
      if (label >= 0 && static_cast<int>(rows.size()) >= smallest_core) {
        cores[label] = std::move(rows);
      }
    }
    for (auto& part : growCores(points, piece, cores)) objects.push_back(std::move(part.second));
  }
  return objects;
}

}  // namespace pcl::lodd::detail
