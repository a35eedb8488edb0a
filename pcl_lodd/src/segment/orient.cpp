// Which side of each region is outside.
#include "core/disjoint_sets.h"
#include "segment/regions.h"

namespace pcl::lodd::detail::faces {
namespace {

// The nodes that stand for a region. Chosen.
constexpr std::size_t kNodesInFlux = 64;
// The mean normal is 0 on a closed body, 0.2 on a cube that lacks a side, and 0.5 on half a ball.
constexpr double kOpen = 0.35;

/// Integrals over some regions.
struct Flux {
  double area = 0;
  Eigen::Vector3d normal = Eigen::Vector3d::Zero(), position = Eigen::Vector3d::Zero();
  /// Of the normal times the position, and of its cosine with the way to the eye.
  double moment = 0, facing = 0;
  /// Of its product with the cloud's own normals.
  double agreement = 0;

  void add(const Regions& regions, const Region& region, const Outside& outside) {
    const Eye& eye = outside.eye;
    const std::size_t stride = strideFor(region.nodes.size(), kNodesInFlux);
    for (std::size_t i = 0; i < region.nodes.size(); i += stride) {
      const Eigen::Vector3d at = regions.surfels.position(region.nodes[i]);
      const double share =
          static_cast<double>(stride) * square(regions.surfels.spacing(region.nodes[i]));
      const Eigen::Vector3d out = share * region.surface.at(at).normal;
      area += share, normal += out, position += share * at, moment += out.dot(at);
      if (eye) facing += out.dot((eye->cast<double>() - at).normalized());
      if (outside.normal_near) agreement += out.dot(outside.normal_near(at));
    }
  }

  bool pointsOutside(const Eye& eye) const {
    if (eye) return facing >= 0;
    // Normals that were never oriented agree by chance alone.
    if (std::abs(agreement) > area / 2) return agreement > 0;
    if (normal.norm() < kOpen * area) return moment >= normal.dot(position) / area;
    // An upright wall faces along y, or else x, as a loop does.
    return normal.dot(Eigen::Vector3d(0.011, 0.13, 1)) >= 0;
  }
};

}  // namespace

void orientRegions(Regions& regions, const Outside& outside) {
  std::vector<Region>& list = regions.list;
  // A maximum spanning forest over both sides of each region. A sensor sees each region by itself.
  DisjointSets sides(2 * list.size());
  std::vector<Border> borders =
      regions.surfels.sight.hasEye() ? std::vector<Border>() : bordersOf(regions, true);
  std::stable_sort(borders.begin(), borders.end(), [](const Border& a, const Border& b) {
    return std::abs(a.agreement) > std::abs(b.agreement);
  });
  for (const Border& border : borders) {
    const std::size_t a = std::size_t{2} * border.first,
                      b = std::size_t{2} * border.second + (border.agreement < 0 ? 1 : 0);
    if (sides.find(a) / 2 == sides.find(b) / 2) continue;
    sides.join(a, b);
    sides.join(a ^ 1U, b ^ 1U);
  }
  std::vector<Flux> bodies(list.size());
  for (std::size_t label = 0; label < list.size(); ++label) {
    if (sides.find(2 * label) % 2 == 1) list[label].surface.side *= -1;
    bodies[sides.find(2 * label) / 2].add(regions, list[label], outside);
  }
  for (std::size_t label = 0; label < list.size(); ++label) {
    if (!bodies[sides.find(2 * label) / 2].pointsOutside(outside.eye))
      list[label].surface.side *= -1;
  }
}

}  // namespace pcl::lodd::detail::faces
