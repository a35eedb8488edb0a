#include "survey/shapes.h"

#include <set>

#include "core/parallel.h"
#include "measure/shape.h"
#include "survey/chunks.h"

namespace pcl::lodd::detail {
namespace {

/// For each fitter, the points of all tiles in the band that it wants.
std::vector<Positions> gather(const std::vector<ShapeFitter>& fitters, bool from_above,
                              const Tiles& tiles) {
  Positions stations;
  std::vector<std::size_t> owners;
  double widest = 0;
  for (std::size_t i = 0; i < fitters.size(); ++i) {
    const Band* band = fitters[i].wanted();
    if (band == nullptr) continue;
    for (const Vertex& station : band->stations) stations.push_back(station.position);
    owners.resize(stations.size(), i);
    widest = std::max(widest, band->radius);
  }
  const NearChunk index(std::move(stations), from_above);
  std::vector<Positions> near(fitters.size());
  for (std::size_t tile = 0; tile < tiles.count(); ++tile) {
    std::set<std::size_t> reaching;
    Positions positions;
    const auto is_reached = [&](const Eigen::AlignedBox3d& box) {
      const std::vector<std::uint32_t> found = index.find(box, widest);
      for (const std::uint32_t station : found) reaching.insert(owners[station]);
      return !found.empty();
    };
    tiles.forEachChunk(tile, is_reached, [&](const std::vector<Vertex>& chunk) {
      for (const Vertex& point : chunk) positions.push_back(point.position);
    });
    if (positions.empty()) continue;
    const Points points{MatrixRef<double>(asRows(positions))};
    const PointTree tree(points);
    const std::vector<std::size_t> takers(reaching.begin(), reaching.end());
    parallelEach(takers.size(), 1, [&](std::size_t i) {
      const Positions found = fitters[takers[i]].wanted()->pointsIn(points, tree);
      near[takers[i]].insert(near[takers[i]].end(), found.begin(), found.end());
    });
  }
  return near;
}

}  // namespace

std::vector<FittedLoop> fitShapes(const std::vector<const Contour*>& contours,
                                  const Viewpoint& viewpoint, const Tiles& tiles) {
  std::vector<ShapeFitter> fitters;
  fitters.reserve(contours.size());
  for (const Contour* contour : contours) fitters.emplace_back(*contour, viewpoint);
  const auto waits = [](const ShapeFitter& fitter) { return fitter.wanted() != nullptr; };
  while (std::any_of(fitters.begin(), fitters.end(), waits)) {
    std::vector<Positions> near = gather(fitters, viewpoint.from_above, tiles);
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
