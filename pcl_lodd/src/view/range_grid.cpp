#include "view/range_grid.h"

#include "core/parallel.h"
#include "core/statistics.h"

namespace pcl::lodd::detail {

/// The median angle between rays `stride` pixels apart. It is 0 unless most returns lie in unbroken
/// runs that advance evenly, which those of a resampled scan or of any other grid do not.
float RangeGrid::evenStep(std::size_t stride) const {
  // Chosen: the pixels that are sampled, and the share of their returns that must be in such runs.
  constexpr std::size_t kPixels = 2000;
  constexpr double kFewestEven = 0.7;
  // The 90th percentile of the steps over the 10th. Chosen to admit a wide-angle lens.
  constexpr float kMostSpread = 4;
  std::vector<float> angles;
  double returns = 0;
  for (std::size_t pixel = stride; pixel + stride < ranges_.size();
       pixel += strideFor(ranges_.size(), kPixels) | 1U) {
    if (ranges_[pixel] == 0) continue;
    ++returns;
    if (ranges_[pixel - stride] == 0 || ranges_[pixel + stride] == 0) continue;
    const Eigen::Vector3f before = ray(pixel) - ray(pixel - stride);
    const Eigen::Vector3f after = ray(pixel + stride) - ray(pixel);
    if ((after - before).norm() < after.norm() / 2) angles.push_back(after.norm());
  }
  const bool even = static_cast<double>(angles.size()) > kFewestEven * returns &&
                    quantile(angles, 0.9) <= kMostSpread * quantile(angles, 0.1);
  return even ? quantile(angles, 0.5) : 0;
}

/// The columns after which a row is back at its first ray, or 0. It is the median over some rows.
RangeGrid::Index RangeGrid::columnsInTurn(float step) const {
  // Derived: a seam may lack one column, with half a step to spare.
  constexpr float kSeamInSteps = 2.5F;
  // Chosen to bound the cost.
  constexpr std::size_t kRows = 16;
  const Index width = sizes_[0];
  if (static_cast<float>(width) * step < kPi) return 0;
  std::vector<Index> rows = sequence<Index>(height()), turns;
  eraseIf(rows, [&](Index row) { return ranges_[pixelAt(row, 0)] == 0; });
  for (std::size_t i = 0; i < rows.size(); i += strideFor(rows.size(), kRows)) {
    const Eigen::Vector3f first = ray(pixelAt(rows[i], 0));
    std::pair<float, Index> nearest(kSeamInSteps * step, 0);
    for (Index column = width / 2; column < width; ++column) {
      const std::uint32_t pixel = pixelAt(rows[i], column);
      if (ranges_[pixel] > 0) nearest = std::min(nearest, {(ray(pixel) - first).norm(), column});
    }
    const auto [angle, column] = nearest;
    if (column == 0 && ranges_[pixelAt(rows[i], width - 1)] == 0) continue;
    // The nearest ray either repeats the first one, or is the last before it.
    turns.push_back(column == 0 || angle < step / 2 ? column : column + 1);
  }
  return turns.empty() ? 0 : quantile(turns, 0.5);
}

std::optional<RangeGrid> RangeGrid::of(const Points& points, const Sensor& sensor) {
  // Chosen: a narrower grid has too few runs to tell whether they are even.
  constexpr Index kSmallestSide = 8;
  const Index width = sensor.width, size = static_cast<Index>(points.size());
  if (width < kSmallestSide || size % width != 0 || size / width < kSmallestSide ||
      points.dimensions() < 3 || !Points::finite(sensor.viewpoint)) {
    return std::nullopt;
  }
  RangeGrid grid(points, sensor.viewpoint);
  grid.sizes_ = {width, size / width};
  grid.strides_ = {1, width};
  std::array steps = {grid.evenStep(1), grid.evenStep(width)};
  if (steps[0] == 0 || steps[1] == 0) return std::nullopt;
  // Looks for a turn in both directions. The second transposition undoes the first.
  for (int tries = 0; tries < 2; ++tries) {
    if (const Index columns = grid.columnsInTurn(steps[0]); columns > 0) {
      grid.sizes_[0] = columns;
      grid.bins_.wraps = true;
      break;
    }
    std::swap(grid.sizes_[0], grid.sizes_[1]);
    std::swap(grid.strides_[0], grid.strides_[1]);
    std::swap(steps[0], steps[1]);
  }
  grid.bins_.lines = evenLines(grid.height(), steps);
  return grid;
}

RangeGrid::RangeGrid(const Points& points, const Eigen::Vector3d& viewpoint)
    : points_(&points), eye_(points.toLocal(viewpoint)), ranges_(points.size()) {
  parallelEach(points.size(), kLightGrain, [&](std::size_t row) {
    ranges_[row] = points.valid(row) ? (points.local(row) - eye_).norm() : 0;
  });
}

RangeGrid::RangeGrid(const Points& points, const Eigen::Vector3d& viewpoint, Bins bins)
    : RangeGrid(points, viewpoint) {
  bins_ = std::move(bins);
  sizes_ = {bins_.width, static_cast<Index>(bins_.lines.size())};
  strides_ = {1, bins_.width};
}

RangeGrid::Index RangeGrid::rowFrom(double height) const {
  const auto below = [&](const Line& line) { return line.height < height; };
  return std::partition_point(bins_.lines.begin(), bins_.lines.end(), below) - bins_.lines.begin();
}

std::vector<RangeGrid::Line> evenLines(std::size_t count, const std::array<float, 2>& steps) {
  std::vector<RangeGrid::Line> lines(count);
  for (std::size_t row = 0; row < count; ++row)
    lines[row] = {static_cast<float>(row) * steps[1], steps};
  return lines;
}

}  // namespace pcl::lodd::detail
