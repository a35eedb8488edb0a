#pragma once

#include <pcl/lodd/fill.h>

#include <optional>
#include <variant>

#include "fill/hole.h"

namespace pcl::lodd::detail::patching {

/// Fills the holes of one cloud, on any number of threads at once.
class HoleFiller {
 public:
  struct Filled {
    HolePatch patch;
    /// Of its points, in the input's units.
    double spacing;
  };

  /// The arguments must outlive it. The rims among `loops` may be islands.
  HoleFiller(const Scene& scene, const std::vector<Loop>& loops, const FillOptions& options);

  /// The new points across one loop, or why it stays open.
  std::variant<Filled, SkippedHole> fill(const Loop& loop) const;

 private:
  /// An infill, with the hole that it was made for and the largest error that it may have.
  struct Attempt {
    Hole hole;
    Infill patch;
    double limit;

    bool trusted() const { return patch.error <= limit; }
  };

  Attempt fillWhole(const Loop& loop, const Hole& hole) const;
  std::optional<Attempt> fillBackground(const Loop& loop, const Hole& hole) const;
  double limitFor(const Hole& hole) const;
  std::vector<const Loop*> islandsIn(const Infill& patch, const Hole& hole) const;

  const Scene& scene_;
  const FillOptions& options_;
  std::vector<const Loop*> rims_;
  /// Of each rim's first point.
  std::optional<PointTree> rim_tree_;
};

}  // namespace pcl::lodd::detail::patching
