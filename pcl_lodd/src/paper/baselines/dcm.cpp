#include <libqhull_r/geom_r.h>

#include <Eigen/Geometry>
#include <cstdio>
#include <memory>

#include "core/parallel.h"
#include "core/statistics.h"
#include "paper/baselines/baselines.h"
#include "paper/baselines/components.h"
#include "paper/baselines/graph_scores.h"
#include "paper/search/dense_search.h"

namespace pcl::lodd::detail {
namespace {

double variance(const std::vector<double>& values) {
  const Eigen::Map<const Eigen::ArrayXd> all(values.data(),
                                             static_cast<Eigen::Index>(values.size()));
  return (all - all.mean()).square().mean();
}

/// The variance of the angles between successive directions, over its maximum.
double angleVariance(const Matrix<double>& directions) {
  std::vector<double> angles;
  for (const auto& direction : directions.rowwise()) {
    angles.push_back(std::atan2(direction[1], direction[0]));
  }
  const auto k = static_cast<double>(angles.size());
  if (k < 2) return 1;
  std::sort(angles.begin(), angles.end());
  const double last = angles.back();
  std::adjacent_difference(angles.begin(), angles.end(), angles.begin());
  angles[0] += 2 * kPi - last;
  return variance(angles) / (4 * (k - 1) * square(kPi / k));
}

/// The variance of the facet areas of the directions' convex hull; 0 where they have none.
double facetVariance(Matrix<double> directions, std::FILE* log) {
  if (directions.rows() < 4) return 0;
  const auto hull = std::make_unique<qhT>();
  qh_zero(hull.get(), log);
  // Joggling gives triangles even where the directions lie in one plane. Its seed is fixed.
  std::string command = "qhull QJ Pp";
  std::vector<double> areas;
  if (qh_new_qhull(hull.get(), 3, static_cast<int>(directions.rows()), directions.data(), False,
                   command.data(), nullptr, log) == 0) {
    for (facetT* facet = hull->facet_list; facet != nullptr && facet->next != nullptr;
         facet = facet->next) {
      areas.push_back(qh_facetarea(hull.get(), facet));
    }
  }
  qh_freeqhull(hull.get(), False);
  int blocks_left = 0, bytes_left = 0;
  qh_memfreeshort(hull.get(), &blocks_left, &bytes_left);
  return areas.empty() ? 0 : variance(areas);
}

}  // namespace

std::vector<double> dcmScores(const Matrix<double>& points, const NeighbourGraph& graph) {
  if (points.cols() > 3) {
    const Matrix<double> reduced = leadingComponents(points, 2);
    return dcmScores(reduced, nearestOtherRows(reduced, graph.k));
  }
  std::vector<double> scores(graph.size);
  parallelFor(graph.size, kHeavyGrain, [&](std::size_t begin, std::size_t end) {
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> log(std::fopen("/dev/null", "w"),
                                                              std::fclose);
    for (std::size_t i = begin; i < end; ++i) {
      const Matrix<double> directions = directionsOf(points, graph, i);
      scores[i] =
          points.cols() == 2 ? angleVariance(directions) : facetVariance(directions, log.get());
    }
  });
  return scores;
}

}  // namespace pcl::lodd::detail
