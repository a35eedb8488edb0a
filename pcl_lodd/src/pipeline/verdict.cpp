#include "pipeline/verdict.h"

#include "pipeline/note.h"

namespace pcl::lodd::detail {
namespace {

using NoHole = Diagnostics::NoHole;

// Smaller parts, such as a box's corner or a few strays, are not worth naming.
constexpr std::size_t kFewestInPart = 10 * kScreenK;

bool isCurve(const SkippedPart& part) { return 2 * part.on_curves > part.points; }

}  // namespace

void giveVerdict(const Traced& traced, NoHole filtered, const Options& options, Result& result) {
  const std::vector<Contour>& contours = traced.boundary.contours;
  const Sampling& sampling = traced.edges.sampling;
  result.view = traced.view;
  result.spacing = sampling.spacing;
  Diagnostics& said = result.diagnostics = {filtered, traced.viewpoint.has_sensor, {}, {}};
  if (options.method != Method::automatic) {
    if (filtered == NoHole::outside_diameters) said.no_hole = NoHole::no_reason;
    result.note = noteOf(result);
    return;
  }
  const std::vector<SkippedPart> parts = joinSkipped(traced.edges.skipped);
  if (sampling.spacing == 0 && contours.empty() && filtered == NoHole::no_reason) {
    said.no_hole = parts.empty() || parts[0].points <= kScreenK ? NoHole::too_few_points
                   : isCurve(parts[0])                          ? NoHole::curve
                                                                : NoHole::solid;
  } else {
    result.smallest_hole =
        std::max(smallestHole(sampling.gap, options.sensitivity), options.min_diameter);
    const auto is_hole = [](const Contour& contour) { return contour.loop.kind == LoopKind::hole; };
    if (filtered == NoHole::no_reason && std::none_of(contours.begin(), contours.end(), is_hole)) {
      said.no_hole = NoHole::none_found;
    }
    for (const SkippedPart& part : parts) {
      if (part.points < kFewestInPart) continue;
      said.unchecked_parts.push_back(
          {part.bounds.center(), part.bounds.diagonal().norm(), part.points, isCurve(part)});
    }
  }
  if (!parts.empty()) {
    result.unchecked =
        std::count(result.classes.begin(), result.classes.end(), PointClass::unchecked);
  }
  said.parting = traced.boundary.parting;
  result.note = noteOf(result);
}

}  // namespace pcl::lodd::detail
