#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace pcl::lodd::detail {

/// Queries that the kernel takes at once: with two vectors of candidates each, 12 accumulators.
constexpr std::size_t kKernelQueries = 6;
/// Candidates in a panel. A panel holds d + 1 runs of this many floats: each coordinate, and then
/// minus half the squared norm.
constexpr std::size_t kPanelWidth = 32;

struct ProductHit {
  std::uint32_t query;
  std::uint32_t candidate;
  float closeness;
};

/// A matrix product that keeps only its large entries: it reports each pair whose closeness,
/// q.c - |c|^2 / 2, is at least the query's floor. `queries` holds d runs of kKernelQueries floats.
/// `hits` needs room for every pair. Returns their number.
std::size_t closePairs(const float* queries, const float* floors, const float* panels,
                       std::size_t panel_count, std::size_t dimensions, ProductHit* hits);

}  // namespace pcl::lodd::detail
