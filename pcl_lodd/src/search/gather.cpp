#include "search/gather.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "search/gather.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "search/packer_inl.h"

HWY_BEFORE_NAMESPACE();
namespace pcl::lodd::detail::HWY_NAMESPACE {

/// Appends the points from `begin` to `end` that are near the box, until they exceed the capacity.
std::size_t gatherRun(const PointTree& tree, PointId begin, PointId end, const Box box,
                      float squared_radius, Gathered& out) {
  const Floats d;
  const hn::RebindToUnsigned<decltype(d)> du;
  float* to_x = out.x.data();
  float* to_y = out.y.data();
  float* to_z = out.z.data();
  PointId* to_ids = out.ids.data();
  std::size_t size = out.size;
  const std::size_t capacity = out.capacity;
  const float *xs = tree.coordinates(0), *ys = tree.coordinates(1), *zs = tree.coordinates(2);
  for (PointId id = begin; id < end && size <= capacity; id += hn::Lanes(d)) {
    const auto x = hn::LoadU(d, xs + id);
    const auto y = hn::LoadU(d, ys + id);
    const auto z = hn::LoadU(d, zs + id);
    const auto dx = x - hn::Min(hn::Max(x, hn::Set(d, box.low[0])), hn::Set(d, box.high[0]));
    const auto dy = y - hn::Min(hn::Max(y, hn::Set(d, box.low[1])), hn::Set(d, box.high[1]));
    const auto dz = z - hn::Min(hn::Max(z, hn::Set(d, box.low[2])), hn::Set(d, box.high[2]));
    const auto keep = hn::And(dx * dx + dy * dy + dz * dz <= hn::Set(d, squared_radius),
                              hn::FirstN(d, std::min<std::size_t>(end - id, kPadding)));
    const Packer pack(keep);
    hn::StoreU(pack(x), d, to_x + size);
    hn::StoreU(pack(y), d, to_y + size);
    hn::StoreU(pack(z), d, to_z + size);
    storePacked(pack, hn::Set(du, id) + hn::Iota(du, 0), to_ids + size);
    size += pack.count();
  }
  return size;
}

}  // namespace pcl::lodd::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pcl::lodd::detail {

HWY_EXPORT(gatherRun);

bool gather(const PointTree& tree, const Box& box, float squared_radius, Gathered& out) {
  out.size = 0;
  // Leaves that follow each other make one run, which wastes fewer lanes and branches.
  PointId begin = 0, end = 0;
  const auto flush = [&] {
    out.size = HWY_DYNAMIC_DISPATCH(gatherRun)(tree, begin, end, box, squared_radius, out);
    return out.size <= out.capacity;
  };
  const auto visit = [&](const PointTree::Leaf& leaf) {
    if (leaf.begin != end || end - begin > out.capacity) {
      if (begin < end && !flush()) return false;
      begin = leaf.begin;
    }
    end = leaf.end;
    return true;
  };
  return tree.visitLeaves(box, squared_radius, visit) && flush();
}

}  // namespace pcl::lodd::detail
#endif
