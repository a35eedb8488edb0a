#pragma once

#include <cstdint>

#include "core/buffer.h"
#include "core/points.h"

namespace pcl::lodd::detail {

/// The valid rows of a cloud along a Morton curve. The order of the positions does not depend on
/// the order of the rows, and equal positions are adjacent, lowest row first.
struct SpatialOrder {
  /// The depth of a row at the same position as the one before it.
  static constexpr std::int16_t kSamePosition = INT16_MAX;

  Buffer<std::uint32_t> rows;
  /// The length of the Morton prefix that each row shares with the one before it.
  Buffer<std::int16_t> depths;
};

SpatialOrder spatialOrder(const Points& points);

}  // namespace pcl::lodd::detail
