#pragma once

#include <algorithm>
#include <vector>

#include "search/point_tree.h"

namespace pcl::lodd::detail {

/// The leaves of a tree that each ball of a band overlaps. The balls overlap each other too, and
/// this lets each point be tested once.
class Touches {
 public:
  void addLeaves(const PointTree& tree, const Box& box, float radius, std::size_t station) {
    tree.visitLeaves(box, radius * radius, [&](const PointTree::Leaf& leaf) {
      touches_.push_back({leaf.begin, leaf.end, static_cast<std::uint32_t>(station)});
      return true;
    });
  }

  /// Calls visit(point, any) for the points of each leaf, in rising order. `any(holds)` tells
  /// whether holds(station) is true for one of the leaf's stations.
  template <typename Visit>
  void forEach(const Visit& visit) {
    std::sort(touches_.begin(), touches_.end(),
              [](const Touch& a, const Touch& b) { return a.begin < b.begin; });
    for (auto first = touches_.begin(), last = first; first != touches_.end(); first = last) {
      while (last != touches_.end() && last->begin == first->begin) ++last;
      const auto any = [&](const auto& holds) {
        return std::any_of(first, last, [&](const Touch& touch) { return holds(touch.station); });
      };
      for (PointId id = first->begin; id < first->end; ++id) visit(id, any);
    }
  }

 private:
  struct Touch {
    PointId begin, end;
    std::uint32_t station;
  };
  std::vector<Touch> touches_;
};

}  // namespace pcl::lodd::detail
