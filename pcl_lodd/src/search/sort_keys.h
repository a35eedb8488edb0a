#pragma once

#include <cstddef>
#include <cstdint>

namespace pcl::lodd::detail {

using Key = std::uint64_t;

/// Sorts on all threads. It is fastest where the top bits vary.
void sortKeys(Key* keys, std::size_t count);

}  // namespace pcl::lodd::detail
