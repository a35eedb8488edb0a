#include "io/cloud/origin.h"

#include <cmath>
#include <limits>

#include "core/parallel.h"
#include "io/cloud/precision.h"
#include "io/text/numbers.h"
#include "io/text/text.h"

namespace pcl::lodd::detail {
namespace {

constexpr std::string_view kKey = "lodd_origin";

/// Adds `shift` to a field, and gives it another type.
void convert(Field* field, Type type, std::size_t rows, double shift = 0) {
  if (field == nullptr || field->count != 1 || field->text) return;
  Field converted(field->name, type, rows);
  parallelEach(rows, kLightGrain,
               [&](std::size_t row) { converted.set(row, field->value(row) + shift); });
  *field = std::move(converted);
}

void shift(Cloud& cloud, const Eigen::Vector3d& by, Type type) {
  for (int axis = 0; axis < 3; ++axis) {
    convert(cloud.find(std::string{"xyz"[axis]}), type, cloud.size, by[axis]);
    cloud.viewpoint.at(axis) += by[axis];
  }
}

bool hasFloatAxes(const Cloud& cloud) {
  return std::all_of(cloud.axes.begin(), cloud.axes.end(),
                     [&](const std::string& axis) { return cloud.find(axis)->type == Type::f32; });
}

}  // namespace

Eigen::Vector3d originFor(const Eigen::Vector3d& low, const Eigen::Vector3d& high, const Crs& crs) {
  const double span = (high - low).maxCoeff();
  const Eigen::Vector3d middle = (low + high) / 2;
  if (!middle.allFinite() || !std::isfinite(span) || span < 0) return Eigen::Vector3d::Zero();
  // In degrees, the heights would span far more than x and y, and make the step too coarse.
  if (crs.kind == Crs::Kind::geographic) return middle.array().round() + 0.0;
  // Whole numbers are easy to type into another program, and add back without rounding.
  const double step = std::pow(10.0, std::floor(std::log10(std::max(span / 4, 1.0))));
  return middle.unaryExpr(
      [&](double at) { return std::abs(at) > span ? step * std::round(at / step) + 0.0 : 0.0; });
}

void useFloats(Cloud& cloud) {
  if (cloud.origin) return;
  const Extent extent = extentOf(cloud);
  cloud.origin =
      hasFloatAxes(cloud) ? Eigen::Vector3d::Zero() : originFor(extent.low, extent.high, cloud.crs);
}

void subtractOrigin(Cloud& cloud) {
  if (!cloud.origin) return;
  shift(cloud, -*cloud.origin, Type::f32);
  for (const char* name :
       {"normal_x", "normal_y", "normal_z", "nx", "ny", "nz", "curvature", "intensity"}) {
    if (Field* field = cloud.find(name)) {
      convert(field, Type::f32, cloud.size);
      field->name = name;
    }
  }
}

void addOrigin(Cloud& cloud) {
  if (cloud.origin && !cloud.origin->isZero(0)) shift(cloud, *cloud.origin, Type::f64);
}

std::string originComment(const Cloud& cloud, const std::string& marker) {
  if (!cloud.origin) return {};
  std::string text = marker + " " + std::string(kKey);
  for (const double value : *cloud.origin) text += " " + fixedText(value);
  return text + "\n";
}

bool parseOriginComment(std::string_view text, Cloud& cloud) {
  if (takeWord(text) != kKey) return false;
  Eigen::Vector3d origin;
  for (double& value : origin) {
    value = parseNumber(takeWord(text)).value_or(std::numeric_limits<double>::quiet_NaN());
  }
  if (!origin.allFinite()) return false;
  cloud.origin = origin;
  return true;
}

std::string storageWarning(const Cloud& cloud) {
  if (!cloud.origin) {
    return hasFloatAxes(cloud) ? ""
                               : "its coordinates are not floats, so PCL's point types load them "
                                 "as zeros; --floats writes floats about a recorded origin";
  }
  if (hasFloatAxes(cloud)) return {};
  const Extent extent = extentOf(cloud);
  const double step = floatStep(std::max((extent.low - *cloud.origin).cwiseAbs().maxCoeff(),
                                         (extent.high - *cloud.origin).cwiseAbs().maxCoeff()));
  if (!roundingShows(step, extent, cloud.size)) return {};
  return "as floats, its coordinates are rounded to steps of " + numberText(step) +
         ", which is coarse for their spacing; doubles would keep them";
}

}  // namespace pcl::lodd::detail
