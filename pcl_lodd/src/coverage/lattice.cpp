#include "coverage/lattice.h"

namespace pcl::lodd::detail {
namespace {

template <typename Shape>
LatticeRing ringOf(const Shape& shape) {
  LatticeRing ring;
  for (auto corner = shape.begin(); corner != shape.end(); ++corner) {
    ring.push_back({(*corner).x(), (*corner).y()});
  }
  // The lowest of the leftmost corners comes first, and the ring runs counter-clockwise from it.
  std::rotate(ring.begin(), std::min_element(ring.begin(), ring.end()), ring.end());
  if (ring[1][0] == ring[0][0]) std::reverse(ring.begin() + 1, ring.end());
  return ring;
}

}  // namespace

std::vector<std::vector<LatticeRing>> polygonsOf(const LatticeSet& set) {
  std::vector<boost::polygon::polygon_90_with_holes_data<Tick>> shapes;
  set.get(shapes);
  std::vector<std::vector<LatticeRing>> polygons;
  for (const auto& shape : shapes) {
    auto& rings = polygons.emplace_back(1, ringOf(shape));
    for (auto hole = shape.begin_holes(); hole != shape.end_holes(); ++hole) {
      rings.push_back(ringOf(*hole));
    }
    std::sort(rings.begin() + 1, rings.end());
  }
  return polygons;
}

EdgeIndex::EdgeIndex(const std::vector<LatticeRing>& rings) {
  for (std::size_t ring = 0; ring < rings.size(); ++ring) {
    for (std::size_t corner = 0; corner < rings[ring].size(); ++corner) {
      const LatticePoint& a = rings[ring][corner];
      const LatticePoint& b = rings[ring][(corner + 1) % rings[ring].size()];
      const int axis = a[0] == b[0] ? 0 : 1;
      const auto [low, high] = std::minmax(a[1 - axis], b[1 - axis]);
      edges_.push_back({axis, a[axis], low, high, ring, corner});
    }
  }
  std::sort(edges_.begin(), edges_.end(), [](const Edge& a, const Edge& b) {
    return std::tie(a.axis, a.at, a.high) < std::tie(b.axis, b.at, b.high);
  });
}

}  // namespace pcl::lodd::detail
