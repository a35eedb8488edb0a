#include "picture/levels.h"

#include "core/parallel.h"
#include "core/statistics.h"

namespace pcl::lodd::picture {
namespace {

// Twenty million points make five thousand chunks, which a frame goes through in a millisecond.
constexpr int kChunkBits = 12;
constexpr std::size_t kChunkSize = 1U << kChunkBits;
// A disc of this width covers a pixel wherever it falls.
constexpr double kFinestPixels = 1.5;
// A whole chunk's discs cover it eight times. A thinned one is evenly spread, so six will do.
constexpr double kOverlap = 0.75;

std::size_t reversed(std::size_t index) {
  std::size_t result = 0;
  for (int bit = 0; bit < kChunkBits; ++bit) result = result << 1U | (index >> bit & 1U);
  return result;
}

/// The width of a chunk's nearest discs in pixels, or 0 if it is out of sight.
double widthOnScreen(const Chunk& chunk, const Eigen::Matrix4d& to_clip, double pixels) {
  Eigen::Matrix<double, 4, 8> corners;
  for (int i = 0; i < 8; ++i) {
    const auto corner = static_cast<Eigen::AlignedBox3f::CornerType>(i);
    corners.col(i) = to_clip * chunk.box.corner(corner).cast<double>().homogeneous();
  }
  for (int axis = 0; axis < 2; ++axis) {
    for (const double side : {-1, 1}) {
      if ((side * corners.row(axis) - corners.row(3)).minCoeff() > 0) return 0;
    }
  }
  const double nearest = corners.row(3).minCoeff();
  return nearest > 0 ? 2 * chunk.radius * pixels / nearest : INFINITY;
}

}  // namespace

std::vector<Chunk> chunksOf(Splats& splats) {
  std::vector<Chunk> chunks(detail::pieceCount(splats.list.size(), kChunkSize));
  detail::parallelFor(splats.list.size(), kChunkSize, [&](std::size_t begin, std::size_t end) {
    const std::vector<Splat> list(splats.list.begin() + begin, splats.list.begin() + end);
    const std::vector<std::uint32_t> rows(splats.rows.begin() + begin, splats.rows.begin() + end);
    Chunk& chunk = chunks[begin / kChunkSize];
    chunk.first = static_cast<int>(begin);
    // The splats run along a space-filling curve, and reversed indices halve it again and again.
    for (std::size_t i = 0; i < kChunkSize; ++i) {
      const std::size_t from = reversed(i);
      if (from >= list.size()) continue;
      splats.list[begin + chunk.count] = list[from];
      splats.rows[begin + chunk.count++] = rows[from];
      chunk.box.extend(list[from].position);
    }
    chunk.radius = detail::sampledQuantile(list.size(), kChunkSize / 16, 0.9,
                                           [&](std::size_t i) { return list[i].radius(); });
  });
  return chunks;
}

Level levelFor(const std::vector<Chunk>& chunks, const Eigen::Matrix4d& to_clip, double pixels,
               std::size_t budget) {
  // Each try leaves a fifth fewer points. Wider discs than the last would hide the holes.
  constexpr double kGrowth = 1.12, kCoarsestPixels = 12;
  std::vector<double> widths(chunks.size());
  for (std::size_t i = 0; i < chunks.size(); ++i) {
    widths[i] = widthOnScreen(chunks[i], to_clip, pixels);
  }
  for (double least = kFinestPixels;; least *= kGrowth) {
    Level level{{}, {}, static_cast<float>(least)};
    std::size_t total = 0;
    for (std::size_t i = 0; i < chunks.size(); ++i) {
      if (widths[i] == 0) continue;
      const double share = std::min(1.0, kOverlap * detail::square(widths[i] / least));
      level.firsts.push_back(chunks[i].first);
      total += level.counts.emplace_back(static_cast<int>(std::ceil(share * chunks[i].count)));
    }
    if (total <= budget) return level;
    if (least < kCoarsestPixels) continue;
    // Even wide discs are too many, as in a deep forest, so gaps between them must do.
    for (int& count : level.counts) count = static_cast<int>(count * budget / total);
    return level;
  }
}

}  // namespace pcl::lodd::picture
