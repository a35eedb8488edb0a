#include "survey/shapes.h"

#include "core/parallel.h"
#include "measure/shape.h"

namespace pcl::lodd::detail {
namespace {

/// The part of a tile's bounds that holds the bands that the fitters want.
CellSet regionOf(const std::vector<ShapeFitter>& fitters, const Eigen::AlignedBox3d& bounds,
                 bool from_above) {
  CellSet region(bounds, 0, from_above);
  for (const ShapeFitter& fitter : fitters) {
    const Band* band = fitter.wanted();
    if (band == nullptr) continue;
    for (const Vertex& station : band->stations) {
      region.add(Eigen::AlignedBox3d(station.position.array() - band->radius,
                                     station.position.array() + band->radius));
    }
  }
  return region;
}

/// For each fitter, the points of all tiles in the band that it wants.
std::vector<Positions> gather(const std::vector<ShapeFitter>& fitters, bool from_above,
                              const std::vector<TileSummary>& tiles, const PointsIn& points_in) {
  std::vector<Positions> near(fitters.size());
  for (std::size_t tile = 0; tile < tiles.size(); ++tile) {
    const auto reaches = [&](const ShapeFitter& fitter) {
      return fitter.wanted() != nullptr && fitter.wanted()->reaches(tiles[tile].bounds);
    };
    if (std::none_of(fitters.begin(), fitters.end(), reaches)) continue;
    Positions positions;
    for (const Vertex& point : points_in(tile, regionOf(fitters, tiles[tile].bounds, from_above))) {
      positions.push_back(point.position);
    }
    const Points points{MatrixRef<double>(asRows(positions))};
    const PointTree tree(points);
    parallelEach(fitters.size(), 1, [&](std::size_t i) {
      if (!reaches(fitters[i])) return;
      const Positions found = fitters[i].wanted()->pointsIn(points, tree);
      near[i].insert(near[i].end(), found.begin(), found.end());
    });
  }
  return near;
}

}  // namespace

std::vector<FittedLoop> fitShapes(const std::vector<const Contour*>& contours,
                                  const Viewpoint& viewpoint, const std::vector<TileSummary>& tiles,
                                  const PointsIn& points_in) {
  std::vector<ShapeFitter> fitters;
  fitters.reserve(contours.size());
  for (const Contour* contour : contours) fitters.emplace_back(*contour, viewpoint);
  const auto waits = [](const ShapeFitter& fitter) { return fitter.wanted() != nullptr; };
  while (std::any_of(fitters.begin(), fitters.end(), waits)) {
    std::vector<Positions> near = gather(fitters, viewpoint.from_above, tiles, points_in);
    parallelEach(fitters.size(), 1, [&](std::size_t i) {
      if (waits(fitters[i])) fitters[i].take(std::move(near[i]));
    });
  }
  std::vector<FittedLoop> fitted;
  for (std::size_t i = 0; i < fitters.size(); ++i) {
    fitted.push_back({contours[i]->loop.id, fitters[i].diameter(), fitters[i].shape()});
  }
  return fitted;
}

}  // namespace pcl::lodd::detail
