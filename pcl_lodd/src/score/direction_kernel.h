#pragma once

#include <array>
#include <cstddef>

#include "core/buffer.h"
#include "score/dispersion.h"

namespace pcl::lodd::detail {

/// A run of consecutive points in flat coordinate arrays, and where their neighbours are.
struct ScoreBatch {
  /// Readable for kPadding values past the run.
  std::array<const float*, 3> coordinates;
  std::size_t first;
  std::size_t count;
  std::size_t k;
  /// Neighbour j of every point lies steps[j] places from it.
  const std::ptrdiff_t* steps;
};

/// Writes the LoDD of each point, one point to a vector lane, so that every instruction set adds in
/// the same order. Neighbours that are NaN or at distance zero are left out.
void scoreBatch(const ScoreBatch& batch, const LoddFormula& formula, float* scores);

}  // namespace pcl::lodd::detail
