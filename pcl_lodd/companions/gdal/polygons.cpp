#include <algorithm>

#include "module.h"

namespace pcl::lodd::detail {
namespace {

using Polygons = std::vector<std::unique_ptr<OGRPolygon>>;

void addPolygons(const OGRGeometry* geometry, Polygons& polygons) {
  require(geometry != nullptr, "a polygon cannot be made valid");
  const OGRwkbGeometryType type = wkbFlatten(geometry->getGeometryType());
  if (type == wkbPolygon && geometry->IsEmpty() == 0) {
    polygons.emplace_back(geometry->toPolygon()->clone());
  } else if (type == wkbMultiPolygon || type == wkbGeometryCollection) {
    for (const OGRGeometry* part : *geometry->toGeometryCollection()) addPolygons(part, polygons);
  }
}

OGRPolygon polygonOf(const Layer::Ring& points, OGRCoordinateTransformation* transform) {
  OGRLinearRing ring;
  ring.setNumPoints(static_cast<int>(points.size()) + 1);
  for (std::size_t i = 0; i <= points.size(); ++i) {
    ring.setPoint(static_cast<int>(i), points[i % points.size()][0], points[i % points.size()][1]);
  }
  require(transform == nullptr || ring.transform(transform) == OGRERR_NONE,
          "a point has no longitude and latitude in its coordinate system");
  OGRPolygon polygon;
  polygon.addRing(&ring);
  return polygon;
}

/// The area that any of the rings winds round, as a valid geometry.
OGRGeometryUniquePtr enclosedBy(const OGRPolygon* first, const OGRPolygon* last) {
  const std::array<const char*, 2> method = {"METHOD=STRUCTURE", nullptr};
  Polygons parts;
  for (; first != last; ++first) {
    addPolygons(OGRGeometryUniquePtr(first->MakeValid(method.data())).get(), parts);
  }
  auto all = std::make_unique<OGRMultiPolygon>();
  for (auto& part : parts) all->addGeometryDirectly(part.release());
  OGRGeometryUniquePtr joined(all->getNumGeometries() > 1 ? all->UnionCascaded() : all.release());
  require(joined != nullptr, "a polygon cannot be made valid");
  return joined;
}

}  // namespace

Polygons validPolygons(const std::vector<Layer::Ring>& rings,
                       OGRCoordinateTransformation* transform) {
  Polygons parts;
  if (rings.empty() || rings[0].size() < 3) return parts;
  std::vector<OGRPolygon> discs;
  OGRPolygon whole;
  for (const Layer::Ring& ring : rings) {
    if (ring.size() < 3) continue;
    whole.addRing(discs.emplace_back(polygonOf(ring, transform)).getExteriorRing());
  }
  if (whole.IsValid() != 0) {
    addPolygons(&whole, parts);
    return parts;
  }
  const OGRGeometryUniquePtr outer = enclosedBy(discs.data(), discs.data() + 1);
  const OGRGeometryUniquePtr inner = enclosedBy(discs.data() + 1, discs.data() + discs.size());
  addPolygons(OGRGeometryUniquePtr(outer->Difference(inner.get())).get(), parts);
  std::stable_sort(parts.begin(), parts.end(),
                   [](const auto& a, const auto& b) { return a->get_Area() > b->get_Area(); });
  return parts;
}

}  // namespace pcl::lodd::detail
