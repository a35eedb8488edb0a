#include "picture/wording.h"

#include <pcl/lodd/option_text.h>

#include "io/result/shape_text.h"
#include "io/text/encoding.h"
#include "io/text/numbers.h"
#include "tasks/access.h"

namespace pcl::lodd::picture {

Unit unitOf(const detail::Crs& crs) {
  // A longer name would run across the picture.
  constexpr std::size_t kLongest = 40;
  std::string name = crs.unitName();
  if (name.empty() || name.size() > kLongest) return {};
  name = name == "metre" ? "m" : name == "foot" ? "ft" : name == "US survey foot" ? "ftUS" : name;
  const std::string base = name.find(' ') == std::string::npos ? name : "(" + name + ")";
  return {name, base + "\u00B2", base + "\u00B3"};
}

Unit unitOf(const io::Cloud& cloud) { return unitOf(detail::Access::read(cloud).crs); }

std::string sizeText(const Loop& loop) { return detail::sizeText(loop); }

std::string loopName(const Loop& loop) {
  return (loop.kind == LoopKind::hole ? "Hole " : "Rim ") + std::to_string(loop.id);
}

std::string describeLoop(const Loop& loop, const Unit& unit) {
  std::string text = loopName(loop) + ": " + detail::shapeText(loop, suffix(unit.length));
  if (loop.depth_step)
    return text + ". It runs from a near surface to a far one, so it has no size.";
  text += (loop.closed ? "; perimeter " : "; length ") + detail::perimeterText(loop) +
          suffix(unit.length);
  return loop.closed ? text + ", area " + detail::areaText(loop) + suffix(unit.area) : text;
}

std::string describeFilter(const Options& options, const Unit& unit) {
  std::string terms;
  const auto add = [&](const std::string& term) { terms += (terms.empty() ? "" : "; ") + term; };
  const auto add_choice = [&](std::string term, const auto& values) {
    for (std::size_t i = 0; i < values.size(); ++i)
      term += (i > 0 ? " or " : "") + nameOf(values[i]);
    if (!values.empty()) add(term);
  };
  if (options.min_diameter > 0) {
    add("diameter at least " + detail::numberText(options.min_diameter) + suffix(unit.length));
  }
  if (std::isfinite(options.max_diameter)) {
    add("diameter at most " + detail::numberText(options.max_diameter) + suffix(unit.length));
  }
  if (options.min_range > 0) {
    add("range at least " + detail::numberText(options.min_range) + suffix(unit.length));
  }
  if (std::isfinite(options.max_range)) {
    add("range at most " + detail::numberText(options.max_range) + suffix(unit.length));
  }
  if (options.box) add("inside a box");
  add_choice("shape ", options.shapes);
  add_choice("cause ", options.causes);
  return terms.empty() ? "" : "The detection left out all holes but these: " + terms + ".";
}

std::string displayText(const std::string& text) { return detail::asUtf8(text); }

}  // namespace pcl::lodd::picture
