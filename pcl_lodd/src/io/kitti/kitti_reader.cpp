// A .bin file of a driving data set is float records with no header: x, y, z and intensity in
// KITTI, and the laser's ring after those in nuScenes. Only the values can tell which it is.
#include <cmath>

#include "core/statistics.h"
#include "io/cloud/records.h"
#include "io/kitti/kitti.h"

namespace pcl::lodd::detail {
namespace {

constexpr std::array kFields = {"x", "y", "z", "intensity", "ring"};
constexpr std::size_t kKitti = 4, kNuScenes = 5;
// No lidar on a vehicle sees a hundredth as far, in metres. Other bytes, as floats, mostly do.
constexpr float kFurthest = 1e5;
// Intensity runs to 1 or to 255, and so at most does the ring.
constexpr float kHighestLevel = 255;

float valueAt(std::string_view content, std::size_t index) {
  return load<float>(&content[index * sizeof(float)]);
}

bool isPlausible(float value, std::size_t column) {
  if (std::isnan(value)) return column < kKitti;
  if (std::fpclassify(value) == FP_SUBNORMAL) return false;
  if (column < 3) return std::abs(value) < kFurthest || std::isinf(value);
  return value >= 0 && value <= kHighestLevel && (column < kKitti || value == std::floor(value));
}

/// The mean distance from a value to the one `lag` places on. It is least where both are of one
/// column, so at the record's true size and its multiples.
double meanStep(std::string_view content, std::size_t lag) {
  constexpr std::size_t kSampleSize = 100000;
  const std::size_t count = std::min(content.size() / sizeof(float), kSampleSize);
  double sum = 0;
  for (std::size_t i = lag; i < count; ++i) {
    const double step = std::abs(double{valueAt(content, i)} - valueAt(content, i - lag));
    if (std::isfinite(step)) sum += step;
  }
  return sum / static_cast<double>(count - lag);
}

/// Whether records of another size explain the values clearly better.
bool hasOtherPeriod(std::string_view content, std::size_t columns) {
  // With fewer values than this, chance alone can make a step a fifth shorter.
  constexpr std::size_t kFewestValues = 256;
  constexpr double kClearly = 0.8;
  if (content.size() < kFewestValues * sizeof(float)) return false;
  const double own = meanStep(content, columns);
  for (std::size_t other = 3; other < 2 * kKitti; ++other) {
    if (meanStep(content, other) < kClearly * own) return true;
  }
  return false;
}

/// The index of the first value that records of this size cannot hold; or else their number.
std::size_t firstMisfit(std::string_view content, std::size_t columns) {
  std::size_t index = 0;
  while (index < content.size() / sizeof(float) &&
         isPlausible(valueAt(content, index), index % columns))
    ++index;
  return index;
}

std::size_t countColumns(std::string_view content) {
  std::vector<std::size_t> fitting;
  std::size_t furthest = 0;
  for (const std::size_t columns : {kKitti, kNuScenes}) {
    const std::size_t misfit = firstMisfit(content, columns);
    const bool fits = misfit == content.size() / sizeof(float);
    if (fits && !hasOtherPeriod(content, columns)) fitting.push_back(columns);
    if (!fits) furthest = std::max(furthest, misfit);
  }
  const auto leaves_rest = [&](std::size_t columns) {
    return content.size() % (columns * sizeof(float)) != 0;
  };
  if (!fitting.empty() && std::all_of(fitting.begin(), fitting.end(), leaves_rest)) {
    failAtOffset(content.size(),
                 "the file is truncated, or the size of a record cannot be told: it ends within "
                 "a record of KITTI's 4 floats (16 bytes) or nuScenes' 5 (20 bytes)");
  }
  eraseIf(fitting, leaves_rest);
  if (fitting.size() == 1) return fitting[0];
  failAtOffset(furthest * sizeof(float),
               std::string("the size of a record cannot be told: the values fit ") +
                   (fitting.empty() ? "neither KITTI's 4 floats (16 bytes) nor"
                                    : "both KITTI's 4 floats (16 bytes) and") +
                   " nuScenes' 5 (20 bytes); convert the file to PCD, PLY or CSV");
}

}  // namespace

Cloud parseKitti(std::string_view content) {
  const std::size_t columns = countColumns(content);
  const std::size_t stride = columns * sizeof(float);
  Cloud cloud;
  cloud.size = content.size() / stride;
  requireRecords(cloud.size, stride, content.size(), 0);
  for (std::size_t i = 0; i < columns; ++i) {
    unpackField(&content[i * sizeof(float)], stride, cloud.size, false,
                cloud.fields.emplace_back(kFields.at(i), Type::f32));
  }
  return cloud;
}

}  // namespace pcl::lodd::detail
