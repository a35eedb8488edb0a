#include "boundary/shape.h"

#include "boundary/plane.h"
#include "core/statistics.h"
#include "search/gather.h"

namespace pcl::lodd::detail {
namespace {

constexpr std::size_t kLooks = 48;
// One place in six is enough: a scan may be mostly clutter, and a solid shows no sheet at all.
constexpr std::size_t kFewestSheets = kLooks / 6 + 1;

constexpr float kFirstRadiusInReaches = 1.5F;
constexpr int kMostDoublings = 7;
constexpr int kCloseDoublings = 3;
constexpr std::size_t kLargestLook = 4096;

constexpr float kNarrow = 0.25F;
// An arc is flat and wide too, but half the radius holds half of it, and a quarter of a sheet.
constexpr double kMostInInnerHalf = 0.375;

enum class Shape { sheet, line, blob };

/// Noise makes a sheet look like a blob, and scan lines like a line, until the view is wide enough.
Shape shapeAround(const Surface& surface, Site site, Gathered& near) {
  const Eigen::Vector3f origin = surface.tree.position(site);
  Shape shape = Shape::blob;
  float radius = kFirstRadiusInReaches * surface.scores.reach[site];
  for (int doubling = 0; doubling < kMostDoublings; ++doubling, radius *= 2) {
    if (!gather(surface.tree, Box::at(origin), square(radius), near)) break;
    Moments moments;
    double inner = 0;
    for (std::size_t i = 0; i < near.size; ++i) {
      const Eigen::Vector3f offset = (near.position(i) - origin) / radius;
      moments.add(offset);
      if (offset.squaredNorm() < square(0.5F)) ++inner;
    }
    const Plane plane = moments.plane();
    const bool spreads =
        plane.roundness() > kNarrow && inner < kMostInInnerHalf * static_cast<double>(near.size);
    if (spreads && plane.roughness() < Plane::kRough) return Shape::sheet;
    if (doubling < kCloseDoublings) shape = spreads ? Shape::blob : Shape::line;
    if (near.size == surface.tree.size()) break;
  }
  return shape;
}

}  // namespace

std::string whyNoSurface(const Surface& surface) {
  const std::size_t size = surface.tree.size();
  if (size <= kScreenK) return "Too few distinct points to form a surface.";
  Gathered near(kLargestLook);
  std::size_t sheets = 0, lines = 0, blobs = 0;
  for (std::size_t i = 0; i < kLooks; ++i) {
    // Steps of the golden ratio spread the first few places over the whole cloud.
    const double share = std::fmod(0.3 + 0.6180339887 * static_cast<double>(i), 1.0);
    const Shape shape =
        shapeAround(surface, static_cast<Site>(share * static_cast<double>(size)), near);
    ++(shape == Shape::sheet ? sheets : shape == Shape::line ? lines : blobs);
    if (sheets == kFewestSheets) return {};
  }
  if (lines > blobs) {
    return "The points form a curve, not a surface, so they have no holes or rims.";
  }
  return "The points fill a solid, not a surface. For a solid's skin, use --method alodd.";
}

}  // namespace pcl::lodd::detail
