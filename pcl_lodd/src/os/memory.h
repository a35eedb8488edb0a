#pragma once

#include <cstddef>
#include <vector>

namespace pcl::lodd::detail {

constexpr std::size_t kHugePage = 2U << 20U;

/// Asks for huge pages under fresh memory that grows with the cloud. In a large cloud, faulting
/// such memory in and finding its pages again is a good share of the time.
void adviseHugeBytes(void* memory, std::size_t bytes);

template <typename T>
void adviseHuge(T* values, std::size_t count) {
  adviseHugeBytes(values, count * sizeof(T));
}

/// Null if there is no such memory. Only freeAligned() gives it back.
void* allocateAligned(std::size_t bytes, std::size_t alignment);
void freeAligned(void* memory);

template <typename Vector>
void reserveHuge(Vector& values, std::size_t count) {
  values.reserve(count);
  adviseHuge(values.data(), count);
}

/// One value for each point.
template <typename T>
std::vector<T> pointVector(std::size_t count, const T& value) {
  std::vector<T> values;
  reserveHuge(values, count);
  values.assign(count, value);
  return values;
}

}  // namespace pcl::lodd::detail
