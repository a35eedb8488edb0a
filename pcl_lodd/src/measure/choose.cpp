#include "measure/choose.h"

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

void keepChosen(TracedBoundary& boundary, const Options& options, std::string& note) {
  std::vector<Contour> kept;
  bool any_kept = false, any_left_out = false, any_cause = false;
  for (Contour& contour : boundary.contours) {
    Loop& loop = contour.loop;
    const bool hole = loop.kind == LoopKind::hole;
    any_cause |= loop.cause != Cause::unknown;
    if (hole && !(admits(options.shapes, loop.shape.type) && admits(options.causes, loop.cause))) {
      boundary.loose.insert(boundary.loose.end(), contour.vertices.begin(), contour.vertices.end());
      any_left_out = true;
      continue;
    }
    any_kept |= hole;
    loop.id = static_cast<int>(kept.size());
    kept.push_back(std::move(contour));
  }
  boundary.contours = std::move(kept);
  if (any_kept || !any_left_out) return;
  const bool lacks_viewpoint = !any_cause && !admits(options.causes, Cause::unknown);
  note =
      (lacks_viewpoint ? "No hole has a known cause, because that takes one scan and its viewpoint."
                       : "No hole has the chosen shape and cause.") +
      (note.empty() ? "" : " " + note);
}

}  // namespace pcl::lodd::detail
