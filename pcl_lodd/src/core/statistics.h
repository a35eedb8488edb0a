#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <vector>

namespace pcl::lodd::detail {

constexpr double kPi = 3.14159265358979323846;

template <typename T>
constexpr T square(T value) {
  return value * value;
}

/// The value with `share` of the others below it. Reorders `values`, which must not be empty.
template <typename List>
auto quantile(List& values, double share) {
  const auto rank = static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size()));
  const auto at = std::min(values.begin() + rank, values.end() - 1);
  std::nth_element(values.begin(), at, values.end());
  return *at;
}

/// 0, 1, .. count - 1.
template <typename T>
std::vector<T> sequence(std::size_t count) {
  std::vector<T> values(count);
  std::iota(values.begin(), values.end(), T{0});
  return values;
}

template <typename List, typename Drop>
void eraseIf(List& list, const Drop& drop) {
  list.erase(std::remove_if(list.begin(), list.end(), drop), list.end());
}

/// The step that takes about `wanted` of `count` items.
constexpr std::size_t strideFor(std::size_t count, std::size_t wanted) {
  return std::max<std::size_t>(1, count / wanted);
}

/// A quantile of value_of(i), over an even sample of about `wanted` of the i in [0, count).
template <typename ValueOf>
auto sampledQuantile(std::size_t count, std::size_t wanted, double share, const ValueOf& value_of) {
  std::vector<std::decay_t<decltype(value_of(count))>> values;
  for (std::size_t i = 0; i < count; i += strideFor(count, wanted)) values.push_back(value_of(i));
  return quantile(values, share);
}

}  // namespace pcl::lodd::detail
