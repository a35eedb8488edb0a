#include <pcl/lodd/fill.h>

#include <stdexcept>

#include "core/parallel.h"
#include "fill/hole_filler.h"

namespace pcl::lodd {
namespace detail {
namespace {

std::vector<const Loop*> chooseLoops(const Points& points, const std::vector<Loop>& loops,
                                     const FillOptions& options) {
  if (!(options.max_diameter >= 0)) {
    throw std::invalid_argument("the largest diameter must not be negative");
  }
  for (const int id : options.holes) {
    if (std::none_of(loops.begin(), loops.end(), [&](const Loop& loop) { return loop.id == id; })) {
      throw std::invalid_argument("there is no hole with id " + std::to_string(id));
    }
  }
  const auto foreign = [&](int row) {
    return static_cast<std::size_t>(row) >= points.size() || !points.valid(row);
  };
  std::vector<const Loop*> chosen;
  for (const Loop& loop : loops) {
    if (loop.indices.size() < 3 || std::any_of(loop.indices.begin(), loop.indices.end(), foreign) ||
        !loop.normal.isUnitary(1e-6)) {
      throw std::invalid_argument("loop " + std::to_string(loop.id) + " is not of these points");
    }
    const bool named = std::count(options.holes.begin(), options.holes.end(), loop.id) != 0;
    if (named || (options.holes.empty() && loop.kind == LoopKind::hole)) chosen.push_back(&loop);
  }
  return chosen;
}

template <typename Scalar>
Filling fillAny(const MatrixRef<Scalar>& rows, const std::vector<Loop>& loops,
                const FillOptions& options) {
  if (rows.cols() != 2 && rows.cols() != 3) {
    throw std::invalid_argument("filling needs two or three coordinates");
  }
  const Job job(options.threads);
  const Points points(rows);
  const std::vector<const Loop*> chosen = chooseLoops(points, loops, options);
  const SiteTree tree(points);
  std::vector<std::variant<HolePatch, SkippedHole>> outcomes(chosen.size());
  parallelEach(chosen.size(), 1, [&](std::size_t i) {
    const Loop& loop = *chosen[i];
    if (loop.kind == LoopKind::rim) {
      outcomes[i] = SkippedHole{loop.id, "it is a rim, and rims are never filled"};
    } else if (loop.diameter > options.max_diameter) {
      outcomes[i] = SkippedHole{loop.id, "it is wider than the largest diameter"};
    } else {
      outcomes[i] = fillHole(points, tree, loop, loops);
    }
  });
  Filling filling;
  for (auto& outcome : outcomes) {
    if (auto* patch = std::get_if<HolePatch>(&outcome)) {
      filling.patches.push_back(std::move(*patch));
    } else {
      filling.skipped.push_back(std::get<SkippedHole>(outcome));
    }
  }
  return filling;
}

}  // namespace
}  // namespace detail

Filling fill(const MatrixRef<double>& points, const std::vector<Loop>& loops,
             const FillOptions& options) {
  return detail::fillAny<double>(points, loops, options);
}

Filling fill(const MatrixRef<float>& points, const std::vector<Loop>& loops,
             const FillOptions& options) {
  return detail::fillAny<float>(points, loops, options);
}

}  // namespace pcl::lodd
