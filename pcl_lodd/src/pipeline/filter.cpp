#include "pipeline/filter.h"

#include <algorithm>

namespace pcl::lodd::detail {
namespace {

template <typename Enum>
bool admits(const std::vector<Enum>& chosen, Enum value) {
  return chosen.empty() || std::find(chosen.begin(), chosen.end(), value) != chosen.end();
}

}  // namespace

bool filtersHoles(const Options& options) {
  return options.min_diameter > 0 || options.max_diameter < Options().max_diameter ||
         !options.shapes.empty() || !options.causes.empty();
}

Diagnostics::NoHole filterHoles(TracedBoundary& boundary, const Options& options) {
  std::vector<Contour> kept;
  bool any_hole = false, any_sized = false, any_cause = false, any_chosen = false;
  for (Contour& contour : boundary.contours) {
    const Loop& loop = contour.loop;
    if (loop.kind == LoopKind::hole) {
      any_hole = true;
      if (loop.diameter < options.min_diameter) continue;
      const bool sized = loop.diameter <= options.max_diameter;
      any_sized |= sized;
      any_cause |= sized && loop.cause != Cause::unknown;
      if (!sized || !admits(options.shapes, loop.shape.type) ||
          !admits(options.causes, loop.cause)) {
        boundary.loose.insert(boundary.loose.end(), contour.vertices.begin(),
                              contour.vertices.end());
        continue;
      }
      any_chosen = true;
    }
    kept.push_back(std::move(contour));
  }
  boundary.contours = std::move(kept);
  using NoHole = Diagnostics::NoHole;
  if (any_chosen || !any_hole) return NoHole::no_reason;
  if (!any_sized) return NoHole::outside_diameters;
  return any_cause || admits(options.causes, Cause::unknown) ? NoHole::other_shape_or_cause
                                                             : NoHole::cause_unknown;
}

}  // namespace pcl::lodd::detail
