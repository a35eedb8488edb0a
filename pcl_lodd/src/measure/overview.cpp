#include <pcl/lodd/overview.h>

#include "core/statistics.h"

namespace pcl::lodd {
namespace {

// A hole that lacks fewer points is a speck. Both are chosen: a sensor drops pixels in clusters of
// up to about six by six, and in any other cloud three by three is hardly more than counts at all.
constexpr double kSensorSpeck = 36, kSpeck = 9;
// A rim is a speck below both this evidence, which is that of about 36 pixels, and this share of
// the strongest loop's. The share is chosen, and keeps the outline of a small cloud.
constexpr double kSpeckEvidence = 6, kSpeckShare = 0.01;
// Chosen: a hole narrower than this many times its uncertainty has hardly a row of points across
// it.
constexpr double kClearWidth = 3;

bool isSpeck(const Loop& loop, double strongest) {
  // Nothing is known of a loop that was read from a cloud's fields.
  if (loop.evidence == 0) return false;
  if (loop.kind == LoopKind::rim)
    return loop.evidence < std::min(kSpeckEvidence, kSpeckShare * strongest);
  if (loop.relief.value_or(Relief::gap) != Relief::gap) return false;
  // Lost pixels may happen to form a figure, but no ray passes through them.
  if (loop.cause == Cause::opening && loop.shape.type != ShapeType::free) return false;
  return loop.missing < (loop.cause == Cause::unknown ? kSpeck : kSensorSpeck);
}

/// The evidence, weighted by the isoperimetric quotient. A ragged hole lacks many points, and is
/// mostly the sum of small gaps. It is in steps of 1%, so that rounding does not order equal holes.
double clarity(const Loop& hole) {
  const Shape& shape = hole.shape;
  const double compactness =
      shape.perimeter > 0 ? 4 * detail::kPi * shape.area / detail::square(shape.perimeter) : 1;
  return std::round(100 * std::log(std::max(0.0, hole.evidence * compactness)));
}

/// Whether a hole has one cause and a width that was measured.
bool isDistinct(const Loop& hole) {
  return hole.cause != Cause::mixed && hole.diameter >= kClearWidth * hole.shape.uncertainty;
}

}  // namespace

Overview overviewOf(const std::vector<Loop>& loops) {
  std::vector<int> order = detail::sequence<int>(loops.size());
  std::stable_sort(order.begin(), order.end(),
                   [&](int a, int b) { return loops[a].evidence > loops[b].evidence; });
  Overview overview;
  for (const int i : order) {
    const Loop& loop = loops[i];
    if (loop.depth_step) {
      overview.depth_steps.push_back(i);
    } else if (isSpeck(loop, loops[order[0]].evidence)) {
      overview.specks.push_back(i);
    } else {
      (loop.kind == LoopKind::hole ? overview.holes : overview.rims).push_back(i);
    }
  }
  std::sort(overview.holes.begin(), overview.holes.end(), [&](int a, int b) {
    return std::pair(-clarity(loops[a]), a) < std::pair(-clarity(loops[b]), b);
  });
  std::stable_partition(overview.holes.begin(), overview.holes.end(),
                        [&](int i) { return isDistinct(loops[i]); });
  // By evidence alone, a scrap beside the scanner would come before the room.
  const auto weight = [&](int i) { return loops[i].evidence * std::sqrt(loops[i].area); };
  std::stable_sort(overview.rims.begin(), overview.rims.end(),
                   [&](int a, int b) { return weight(a) > weight(b); });
  return overview;
}

}  // namespace pcl::lodd
