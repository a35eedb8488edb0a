#include "mesh/strays.h"

#include "core/parallel.h"
#include "core/statistics.h"
#include "geometry/plane.h"

namespace pcl::lodd::detail {
namespace {

// A site's reach over its neighbours'. A right-angled corner of a surface has 1.6.
constexpr float kLonely = 3;
// From this ratio, a site may stand off a sheet although other strays spoil its neighbours' shape.
constexpr float kSparser = 2;

/// Whether the site stands well clear of its neighbours' plane.
bool standsOff(const Surface& surface, Site site) {
  constexpr float kClearThicknesses = 8;
  thread_local std::vector<Neighbour> near;
  const Eigen::Vector3f origin = surface.tree.position(site);
  // The reach is known, and a ball is found faster than the nearest sites are.
  surface.tree.within(origin, square(1.001F * surface.reach[site]), near);
  std::sort(near.begin(), near.end());
  near.resize(std::min(near.size(), kScreenK + 1));
  Moments moments;
  // The nearest few may be strays too.
  for (std::size_t i = kScreenK / 4; i < near.size(); ++i) {
    moments.add((surface.tree.position(near[i].site) - origin) / surface.reach[site]);
  }
  const Plane plane = moments.plane();
  return std::abs(plane.height(Eigen::Vector3f::Zero())) > kClearThicknesses * plane.thickness;
}

/// Whether most of the sites around are far closer to each other than this one is to any.
bool isLonely(const Surface& surface, Site site) {
  // Enough to see past other dust to the surface.
  constexpr std::size_t kAround = 6 * kScreenK;
  thread_local std::vector<Neighbour> near;
  surface.tree.nearest(surface.tree.position(site), kAround, near);
  const std::size_t denser = std::count_if(near.begin(), near.end(), [&](const Neighbour& n) {
    return kLonely * surface.reach[n.site] < surface.reach[site];
  });
  return 2 * denser > near.size();
}

}  // namespace

std::vector<std::uint32_t> findStrays(const Surface& surface, const Thinned& thinned) {
  const SiteTree& tree = surface.tree;
  if (tree.size() <= kScreenK) return {};
  return parallelCollect<std::vector<std::uint32_t>>(
      tree.leafCount(), kHeavyGrain / 16,
      [&](std::size_t index, std::vector<std::uint32_t>& strays) {
        const SiteTree::Leaf& leaf = tree.leaf(index);
        // Only a site with a far denser leaf nearby can be lonely.
        float finest = 0;
        const auto finest_nearby = [&] {
          if (finest > 0) return finest;
          finest = std::numeric_limits<float>::max();
          const float longest =
              *std::max_element(&surface.reach[leaf.begin], &surface.reach[leaf.end - 1] + 1);
          tree.visitLeaves(leaf.box, square(2 * longest), [&](const SiteTree::Leaf& other) {
            finest = std::min(finest, surface.reach[other.begin]);
            return kLonely * kLonely * finest > longest;
          });
          return finest;
        };
        for (Site site = leaf.begin; site < leaf.end; ++site) {
          // Two strays and a few points below them may lie in one plane, but never all around.
          const bool on_sheet = surface.spread[site] == Spread::sheet && surface.enclosed(site);
          if (on_sheet || thinned.inPatch(site)) continue;
          const bool sparser = kSparser * finest_nearby() < surface.reach[site];
          if (((sparser || surface.spread[site] == Spread::raised) && standsOff(surface, site)) ||
              (kLonely * finest_nearby() < surface.reach[site] && isLonely(surface, site))) {
            strays.push_back(tree.row(site));
          }
        }
      });
}

}  // namespace pcl::lodd::detail
