#include "pipeline/scores.h"

#include "core/parallel.h"
#include "os/memory.h"
#include "paper/baselines/graph_scores.h"
#include "paper/ratio.h"
#include "view/pixel_scores.h"

namespace pcl::lodd::detail {
namespace {

std::vector<float> loddOfRows(Scan& scan, const Options& options, Copies copies,
                              const Progress& progress) {
  const PointTree& tree = scan.tree();
  const bool as_screen = scan.knownGeometry() != nullptr && options.k == kScreenK &&
                         options.weight == Options().weight && scan.points().dimensions() == 3 &&
                         (copies == Copies::count_once || !tree.hasCopies());
  const PointScores own =
      as_screen ? PointScores()
                : scorePoints(tree, options.k, formulaFor(scan, options), copies, progress);
  const Buffer<float>& lodd = as_screen ? scan.knownGeometry()->lodd : own.lodd;
  std::vector<float> scores =
      pointVector(scan.points().size(), std::numeric_limits<float>::quiet_NaN());
  parallelEach(tree.size(), kLightGrain, [&](PointId id) {
    tree.forEachRow(id, [&](std::uint32_t row) { scores[row] = lodd[id]; });
  });
  return scores;
}

}  // namespace

Result unscored(const Points& points) {
  Result result;
  result.classes.resize(points.size());
  parallelEach(points.size(), kLightGrain, [&](std::size_t row) {
    result.classes[row] = points.valid(row) ? PointClass::interior : PointClass::invalid;
  });
  return result;
}

Result scored(Scan& scan, const Viewpoint& viewpoint, const Options& options,
              const Progress& progress) {
  return unlabelled(viewpoint.by_pixels && options.k == kScreenK
                        ? scorePixels(*scan.grid(), formulaFor(scan, options))
                        : loddOfRows(scan, options, Copies::count_once, progress));
}

double adaptiveRatio(Scan& scan, const Options& options, const GraphSource& graphs) {
  const DistinctRows rows(scan.points(), scan.tree());
  if (options.clusters > 0) return estimateRatio(rows, {0, 0}, options.clusters);
  return estimateRatio(rows, graphs ? graphs(rows) : graphOf(scan.tree(), options.k), 0);
}

Result cutScores(Scan& scan, const Options& options, const GraphSource& graphs,
                 const Progress& progress) {
  if (options.method == Method::lodd || options.method == Method::alodd) {
    const double ratio =
        options.method == Method::lodd ? options.ratio : adaptiveRatio(scan, options, graphs);
    return cutAtRatio(loddOfRows(scan, options, Copies::count_each, progress), options.method,
                      ratio);
  }
  const DistinctRows rows(scan.points(), scan.tree());
  return cutAtRatio(
      graphScores(rows, graphs ? graphs(rows) : graphOf(scan.tree(), options.k), options),
      options.method, options.ratio);
}

}  // namespace pcl::lodd::detail
