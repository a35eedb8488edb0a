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

void checkLongitudes(const Extent& extent, Cloud& cloud) {
  // Files round their unit, so 180 degrees may come out a little above pi.
  const double half_turn = kPi / cloud.crs.horizontal_unit * (1 + 1e-7);
  if (std::max(-extent.low.x(), extent.high.x()) > half_turn) {
    cloud.warnings.emplace_back(
        "its coordinate system is in degrees, and its longitudes go beyond 180; they are taken to "
        "count on round the globe, so if x and y are lengths, the system and the result are wrong");
  } else if (extent.high.x() - extent.low.x() > half_turn) {
    cloud.warnings.emplace_back(
        "its longitudes span more than 180 degrees; if it crosses the 180th meridian, its two "
        "sides "
        "are taken to lie apart, so project it first");
  }
}

}  // namespace

void checkDegrees(Cloud& cloud) {
  if (cloud.crs.kind != Crs::Kind::unknown && cloud.crs.kind != Crs::Kind::geographic) return;
  if (cloud.axes.size() > 3) return;
  const Extent extent = extentOf(cloud);
  if (cloud.crs.kind == Crs::Kind::geographic) {
    if (onGlobe(extent, cloud.crs.horizontal_unit)) return checkLongitudes(extent, cloud);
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
