#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <vector>

#include "core/buffer.h"
#include "core/points.h"

namespace pcl::lodd::detail {

/// A distinct position in a cloud. Sites are numbered along a space-filling curve, so whatever is
/// computed in site order does not depend on the order of the rows.
using Site = std::uint32_t;
constexpr Site kNoSite = UINT32_MAX;

struct Box {
  std::array<float, 3> low;
  std::array<float, 3> high;

  static Box at(const Eigen::Vector3f& p) { return {{p.x(), p.y(), p.z()}, {p.x(), p.y(), p.z()}}; }

  /// Rounds as the distance between two points does, so it never exceeds one.
  float squaredDistance(const Box& other) const {
    float sum = 0;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const float apart = std::max(low[axis] - other.high[axis], other.low[axis] - high[axis]);
      const float gap = 0.5F * (apart + std::abs(apart));  // max(apart, 0), with no branch
      sum += gap * gap;
    }
    return sum;
  }
};

struct Neighbour {
  float squared_distance;
  Site site;

  bool operator<(const Neighbour& other) const {
    return squared_distance < other.squared_distance ||
           (squared_distance == other.squared_distance && site < other.site);
  }
};

/// A bounding-box tree over the sites of a cloud, in local coordinates.
class SiteTree {
 public:
  /// A leaf of this size and its surroundings fit the first-level cache many times over.
  static constexpr std::size_t kLeafSize = 32;

  /// Nodes are stored depth first. A node's first child follows it.
  struct Node {
    Box box;
    Site begin;
    Site end;
    /// The next node that is not below this one.
    std::uint32_t skip;

    bool isLeaf() const { return end - begin <= kLeafSize; }
  };

  explicit SiteTree(const Points& points);

  std::size_t size() const { return size_; }
  /// One coordinate of every site, followed by kPadding more values.
  const float* coordinates(std::size_t axis) const { return coordinates_[axis].data(); }
  Eigen::Vector3f position(Site site) const {
    return {coordinates_[0][site], coordinates_[1][site], coordinates_[2][site]};
  }

  bool hasCopies() const { return !starts_.empty(); }
  /// How many rows stand at the site.
  std::uint32_t copies(Site site) const {
    return hasCopies() ? starts_[site + 1] - starts_[site] : 1;
  }
  /// Those rows, in rising order.
  std::uint32_t row(Site site, std::uint32_t copy = 0) const {
    return rows_[(hasCopies() ? starts_[site] : site) + copy];
  }
  template <typename Visit>
  void forEachRow(Site site, const Visit& visit) const {
    for (std::uint32_t copy = 0, count = copies(site); copy < count; ++copy) visit(row(site, copy));
  }

  std::size_t leafCount() const { return leaves_.size(); }
  const Node& leaf(std::size_t index) const { return nodes_[leaves_[index]]; }

  /// Visits the leaves within a distance of the box, in site order, while `visit` returns true.
  template <typename Visit>
  bool visitLeaves(const Box& box, float squared_radius, const Visit& visit) const {
    for (std::size_t at = 0; at < nodes_.size();) {
      const Node& node = nodes_[at];
      if (node.box.squaredDistance(box) > squared_radius) {
        at = node.skip;
        continue;
      }
      if (node.isLeaf() && !visit(node)) return false;
      ++at;
    }
    return true;
  }

  /// The `count` sites nearest to a position, nearest first. Ties go to the lower site.
  void nearest(const Eigen::Vector3f& position, std::size_t count,
               std::vector<Neighbour>& found) const;
  /// The same for a box, which is a vertical line if it has no width and an endless height.
  void nearest(const Box& box, std::size_t count, std::vector<Neighbour>& found) const;
  /// The nearest site within a distance, or kNoSite. The tree must not be empty.
  Neighbour closest(const Eigen::Vector3f& position,
                    float squared_radius = std::numeric_limits<float>::infinity()) const;
  /// The sites within a distance of a position, in site order.
  void within(const Eigen::Vector3f& position, float squared_radius,
              std::vector<Neighbour>& found) const;

 private:
  void mergeCopies(Buffer<std::int16_t>& depths);
  void buildNodes(const Buffer<std::int16_t>& depths);
  void addSubtree(const std::vector<Node>& leaves, const std::vector<std::int16_t>& depths,
                  std::size_t begin, std::size_t end);
  std::size_t scanLeaf(const Node& leaf, const Box& query, float squared_radius,
                       Neighbour* found) const;
  void descend(std::size_t at, const Box& query, std::size_t count,
               std::vector<Neighbour>& found) const;

  std::size_t size_ = 0;
  std::array<Buffer<float>, 3> coordinates_;
  Buffer<std::uint32_t> rows_;
  Buffer<std::uint32_t> starts_;
  std::vector<Node> nodes_;
  std::vector<std::uint32_t> leaves_;
};

}  // namespace pcl::lodd::detail
