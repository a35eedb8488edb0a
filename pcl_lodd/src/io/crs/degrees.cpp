#include "io/crs/degrees.h"

#include "io/cloud/precision.h"
#include "io/crs/units.h"

namespace pcl::lodd::detail {
namespace {

// A degree is 111 km, so even a metre of relief in a kilometre gives this many times the width.
constexpr double kTallInWidths = 100;
// A flat cloud is taken for degrees if it lies this many of its own widths from both axes.
constexpr double kFarInWidths = 100;
// No survey is wider than this many degrees, and fewer points show no shape.
constexpr double kWidest = 5;
constexpr std::size_t kFewestPoints = 20;

bool onGlobe(const Extent& extent, double radians) {
  const Eigen::Vector3d farthest = extent.low.cwiseAbs().cwiseMax(extent.high.cwiseAbs()) * radians;
  return farthest.x() <= 2 * kPi && farthest.y() <= kPi / 2;
}

}  // namespace

void checkDegrees(Cloud& cloud) {
  if (cloud.crs.kind != Crs::Kind::unknown && cloud.crs.kind != Crs::Kind::geographic) return;
  if (cloud.axes.size() > 3) return;
  const Extent extent = extentOf(cloud);
  if (cloud.crs.kind == Crs::Kind::geographic) {
    if (onGlobe(extent, cloud.crs.horizontal_unit)) return;
    cloud.crs = {};
    cloud.warnings.emplace_back(
        "its coordinate system is in degrees, but its coordinates cannot be; the system is "
        "ignored");
    return;
  }
  const Eigen::Vector3d size = extent.high - extent.low;
  const double width = size.head<2>().maxCoeff();
  const bool is_area = size.head<2>().minCoeff() > 0 && width < kWidest;
  const bool is_far = extent.middle.head<2>().cwiseAbs().minCoeff() > kFarInWidths * width;
  if (cloud.size >= kFewestPoints && is_area && onGlobe(extent, kDegree) &&
      (size.z() > kTallInWidths * width || (size.z() == 0 && is_far))) {
    cloud.warnings.emplace_back(
        "its x and y look like degrees, but it names no coordinate system, so they are taken as "
        "lengths and the result may be wrong; give the file its system, or project it first");
  }
}

}  // namespace pcl::lodd::detail
