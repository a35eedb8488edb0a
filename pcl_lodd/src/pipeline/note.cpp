#include "pipeline/note.h"

#include <algorithm>
#include <iomanip>
#include <sstream>

namespace pcl::lodd::detail {
namespace {

constexpr std::size_t kMostPartsNamed = 3;

/// To two significant digits, with no exponent.
std::string roundedUp(double width) {
  const int digit = width > 0 ? static_cast<int>(std::floor(std::log10(width))) - 1 : 0;
  const double unit = std::pow(10.0, digit);
  std::ostringstream out;
  out.imbue(std::locale::classic());
  out << std::fixed << std::setprecision(std::max(-digit, 0))
      << std::ceil(width / unit - 1e-9) * unit;
  return out.str();
}

void writePlace(std::ostream& out, const Eigen::Vector3d& place, double size,
                std::optional<Decimals> decimals) {
  const int own =
      size > 0 ? std::clamp(1 - static_cast<int>(std::floor(std::log10(size))), 0, 15) : 3;
  const auto [horizontal, vertical] = decimals.value_or(Decimals{own, own});
  out << "(" << std::fixed << std::setprecision(horizontal) << place.x() << ", " << place.y()
      << ", " << std::setprecision(vertical) << place.z() << ")";
}

void sayWhyNoHole(std::ostream& out, const Result& result) {
  using NoHole = Diagnostics::NoHole;

  switch (result.diagnostics.no_hole) {
    case NoHole::no_reason:
      break;
    case NoHole::none_found:
      out << "Found no hole wider than about " << roundedUp(result.smallest_hole)
          << "; a smaller one cannot be told from the gaps in this sampling.";
      if (result.faces.empty())
        out << " A hole is a gap in the points. For a bore or a pit whose walls were scanned, use "
               "--faces.";
      break;
    case NoHole::outside_diameters:
      out << "No hole lies within the diameter limits.";
      break;
    case NoHole::other_shape_or_cause:
      out << "No hole has the chosen shape and cause.";
      break;
    case NoHole::cause_unknown:
      out << "No hole has a known cause, because that takes one scan and its viewpoint.";
      break;
    case NoHole::too_few_points:
      out << "Too few distinct points to form a surface.";
      break;
    case NoHole::curve:
      out << "The points form a curve, not a surface, so they have no holes or rims.";
      break;
    case NoHole::solid:
      out << "The points fill a solid, not a surface. For a solid's skin, use --method alodd.";
      break;
    case NoHole::no_faces:
      out << "Found no faces, because no part of the cloud is a smooth surface.";
  }
}

void nameParts(std::ostream& out, const std::vector<UncheckedPart>& parts,
               std::optional<Decimals> decimals) {
  out << "Skipped as no surface: ";
  for (std::size_t i = 0; i < std::min(parts.size(), kMostPartsNamed); ++i) {
    const UncheckedPart& part = parts[i];
    out << (i > 0 ? "; " : "") << "about " << part.points << " points that "
        << (part.curves ? "form curves" : "fill a volume") << " around ";
    writePlace(out, part.center, part.size, decimals);
  }
  if (parts.size() > kMostPartsNamed) out << "; and " << parts.size() - kMostPartsNamed << " more";
  out << ".";
}

}  // namespace

std::string noteOf(const Result& result, std::optional<Decimals> decimals) {
  std::ostringstream out;
  out.imbue(std::locale::classic());
  sayWhyNoHole(out, result);
  if (const auto& parting = result.diagnostics.parting) {
    out << (out.tellp() > 0 ? " " : "") << "A gap about " << roundedUp(parting->width)
        << " wide parts the surface at ";
    writePlace(out, parting->center, parting->width, decimals);
    out << ", so it has a rim on each side and is no hole.";
  }
  if (const auto& parts = result.diagnostics.unchecked_parts; !parts.empty()) {
    if (out.tellp() > 0) out << " ";
    nameParts(out, parts, decimals);
  }
  return out.str();
}

}  // namespace pcl::lodd::detail
