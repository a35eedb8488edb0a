#include "survey/shapes.h"

#include "core/parallel.h"
#include "measure/shape.h"

namespace pcl::lodd::detail {
namespace {

/// For each fitter, the points of all tiles in the band that it wants.
std::vector<Positions> gather(const std::vector<ShapeFitter>& fitters,
                              const std::vector<TileSummary>& tiles,
                              const std::function<Matrix<double>(std::size_t)>& points_of) {
  std::vector<Positions> near(fitters.size());
  for (std::size_t tile = 0; tile < tiles.size(); ++tile) {
    const auto reaches = [&](const ShapeFitter& fitter) {
      return fitter.wanted() != nullptr && fitter.wanted()->reaches(tiles[tile].bounds);
    };
    if (std::none_of(fitters.begin(), fitters.end(), reaches)) continue;
    const Matrix<double> rows = points_of(tile);
    const Points points{MatrixRef<double>(rows)};
    const SiteTree tree(points);
    parallelEach(fitters.size(), 1, [&](std::size_t i) {
      if (!reaches(fitters[i])) return;
      const Positions found = fitters[i].wanted()->pointsIn(points, tree);
      near[i].insert(near[i].end(), found.begin(), found.end());
    });
  }
  return near;
}

}  // namespace

std::vector<FittedLoop> fitShapes(const std::vector<const Outline*>& outlines, const Sight& sight,
                                  const std::vector<TileSummary>& tiles,
                                  const std::function<Matrix<double>(std::size_t)>& points_of) {
  std::vector<ShapeFitter> fitters;
  fitters.reserve(outlines.size());
  for (const Outline* outline : outlines) fitters.emplace_back(*outline, sight);
  const auto waits = [](const ShapeFitter& fitter) { return fitter.wanted() != nullptr; };
  while (std::any_of(fitters.begin(), fitters.end(), waits)) {
    std::vector<Positions> near = gather(fitters, tiles, points_of);
    parallelEach(fitters.size(), 1, [&](std::size_t i) {
      if (waits(fitters[i])) fitters[i].take(std::move(near[i]));
    });
  }
  std::vector<FittedLoop> fitted;
  for (std::size_t i = 0; i < fitters.size(); ++i) {
    fitted.push_back({outlines[i]->loop.id, fitters[i].diameter(), fitters[i].shape()});
  }
  return fitted;
}

}  // namespace pcl::lodd::detail
