#include "view/view_mesh.h"

#include "core/parallel.h"
#include "core/statistics.h"

namespace pcl::lodd::detail {
namespace {

// Relative to the range. A depth camera's quantisation stays below 3% as far as it sees.
constexpr float kSmallestJump = 0.03F;
// For coarse rays: the range step of a surface at 76 degrees to them.
constexpr float kJumpInRaySteps = 4;
// A surface at a grazing angle takes large steps too, but each is like the last.
constexpr float kLikeStep = 3;
constexpr std::size_t kSampleSize = 1000;

// Which of its neighbours a pixel joins.
constexpr unsigned kRight = 1;
constexpr unsigned kBelow = 2;

}  // namespace

ViewMesh::ViewMesh(const View& view, double sensitivity)
    : view_(view), joins_(view.ranges.size()), solid_((view.height + 1) * (view.width + 1), 0) {
  std::vector<float> sample = {0};
  for (std::size_t pixel = 0; pixel < view.ranges.size();
       pixel += strideFor(view.ranges.size(), kSampleSize) | 1U) {
    if (view.ranges[pixel] > 0) sample.push_back(view.ranges[pixel]);
  }
  nearest_range_ = quantile(sample, 0.5) / 2;
  for (std::size_t axis = 0; axis < 2; ++axis) {
    largest_jump_[axis] = std::max(kSmallestJump, kJumpInRaySteps * view.steps[axis]) /
                          static_cast<float>(std::sqrt(sensitivity));
  }
  const auto width = static_cast<std::ptrdiff_t>(view.width);
  parallelEach(view.height, kImageGrain, [&](std::size_t index) {
    const auto row = static_cast<std::ptrdiff_t>(index);
    for (std::ptrdiff_t column = 0; column < width; ++column) {
      joins_[row * width + column] =
          (joinsNext(row, column, 0) ? kRight : 0) | (joinsNext(row, column, 1) ? kBelow : 0);
    }
  });
  parallelEach(view.height - 1, kImageGrain, [&](std::size_t index) {
    const auto row = static_cast<std::ptrdiff_t>(index);
    const std::uint8_t* joins = &joins_[row * width];
    for (std::ptrdiff_t column = 0; column < width; ++column) {
      const bool whole = joins[column] == (kRight | kBelow) &&
                         (joins[column + 1 < width ? column + 1 : 0] & kBelow) != 0 &&
                         (joins[width + column] & kRight) != 0;
      solid_[cell(row, column)] = whole ? 1 : 0;
    }
  });
  openPinches();
}

float ViewMesh::range(std::ptrdiff_t row, std::ptrdiff_t column) const {
  const auto width = static_cast<std::ptrdiff_t>(view_.width);
  if (column < 0 || column >= width) {
    if (!view_.wraps) return 0;
    column = (column + width) % width;
  }
  return row < 0 || row >= static_cast<std::ptrdiff_t>(view_.height)
             ? 0
             : view_.ranges[row * width + column];
}

bool ViewMesh::joinsNext(std::ptrdiff_t row, std::ptrdiff_t column, std::size_t axis) const {
  const auto along = [&](std::ptrdiff_t steps) {
    return axis == 0 ? range(row, column + steps) : range(row + steps, column);
  };
  const float here = along(0);
  const float next = along(1);
  if (here == 0 || next == 0) return false;
  if (std::abs(next - here) <=
      largest_jump_[axis] * std::max(std::min(here, next), nearest_range_)) {
    return true;
  }
  // On a plane, the inverse range changes about evenly from ray to ray.
  const auto like = [&](float from, float to) {
    if (from == 0 || to == 0) return 0;
    const float ratio = (1 / to - 1 / from) / (1 / next - 1 / here);
    return ratio > 1 / kLikeStep && ratio < kLikeStep ? 1 : -1;
  };
  const int before = like(along(-1), here);
  const int after = like(next, along(2));
  // One like step may be a mixed pixel halfway down a jump; two in a row are a slope.
  return before + after > 0 || (before > 0 && like(along(-2), along(-1)) > 0) ||
         (after > 0 && like(along(2), along(3)) > 0);
}

void ViewMesh::openPinches() {
  using Pixels = std::vector<std::pair<std::ptrdiff_t, std::ptrdiff_t>>;
  const auto width = static_cast<std::ptrdiff_t>(view_.width);
  const auto pinched = [&](std::ptrdiff_t row, std::ptrdiff_t column) {
    return solid(row, column) != solid(row, column - 1) &&
           solid(row, column) == solid(row - 1, column - 1) &&
           solid(row, column - 1) == solid(row - 1, column);
  };
  auto pending =
      parallelCollect<Pixels>(view_.height, kImageGrain, [&](std::size_t row, Pixels& found) {
        for (std::ptrdiff_t column = 0; column < width; ++column) {
          if (pinched(static_cast<std::ptrdiff_t>(row), column)) found.emplace_back(row, column);
        }
      });
  while (!pending.empty()) {
    const auto [row, column] = pending.back();
    pending.pop_back();
    if (!pinched(row, column)) continue;
    const std::ptrdiff_t left = solid(row, column) ? column : column - 1;
    solid_[cell(row, left)] = 0;
    for (const std::ptrdiff_t corner : {(left + width) % width, (left + 1) % width}) {
      pending.emplace_back(row, corner);
      pending.emplace_back(row + 1, corner);
    }
  }
}

bool ViewMesh::attached(std::size_t row, std::size_t column) const {
  const std::size_t pixel = row * view_.width + column;
  const std::size_t left = column > 0 ? pixel - 1 : pixel + view_.width - 1;
  return joins_[pixel] != 0 || (joins_[left] & kRight) != 0 ||
         (row > 0 && (joins_[pixel - view_.width] & kBelow) != 0);
}

}  // namespace pcl::lodd::detail
