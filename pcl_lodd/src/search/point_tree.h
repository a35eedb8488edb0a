#pragma once

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

#include <array>
#include <cstdint>
#include <limits>
#include <vector>

#include "core/bits.h"
#include "core/buffer.h"
#include "core/points.h"

namespace pcl::lodd::detail {

/// The index of a unique point. Points are numbered along a Morton curve, so whatever is computed
/// in id order does not depend on the order of the rows.
using PointId = std::uint32_t;
constexpr PointId kNoPointId = UINT32_MAX;

struct Box {
  std::array<float, 3> low;
  std::array<float, 3> high;

  static Box at(const Eigen::Vector3f& p) { return {{p.x(), p.y(), p.z()}, {p.x(), p.y(), p.z()}}; }

  /// The vertical line through a point.
  static Box verticalLine(const Eigen::Vector3f& p) {
    constexpr float kFar = std::numeric_limits<float>::max() / 4;
    return {{p.x(), p.y(), -kFar}, {p.x(), p.y(), kFar}};
  }

  /// Rounds as a distance between points does, so it is a lower bound on those in floats too.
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
  PointId id;

  bool operator<(const Neighbour& other) const {
    return squared_distance < other.squared_distance ||
           (squared_distance == other.squared_distance && id < other.id);
  }
};

/// A bounding volume hierarchy over a cloud's unique points, in local coordinates.
class PointTree {
 public:
  /// Chosen so that a leaf and its neighbours fit the L1 cache many times over.
  static constexpr std::size_t kLeafSize = 32;

  struct Leaf {
    Box box;
    PointId begin;
    PointId end;
  };

  explicit PointTree(const Points& points);

  std::size_t size() const { return size_; }
  /// One coordinate of every point, followed by kPadding more values.
  const float* coordinates(std::size_t axis) const { return coordinates_[axis].data(); }
  Eigen::Vector3f position(PointId id) const {
    return {coordinates_[0][id], coordinates_[1][id], coordinates_[2][id]};
  }

  bool hasCopies() const { return !starts_.empty(); }
  /// How many rows have this position.
  std::uint32_t copies(PointId id) const { return hasCopies() ? starts_[id + 1] - starts_[id] : 1; }
  /// Those rows, in rising order.
  std::uint32_t row(PointId id, std::uint32_t copy = 0) const {
    return rows_[(hasCopies() ? starts_[id] : id) + copy];
  }
  template <typename Visit>
  void forEachRow(PointId id, const Visit& visit) const {
    for (std::uint32_t copy = 0, count = copies(id); copy < count; ++copy) visit(row(id, copy));
  }

  std::size_t leafCount() const { return leaves_.size(); }
  const Leaf& leaf(std::size_t index) const { return leaves_[index]; }

  /// Visits the leaves within a distance of the box, in id order, while `visit` returns true.
  template <typename Visit>
  bool visitLeaves(const Box& box, float squared_radius, const Visit& visit) const {
    return branches_.empty() || visitBelow(branches_[0], box, squared_radius, visit);
  }

  /// The `count` points nearest to a position, nearest first. Ties go to the lower id.
  void nearest(const Eigen::Vector3f& position, std::size_t count,
               std::vector<Neighbour>& found) const;
  /// The same for a box.
  void nearest(const Box& box, std::size_t count, std::vector<Neighbour>& found) const;
  /// The nearest point within a distance, or kNoPointId. The tree must not be empty.
  Neighbour closest(const Eigen::Vector3f& position,
                    float squared_radius = std::numeric_limits<float>::infinity()) const;
  /// The points within a distance of a position, in id order.
  void within(const Eigen::Vector3f& position, float squared_radius,
              std::vector<Neighbour>& found) const;

 private:
  static constexpr unsigned kWidth = 8;
  using PerChild = std::array<float, kWidth>;

  /// An inner node, whose children are in id order. Their boxes are tested together, which costs
  /// less than the mispredicted branches of a binary tree.
  struct Branch {
    /// Set in the number of a child that is a leaf.
    static constexpr std::uint32_t kLeaf = 1U << 31U;

    /// As Box::squaredDistance, for each child.
    PerChild squaredDistances(const Box& box) const {
      using Values = Eigen::Array<float, kWidth, 1>;
      const auto gaps = [&](std::size_t axis) -> Values {
        const Values::ConstMapType lows(low[axis].data()), highs(high[axis].data());
        return (lows - box.high[axis]).max(box.low[axis] - highs).max(0.0F).square();
      };
      PerChild sums;
      Values::MapType(sums.data()) = gaps(0) + gaps(1) + gaps(2);
      return sums;
    }

    std::array<PerChild, 3> low{}, high{};
    std::array<std::uint32_t, kWidth> children{};
    /// The first point of each child.
    std::array<PointId, kWidth> firsts{};
    /// A bit mask of the children that exist.
    unsigned present = 0;
  };

  /// A bit for each value that is within the limit.
  static unsigned atMost(const PerChild& values, float limit) {
    unsigned bits = 0;
#ifdef __SSE2__
    for (unsigned i = 0; i < kWidth; i += 4) {
      bits |= _mm_movemask_ps(_mm_cmple_ps(_mm_loadu_ps(&values[i]), _mm_set1_ps(limit))) << i;
    }
#else
    for (unsigned i = 0; i < kWidth; ++i) bits |= static_cast<unsigned>(values[i] <= limit) << i;
#endif
    return bits;
  }

  template <typename Visit>
  bool visitBelow(const Branch& branch, const Box& box, float squared_radius,
                  const Visit& visit) const {
    unsigned near = branch.present & atMost(branch.squaredDistances(box), squared_radius);
    for (; near != 0; near &= near - 1) {
      const std::uint32_t child = branch.children[trailingZeros(near)];
      if (child >= Branch::kLeaf ? !visit(leaves_[child - Branch::kLeaf])
                                 : !visitBelow(branches_[child], box, squared_radius, visit)) {
        return false;
      }
    }
    return true;
  }

  void mergeCopies(Buffer<std::int16_t>& depths);
  void buildNodes(const Buffer<std::int16_t>& depths);
  Box addBranch(const std::vector<std::int16_t>& split_depths, std::size_t begin, std::size_t end);
  std::size_t scanLeaf(const Leaf& leaf, const Box& query, float squared_radius,
                       Neighbour* found) const;
  void searchLeaf(const Leaf& leaf, const Box& query, std::size_t count,
                  std::vector<Neighbour>& found) const;
  void descend(const Branch& branch, const Box& query, std::size_t count,
               std::vector<Neighbour>& found) const;

  std::size_t size_ = 0;
  std::array<Buffer<float>, 3> coordinates_;
  Buffer<std::uint32_t> rows_;
  Buffer<std::uint32_t> starts_;
  Buffer<Leaf> leaves_;
  /// The root comes first.
  std::vector<Branch> branches_;
};

}  // namespace pcl::lodd::detail
