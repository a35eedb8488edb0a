#include <pcl/lodd/fill.h>

#include <set>
#include <stdexcept>

#include "core/parallel.h"
#include "fill/hole_filler.h"
#include "fill/layout/overlap.h"

namespace pcl::lodd {
namespace detail {
namespace {

std::vector<const Loop*> chooseLoops(const Points& points, const std::vector<Loop>& loops,
                                     const FillOptions& options) {
  if (!(options.max_diameter >= 0)) {
    throw std::invalid_argument("the largest diameter must not be negative");
  }
  if (!(options.max_error >= 0))
    throw std::invalid_argument("the largest error must not be negative");
  const std::set<int> named(options.holes.begin(), options.holes.end());
  std::set<int> unknown = named;
  for (const Loop& loop : loops) unknown.erase(loop.id);
  if (!unknown.empty()) {
    throw std::invalid_argument("there is no hole with id " + std::to_string(*unknown.begin()));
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
    if (named.empty() ? loop.kind == LoopKind::hole : named.count(loop.id) != 0)
      chosen.push_back(&loop);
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
  if (chosen.empty()) return {};
  const bool terrain = options.view == View::top;
  const Points seen = terrain ? points.fromAbove() : points;
  const PointTree tree(seen);
  const patching::Scene scene{seen, tree, terrain ? &points : nullptr};
  const patching::HoleFiller filler(scene, loops, options);
  std::vector<std::variant<patching::HoleFiller::Filled, SkippedHole>> outcomes(chosen.size());
  parallelEach(chosen.size(), 1, [&](std::size_t i) { outcomes[i] = filler.fill(*chosen[i]); });
  Filling filling;
  std::vector<double> spacings;
  for (auto& outcome : outcomes) {
    if (auto* filled = std::get_if<patching::HoleFiller::Filled>(&outcome)) {
      filling.patches.push_back(std::move(filled->patch));
      spacings.push_back(filled->spacing);
    } else {
      filling.skipped.push_back(std::get<SkippedHole>(outcome));
    }
  }
  patching::removeOverlaps(filling, spacings);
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
