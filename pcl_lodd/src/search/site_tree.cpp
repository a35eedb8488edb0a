#include "search/site_tree.h"

#include <algorithm>
#include <limits>

#include "core/huge_pages.h"
#include "core/parallel.h"
#include "core/statistics.h"
#include "search/spatial_order.h"

namespace pcl::lodd::detail {
namespace {

/// Where [begin, end) parts at the coarsest cell wall.
std::size_t coarsestWall(const std::int16_t* depths, std::size_t begin, std::size_t end) {
  std::int16_t least = SpatialOrder::kSamePosition;
  for (std::size_t i = begin + 1; i < end; ++i) least = std::min(least, depths[i]);
  return std::find(depths + begin + 1, depths + end, least) - depths;
}

/// Appends the starts of the largest cells that hold at most `limit` sites.
void cut(const std::int16_t* depths, std::size_t begin, std::size_t end, std::size_t limit,
         std::vector<Site>& starts) {
  if (end - begin <= limit) return starts.push_back(static_cast<Site>(begin));
  const std::size_t wall = coarsestWall(depths, begin, end);
  cut(depths, begin, wall, limit, starts);
  cut(depths, wall, end, limit, starts);
}

}  // namespace

SiteTree::SiteTree(const Points& points) {
  SpatialOrder order = spatialOrder(points);
  rows_ = std::move(order.rows);
  mergeCopies(order.depths);
  size_ = order.depths.size();
  for (auto& axis : coordinates_) {
    axis = pointBuffer<float>(size_ + kPadding);
    std::fill_n(&axis[size_], kPadding, 0.0F);
  }
  parallelEach(size_, kLightGrain, [&](std::size_t site) {
    const Eigen::Vector3f p = points.local(row(static_cast<Site>(site)));
    coordinates_[0][site] = p.x();
    coordinates_[1][site] = p.y();
    coordinates_[2][site] = p.z();
  });
  if (size_ > 0) buildNodes(order.depths);
}

void SiteTree::mergeCopies(Buffer<std::int16_t>& depths) {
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

void SiteTree::buildNodes(const Buffer<std::int16_t>& depths) {
  std::vector<Site> pieces;
  cut(depths.data(), 0, size_, std::max(kLightGrain, size_ / 16), pieces);
  pieces.push_back(static_cast<Site>(size_));
  auto starts = parallelCollect<std::vector<Site>>(
      pieces.size() - 1, 1, [&](std::size_t piece, std::vector<Site>& found) {
        cut(depths.data(), pieces[piece], pieces[piece + 1], kLeafSize, found);
      });
  std::vector<Node> leaves = pointVector(starts.size(), Node());
  std::vector<std::int16_t> walls(starts.size());
  starts.push_back(static_cast<Site>(size_));
  parallelEach(leaves.size(), 1024, [&](std::size_t i) {
    Node& leaf = leaves[i];
    leaf.begin = starts[i];
    leaf.end = starts[i + 1];
    walls[i] = depths[leaf.begin];
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const Eigen::Map<const Eigen::ArrayXf> values(coordinates(axis) + leaf.begin,
                                                    leaf.end - leaf.begin);
      leaf.box.low[axis] = values.minCoeff();
      leaf.box.high[axis] = values.maxCoeff();
    }
  });
  reserveHuge(nodes_, 2 * leaves.size());
  leaves_.reserve(leaves.size());
  addSubtree(leaves, walls, 0, leaves.size());
}

void SiteTree::addSubtree(const std::vector<Node>& leaves, const std::vector<std::int16_t>& depths,
                          std::size_t begin, std::size_t end) {
  const std::size_t at = nodes_.size();
  nodes_.push_back(leaves[begin]);
  if (end - begin == 1) {
    leaves_.push_back(static_cast<std::uint32_t>(at));
  } else {
    const std::size_t wall = coarsestWall(depths.data(), begin, end);
    addSubtree(leaves, depths, begin, wall);
    addSubtree(leaves, depths, wall, end);
    const Node& first = nodes_[at + 1];
    const Node& second = nodes_[first.skip];
    for (std::size_t axis = 0; axis < 3; ++axis) {
      nodes_[at].box.low[axis] = std::min(first.box.low[axis], second.box.low[axis]);
      nodes_[at].box.high[axis] = std::max(first.box.high[axis], second.box.high[axis]);
    }
    nodes_[at].end = second.end;
  }
  nodes_[at].skip = static_cast<std::uint32_t>(nodes_.size());
}

// The first loop is vectorised, and the second has no branch.
std::size_t SiteTree::scanLeaf(const Node& leaf, const Box& query, float squared_radius,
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
    found[count] = {squared[i], leaf.begin + static_cast<Site>(i)};
    count += squared[i] <= squared_radius ? 1 : 0;
  }
  return count;
}

// Keeps `found` sorted. Subtrees are entered nearer first, so few sites get in only to be pushed
// out.
void SiteTree::descend(std::size_t at, const Box& query, std::size_t count,
                       std::vector<Neighbour>& found) const {
  const Node& node = nodes_[at];
  const auto beats = [&](const Neighbour& n) { return found.size() < count || n < found.back(); };
  if (node.isLeaf()) {
    const float worst = found.size() < count ? std::numeric_limits<float>::infinity()
                                             : found.back().squared_distance;
    std::array<Neighbour, kLeafSize> near;
    const std::size_t size = scanLeaf(node, query, worst, near.data());
    if (count == 1 && size > 0) near[0] = *std::min_element(near.begin(), near.begin() + size);
    for (std::size_t i = 0; i < (count == 1 ? std::min<std::size_t>(size, 1) : size); ++i) {
      const Neighbour& candidate = near[i];
      if (!beats(candidate)) continue;
      if (found.size() < count) found.emplace_back();
      std::size_t place = found.size() - 1;
      for (; place > 0 && candidate < found[place - 1]; --place) found[place] = found[place - 1];
      found[place] = candidate;
    }
    return;
  }
  const auto bound = [&](std::size_t child) {
    return std::pair(Neighbour{nodes_[child].box.squaredDistance(query), nodes_[child].begin},
                     child);
  };
  auto near = bound(at + 1);
  auto far = bound(nodes_[at + 1].skip);
  if (far.first < near.first) std::swap(near, far);
  if (beats(near.first)) descend(near.second, query, count, found);
  if (beats(far.first)) descend(far.second, query, count, found);
}

void SiteTree::nearest(const Eigen::Vector3f& position, std::size_t count,
                       std::vector<Neighbour>& found) const {
  nearest(Box::at(position), count, found);
}

void SiteTree::nearest(const Box& box, std::size_t count, std::vector<Neighbour>& found) const {
  found.clear();
  if (size_ > 0 && count > 0) descend(0, box, count, found);
}

Neighbour SiteTree::closest(const Eigen::Vector3f& position, float squared_radius) const {
  thread_local std::vector<Neighbour> found;
  found.assign(1, {squared_radius, kNoSite});
  descend(0, Box::at(position), 1, found);
  return found.front();
}

void SiteTree::within(const Eigen::Vector3f& position, float squared_radius,
                      std::vector<Neighbour>& found) const {
  found.clear();
  const Box query = Box::at(position);
  visitLeaves(query, squared_radius, [&](const Node& leaf) {
    std::array<Neighbour, kLeafSize> near;
    const std::size_t size = scanLeaf(leaf, query, squared_radius, near.data());
    found.insert(found.end(), near.begin(), near.begin() + size);
    return true;
  });
}

}  // namespace pcl::lodd::detail
