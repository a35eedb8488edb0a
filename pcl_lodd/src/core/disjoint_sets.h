#pragma once

#include <cstdint>
#include <vector>

#include "core/statistics.h"

namespace pcl::lodd::detail {

/// Union-find whose representative is always a set's smallest member, whatever the order of joins.
class DisjointSets {
 public:
  explicit DisjointSets(std::size_t count) : parent_(sequence<std::uint32_t>(count)) {}

  std::uint32_t find(std::size_t item) {
    while (parent_[item] != item) item = parent_[item] = parent_[parent_[item]];
    return parent_[item];
  }

  void join(std::size_t a, std::size_t b) {
    const std::uint32_t first = find(a);
    const std::uint32_t second = find(b);
    parent_[std::max(first, second)] = std::min(first, second);
  }

 private:
  std::vector<std::uint32_t> parent_;
};

}  // namespace pcl::lodd::detail
