#pragma once

#include <array>
#include <cstddef>

namespace pcl::lodd::detail {

/// A sorting network: a fixed list of compare-exchange steps. It has no branches, so each SIMD lane
/// can sort values of its own.
struct Network {
  struct Step {
    std::size_t low = 0, high = 0;
  };

  constexpr void add(std::size_t low, std::size_t high) { steps[size++] = {low, high}; }

  /// Batcher's network for 32 values has 191 steps.
  std::array<Step, 191> steps{};
  std::size_t size = 0;
};

/// Batcher's merge of the places `first`, `first + stride` and so on within `span`, whose two
/// halves are sorted. Places from `count` on hold infinity, and need no step.
constexpr void addMerge(Network& network, std::size_t first, std::size_t span, std::size_t stride,
                        std::size_t count) {
  if (2 * stride >= span) {
    if (first + stride < count) network.add(first, first + stride);
    return;
  }
  addMerge(network, first, span, 2 * stride, count);
  addMerge(network, first + stride, span, 2 * stride, count);
  for (std::size_t at = first + stride; at + stride < first + span; at += 2 * stride) {
    if (at + stride < count) network.add(at, at + stride);
  }
}

/// Batcher's odd-even merge sort. It goes depth first, so that few values are in use at one time.
constexpr void addSort(Network& network, std::size_t first, std::size_t span, std::size_t count) {
  if (span < 2 || first >= count) return;
  addSort(network, first, span / 2, count);
  addSort(network, first + span / 2, span / 2, count);
  if (first + span / 2 < count) addMerge(network, first, span, 1, count);
}

/// The bitonic merge of `span` places that end at `end`. Places before 0 hold minus infinity.
constexpr void addBitonic(Network& network, std::size_t end, std::size_t span) {
  const std::size_t half = span / 2;
  if (half == 0) return;
  for (std::size_t back = 1; back <= half && back + half <= end; ++back) {
    network.add(end - half - back, end - back);
  }
  if (end > half) addBitonic(network, end - half, half);
  addBitonic(network, end, half);
}

/// Sorts up to 32 values.
constexpr Network sortingNetwork(std::size_t count) {
  Network network;
  addSort(network, 0, 32, count);
  return network;
}

/// Sorts a bitonic sequence of up to 32 values.
constexpr Network bitonicNetwork(std::size_t count) {
  Network network;
  addBitonic(network, count, 32);
  return network;
}

}  // namespace pcl::lodd::detail
