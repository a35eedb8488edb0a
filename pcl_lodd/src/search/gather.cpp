#include "search/gather.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "search/gather.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "search/packer_inl.h"

HWY_BEFORE_NAMESPACE();
namespace pcl::lodd::detail::HWY_NAMESPACE {

std::size_t gatherLeaf(const SiteTree& tree, const SiteTree::Node& leaf, const Box& box,
                       float squared_radius, Gathered& out) {
  const Floats d;
  const hn::RebindToUnsigned<decltype(d)> du;
  float* to_x = out.x.data();
  float* to_y = out.y.data();
  float* to_z = out.z.data();
  Site* to_sites = out.sites.data();
  std::size_t size = out.size;
  const Site end = leaf.end;
  for (Site site = leaf.begin; site < end; site += hn::Lanes(d)) {
    const auto x = hn::LoadU(d, tree.coordinates(0) + site);
    const auto y = hn::LoadU(d, tree.coordinates(1) + site);
    const auto z = hn::LoadU(d, tree.coordinates(2) + site);
    const auto dx = x - hn::Min(hn::Max(x, hn::Set(d, box.low[0])), hn::Set(d, box.high[0]));
    const auto dy = y - hn::Min(hn::Max(y, hn::Set(d, box.low[1])), hn::Set(d, box.high[1]));
    const auto dz = z - hn::Min(hn::Max(z, hn::Set(d, box.low[2])), hn::Set(d, box.high[2]));
    const auto keep = hn::And(dx * dx + dy * dy + dz * dz <= hn::Set(d, squared_radius),
                              hn::FirstN(d, end - site));
    const Packer pack(keep);
    hn::StoreU(pack(x), d, to_x + size);
    hn::StoreU(pack(y), d, to_y + size);
    hn::StoreU(pack(z), d, to_z + size);
    storePacked(pack, hn::Set(du, site) + hn::Iota(du, 0), to_sites + size);
    size += pack.count();
  }
  return size;
}

}  // namespace pcl::lodd::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pcl::lodd::detail {

HWY_EXPORT(gatherLeaf);

bool gather(const SiteTree& tree, const Box& box, float squared_radius, Gathered& out) {
  out.size = 0;
  return tree.visitLeaves(box, squared_radius, [&](const SiteTree::Node& leaf) {
    out.size = HWY_DYNAMIC_DISPATCH(gatherLeaf)(tree, leaf, box, squared_radius, out);
    return out.size <= out.capacity;
  });
}

}  // namespace pcl::lodd::detail
#endif
