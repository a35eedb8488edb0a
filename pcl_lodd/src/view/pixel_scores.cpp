#include "view/pixel_scores.h"

#include "core/parallel.h"

namespace pcl::lodd::detail {
namespace {

using Index = RangeGrid::Index;

// The window is 5 x 5, less its centre and corners.
constexpr Index kBorder = 2;
constexpr float kNaN = std::numeric_limits<float>::quiet_NaN();

std::vector<Index> windowSteps(Index pitch) {
  std::vector<Index> steps;
  for (Index row = -kBorder; row <= kBorder; ++row) {
    for (Index column = -kBorder; column <= kBorder; ++column) {
      const Index squared = row * row + column * column;
      if (squared > 0 && squared <= 5) steps.push_back(row * pitch + column);
    }
  }
  return steps;
}

void scoreRows(const RangeGrid& image, const LoddFormula& formula, Index begin, Index end,
               std::vector<float>& scores) {
  const Points& points = image.points();
  const auto width = static_cast<Index>(image.width());
  const Index pitch = width + 2 * kBorder;
  const std::vector<Index> steps = windowSteps(pitch);
  // A strip of the image padded with NaN, so that the window needs no bounds checks.
  std::array<std::vector<float>, 3> strip;
  for (auto& axis : strip) axis.assign((end - begin + 2 * kBorder) * pitch + kPadding, kNaN);
  const auto start = [&](Index row) { return (row + kBorder - begin) * pitch + kBorder; };
  for (Index row = begin - kBorder; row < end + kBorder; ++row) {
    for (Index column = -kBorder; column < width + kBorder; ++column) {
      const std::uint32_t pixel = image.pixelAt(row, column);
      if (!(image.range(pixel) > 0)) continue;
      const Eigen::Vector3f p = points.local(pixel);
      for (int axis = 0; axis < 3; ++axis) strip[axis][start(row) + column] = p[axis];
    }
  }
  std::vector<float> line(width + kPadding);
  for (Index row = begin; row < end; ++row) {
    scoreBatch({{strip[0].data(), strip[1].data(), strip[2].data()},
                static_cast<std::size_t>(start(row)),
                image.width(),
                steps.size(),
                steps.data()},
               formula, line.data());
    for (Index column = 0; column < width; ++column) {
      if (!std::isnan(strip[0][start(row) + column]))
        scores[image.pixelAt(row, column)] = line[column];
    }
  }
}

}  // namespace

std::vector<float> scorePixels(const RangeGrid& image, const LoddFormula& formula) {
  const Points& points = image.points();
  std::vector<float> scores(points.size(), kNaN);
  parallelFor(image.height(), image.rowsInPiece(),
              [&](Index begin, Index end) { scoreRows(image, formula, begin, end, scores); });
  parallelEach(points.size(), kLightGrain, [&](std::size_t point) {
    if (!std::isnan(scores[point]) || !points.valid(point)) return;
    std::uint32_t pixel = RangeGrid::kOutside;
    if (image.holds(point)) {
      const auto [row, column] = image.placeOf(point);
      pixel = image.pixelAt(row, column);
    }
    scores[point] = image.range(pixel) > 0 ? scores[pixel] : 0;
  });
  return scores;
}

}  // namespace pcl::lodd::detail
