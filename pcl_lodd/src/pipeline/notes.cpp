#include "pipeline/notes.h"

#include <iomanip>
#include <sstream>

#include "boundary/judge.h"
#include "boundary/measure.h"
#include "core/statistics.h"

namespace pcl::lodd::detail {
namespace {

// Smaller parts, such as a box's corner or a few strays, are not worth naming.
constexpr std::size_t kFewestInPart = 10 * kScreenK;
constexpr std::size_t kMostPartsNamed = 3;

bool hasHole(const TracedBoundary& boundary) {
  return std::any_of(boundary.contours.begin(), boundary.contours.end(),
                     [](const Contour& contour) { return contour.loop.kind == LoopKind::hole; });
}

bool isCurve(const SkippedPart& part) { return 2 * part.on_curves > part.points; }

void nameParts(std::ostream& out, const std::vector<SkippedPart>& parts) {
  out << "Skipped as no surface: ";
  for (std::size_t i = 0; i < std::min(parts.size(), kMostPartsNamed); ++i) {
    const Eigen::Vector3d centre = parts[i].bounds.center();
    // Enough decimals to place the centre to a tenth of the part, in UTM too.
    const double size = parts[i].bounds.diagonal().norm();
    const int decimals =
        size > 0 ? std::clamp(1 - static_cast<int>(std::floor(std::log10(size))), 0, 15) : 3;
    out << (i > 0 ? "; " : "") << "about " << parts[i].points << " points that "
        << (isCurve(parts[i]) ? "form curves" : "fill a volume") << " around (" << std::fixed
        << std::setprecision(decimals) << centre.x() << ", " << centre.y() << ", " << centre.z()
        << ")";
  }
  if (parts.size() > kMostPartsNamed) out << "; and " << parts.size() - kMostPartsNamed << " more";
  out << ".";
}

}  // namespace

std::string finish(TracedBoundary& boundary, const Edges& edges, const Options& options,
                   const Eigen::Vector3d& viewpoint) {
  const bool had_holes = hasHole(boundary);
  arrange(boundary, options, viewpoint);
  std::vector<SkippedPart> parts = joinSkipped(edges.skipped);
  if (edges.sampling.spacing == 0 && boundary.contours.empty() && !had_holes) {
    if (parts.empty() || parts[0].points <= kScreenK)
      return "Too few distinct points to form a surface.";
    return isCurve(parts[0])
               ? "The points form a curve, not a surface, so they have no holes or rims."
               : "The points fill a solid, not a surface. For a solid's skin, use --method alodd.";
  }
  eraseIf(parts, [](const SkippedPart& part) { return part.points < kFewestInPart; });
  std::ostringstream out;
  out.imbue(std::locale::classic());
  if (!hasHole(boundary)) {
    if (had_holes) {
      out << "No hole lies within the diameter limits.";
    } else {
      const double width =
          std::max(smallestHole(edges.sampling.gap, options.sensitivity), options.min_diameter);
      // Two digits, or as many as keep a whole number from getting an exponent.
      const int digits = width < 99 ? 2 : std::min(static_cast<int>(std::log10(width + 1)) + 1, 9);
      out << "Found no hole wider than about " << std::setprecision(digits) << width
          << "; a smaller one cannot be told from the gaps in this sampling.";
    }
    if (!parts.empty()) out << " ";
  }
  if (!parts.empty()) nameParts(out, parts);
  return out.str();
}

}  // namespace pcl::lodd::detail
