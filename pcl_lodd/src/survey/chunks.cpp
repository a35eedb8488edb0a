#include "survey/chunks.h"

#include "core/statistics.h"

namespace pcl::lodd::detail {
namespace {

// Both chosen: the boxes of all tiles stay in memory, and a chunk is read whole.
constexpr std::size_t kChunksInTile = 128, kSmallChunk = 512;

Points seenPoints(const std::vector<Eigen::Vector3d>& positions, bool from_above) {
  const Points points{MatrixRef<double>(asRows(positions))};
  return from_above ? points.fromAbove() : points;
}

}  // namespace

Chunks::Chunks(const Matrix<double>& rows, double finest) {
  points.reserve(rows.rows());
  for (Row row = 0; row < static_cast<Row>(rows.rows()); ++row) {
    const Eigen::Vector3d position(rows.data() + 3 * row);
    if (Points::finite(position)) points.push_back({position, row});
  }
  struct Range {
    std::vector<Vertex>::iterator begin, end;
    Eigen::AlignedBox3d box;
  };
  const auto range_of = [](auto begin, auto end) {
    Range range{begin, end, {}};
    for (auto point = begin; point != end; ++point) range.box.extend(point->position);
    return range;
  };
  const auto most =
      static_cast<std::ptrdiff_t>(std::max(kSmallChunk, points.size() / kChunksInTile));
  std::vector<Range> open;
  if (!points.empty()) open.push_back(range_of(points.begin(), points.end()));
  while (!open.empty()) {
    const Range range = open.back();
    open.pop_back();
    Eigen::Index axis = 0;
    const double size = range.box.sizes().maxCoeff(&axis);
    const double middle = range.box.min()[axis] / 2 + range.box.max()[axis] / 2;
    const auto cut = std::partition(
        range.begin, range.end, [&](const Vertex& point) { return point.position[axis] < middle; });
    if (size > finest && cut != range.begin && cut != range.end) {
      const Range low = range_of(range.begin, cut), high = range_of(cut, range.end);
      const bool mostly_empty = high.box.min()[axis] - low.box.max()[axis] > size / 2;
      if (range.end - range.begin > most || mostly_empty) {
        open.insert(open.end(), {high, low});
        continue;
      }
    }
    boxes.push_back(range.box);
    ends.push_back(range.end - points.begin());
  }
}

NearChunk::NearChunk(std::vector<Eigen::Vector3d> positions, bool from_above)
    : positions_(std::move(positions)),
      from_above_(from_above),
      seen_(seenPoints(positions_, from_above)),
      tree_(seen_) {}

std::vector<std::uint32_t> NearChunk::find(const Eigen::AlignedBox3d& box, double distance) const {
  // Rounding to floats keeps the order of coordinates, so this box holds all that the true one
  // does.
  const Eigen::AlignedBox3d seen = seenBox(box, from_above_);
  const Box grown{Box::at(seen_.toLocal(seen.min().array() - distance)).low,
                  Box::at(seen_.toLocal(seen.max().array() + distance)).high};
  std::vector<std::uint32_t> found;
  tree_.visitLeaves(grown, 0, [&](const PointTree::Leaf& leaf) {
    for (PointId id = leaf.begin; id < leaf.end; ++id) {
      if (grown.squaredDistance(Box::at(tree_.position(id))) > 0) continue;
      tree_.forEachRow(id, [&](std::uint32_t row) { found.push_back(row); });
    }
    return true;
  });
  return found;
}

}  // namespace pcl::lodd::detail
