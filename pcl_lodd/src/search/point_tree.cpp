#include "search/point_tree.h"

#include <algorithm>
#include <cstring>
#include <limits>

#include "core/parallel.h"
#include "core/statistics.h"
#include "os/memory.h"
#include "search/spatial_order.h"

namespace pcl::lodd::detail {
namespace {

/// Splits the range at the highest differing Morton bit.
std::size_t mortonSplit(const std::int16_t* depths, std::size_t begin, std::size_t end) {
  std::int16_t least = SpatialOrder::kSamePosition;
  for (std::size_t i = begin + 1; i < end; ++i) least = std::min(least, depths[i]);
  return std::find(depths + begin + 1, depths + end, least) - depths;
}

/// Appends the starts of the largest cells that hold at most `limit` points.
void cut(const std::int16_t* depths, std::size_t begin, std::size_t end, std::size_t limit,
         std::vector<PointId>& starts) {
  if (end - begin <= limit) return starts.push_back(static_cast<PointId>(begin));
  const std::size_t split = mortonSplit(depths, begin, end);
  cut(depths, begin, split, limit, starts);
  cut(depths, split, end, limit, starts);
}

}  // namespace

PointTree::PointTree(const Points& points) {
  SpatialOrder order = spatialOrder(points);
  rows_ = std::move(order.rows);
  mergeCopies(order.depths);
  size_ = order.depths.size();
  for (auto& axis : coordinates_) {
    axis = Buffer<float>(size_ + kPadding);
    std::fill_n(&axis[size_], kPadding, 0.0F);
  }
  parallelEach(size_, kLightGrain, [&](std::size_t id) {
    const Eigen::Vector3f p = points.local(row(static_cast<PointId>(id)));
    coordinates_[0][id] = p.x();
    coordinates_[1][id] = p.y();
    coordinates_[2][id] = p.z();
  });
  if (size_ > 0) buildNodes(order.depths);
}

void PointTree::mergeCopies(Buffer<std::int16_t>& depths) {
  const auto copies = std::count(depths.begin(), depths.end(), SpatialOrder::kSamePosition);
  if (copies == 0) return;
  starts_.reserve(depths.size() - copies + 1);
  for (std::uint32_t i = 0; i < depths.size(); ++i) {
    if (depths[i] == SpatialOrder::kSamePosition) continue;
    depths[starts_.size()] = depths[i];
    starts_.push_back(i);
  }
  depths.resize(starts_.size());
  starts_.push_back(static_cast<std::uint32_t>(rows_.size()));
}

void PointTree::buildNodes(const Buffer<std::int16_t>& depths) {
  std::vector<PointId> pieces;
  cut(depths.data(), 0, size_, std::max(kLightGrain, size_ / 16), pieces);
  pieces.push_back(static_cast<PointId>(size_));
  auto starts = parallelCollect<std::vector<PointId>>(
      pieces.size() - 1, 1, [&](std::size_t piece, std::vector<PointId>& found) {
        cut(depths.data(), pieces[piece], pieces[piece + 1], kLeafSize, found);
      });
  leaves_.resize(starts.size());
  std::vector<std::int16_t> split_depths(starts.size());
  starts.push_back(static_cast<PointId>(size_));
  parallelEach(leaves_.size(), 1024, [&](std::size_t i) {
    Leaf& leaf = leaves_[i];
    leaf.begin = starts[i];
    leaf.end = starts[i + 1];
    split_depths[i] = depths[leaf.begin];
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const Eigen::Map<const Eigen::ArrayXf> values(coordinates(axis) + leaf.begin,
                                                    leaf.end - leaf.begin);
      leaf.box.low[axis] = values.minCoeff();
      leaf.box.high[axis] = values.maxCoeff();
    }
  });
  // A branch has about five children.
  reserveHuge(branches_, leaves_.size() / 3 + 1);
  addBranch(split_depths, 0, leaves_.size());
}

/// Adds the branch over some leaves, and those below it. Returns their box.
Box PointTree::addBranch(const std::vector<std::int16_t>& split_depths, std::size_t begin,
                         std::size_t end) {
  // The largest part is cut in two until there is one for each child.
  std::array<std::size_t, kWidth + 1> starts{begin, end};
  const std::size_t parts = std::min<std::size_t>(kWidth, end - begin);
  for (std::size_t count = 1; count < parts; ++count) {
    std::size_t largest = 0;
    for (std::size_t i = 1; i < count; ++i) {
      if (starts[i + 1] - starts[i] > starts[largest + 1] - starts[largest]) largest = i;
    }
    const std::size_t split =
        mortonSplit(split_depths.data(), starts[largest], starts[largest + 1]);
    for (std::size_t i = count; i > largest; --i) starts[i + 1] = starts[i];
    starts[largest + 1] = split;
  }
  const std::size_t at = branches_.size();
  branches_.emplace_back().present = (1U << parts) - 1;
  Box all = leaves_[begin].box;
  for (std::size_t i = 0; i < parts; ++i) {
    const bool is_leaf = starts[i + 1] - starts[i] == 1;
    branches_[at].children[i] = is_leaf ? Branch::kLeaf + starts[i] : branches_.size();
    branches_[at].firsts[i] = leaves_[starts[i]].begin;
    const Box box =
        is_leaf ? leaves_[starts[i]].box : addBranch(split_depths, starts[i], starts[i + 1]);
    for (std::size_t axis = 0; axis < 3; ++axis) {
      branches_[at].low[axis][i] = box.low[axis];
      branches_[at].high[axis][i] = box.high[axis];
      all.low[axis] = std::min(all.low[axis], box.low[axis]);
      all.high[axis] = std::max(all.high[axis], box.high[axis]);
    }
  }
  return all;
}

// The first loop is vectorised, and the second has no branch.
std::size_t PointTree::scanLeaf(const Leaf& leaf, const Box& query, float squared_radius,
                                Neighbour* found) const {
  std::array<float, kLeafSize> squared;
  const std::size_t size = leaf.end - leaf.begin;
  const float *x = coordinates(0) + leaf.begin, *y = coordinates(1) + leaf.begin,
              *z = coordinates(2) + leaf.begin;
  const Box box = query;
  for (std::size_t i = 0; i < size; ++i) {
    squared[i] = box.squaredDistance({{x[i], y[i], z[i]}, {x[i], y[i], z[i]}});
  }
  std::size_t count = 0;
  for (std::size_t i = 0; i < size; ++i) {
    found[count] = {squared[i], leaf.begin + static_cast<PointId>(i)};
    count += squared[i] <= squared_radius ? 1 : 0;
  }
  return count;
}

// Keeps `found` sorted.
void PointTree::searchLeaf(const Leaf& leaf, const Box& query, std::size_t count,
                           std::vector<Neighbour>& found) const {
  const float worst =
      found.size() < count ? std::numeric_limits<float>::infinity() : found.back().squared_distance;
  std::array<Neighbour, kLeafSize> near;
  std::size_t size = scanLeaf(leaf, query, worst, near.data());
  if (count == 1 && size > 1) {
    near[0] = *std::min_element(near.begin(), near.begin() + size);
    size = 1;
  }
  for (std::size_t i = 0; i < size; ++i) {
    const Neighbour& candidate = near[i];
    if (found.size() < count) {
      found.emplace_back();
    } else if (!(candidate < found.back())) {
      continue;
    }
    std::size_t place = found.size() - 1;
    for (; place > 0 && candidate < found[place - 1]; --place) found[place] = found[place - 1];
    found[place] = candidate;
  }
}

// Children are visited nearest first, so few candidates are inserted only to be evicted.
void PointTree::descend(const Branch& branch, const Box& query, std::size_t count,
                        std::vector<Neighbour>& found) const {
  const PerChild squared = branch.squaredDistances(query);
  // Distance and child index are packed into one key, for a branchless argmin.
  std::array<std::uint64_t, kWidth> keys;
  for (unsigned i = 0; i < kWidth; ++i) {
    std::uint32_t bits = 0;
    std::memcpy(&bits, &squared[i], sizeof bits);
    keys[i] = (std::uint64_t{bits} * kWidth + i) | ((branch.present >> i & 1U) - std::uint64_t{1});
  }
  while (true) {
    std::uint64_t least = UINT64_MAX;
    for (const std::uint64_t key : keys) least = std::min(least, key);
    const std::size_t i = least % kWidth;
    if (least == UINT64_MAX ||
        (found.size() == count && !(Neighbour{squared[i], branch.firsts[i]} < found.back()))) {
      return;
    }
    keys[i] = UINT64_MAX;
    const std::uint32_t child = branch.children[i];
    child >= Branch::kLeaf ? searchLeaf(leaves_[child - Branch::kLeaf], query, count, found)
                           : descend(branches_[child], query, count, found);
  }
}

void PointTree::nearest(const Eigen::Vector3f& position, std::size_t count,
                        std::vector<Neighbour>& found) const {
  nearest(Box::at(position), count, found);
}

void PointTree::nearest(const Box& box, std::size_t count, std::vector<Neighbour>& found) const {
  found.clear();
  if (size_ > 0 && count > 0) descend(branches_[0], box, count, found);
}

Neighbour PointTree::closest(const Eigen::Vector3f& position, float squared_radius) const {
  thread_local std::vector<Neighbour> found;
  found.assign(1, {squared_radius, kNoPointId});
  descend(branches_[0], Box::at(position), 1, found);
  return found.front();
}

void PointTree::within(const Eigen::Vector3f& position, float squared_radius,
                       std::vector<Neighbour>& found) const {
  found.clear();
  using Values = Eigen::Array<float, kWidth, 1>;
  visitLeaves(Box::at(position), squared_radius, [&](const Leaf& leaf) {
    std::array<PerChild, kLeafSize / kWidth> squared;
    std::uint64_t near = 0;
    const PointId size = leaf.end - leaf.begin;
    for (PointId i = 0; i < size; i += kWidth) {
      const auto apart = [&](int axis) -> Values {
        return Values::Map(coordinates(axis) + leaf.begin + i) - position[axis];
      };
      Values::Map(squared[i / kWidth].data()) =
          apart(0).square() + apart(1).square() + apart(2).square();
      near |= std::uint64_t{atMost(squared[i / kWidth], squared_radius)} << i;
    }
    for (near &= (std::uint64_t{1} << size) - 1; near != 0; near &= near - 1) {
      const PointId i = trailingZeros(static_cast<std::uint32_t>(near));
      found.push_back({squared[i / kWidth][i % kWidth], leaf.begin + i});
    }
    return true;
  });
}

}  // namespace pcl::lodd::detail
