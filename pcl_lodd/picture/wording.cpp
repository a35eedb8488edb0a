#include "picture/wording.h"

#include "io/result/shape_text.h"
#include "io/text/encoding.h"
#include "tasks/access.h"

namespace pcl::lodd::picture {

std::string unitLabel(const detail::Crs& crs) {
  // A longer name would run across the picture.
  constexpr std::size_t kLongest = 40;
  const std::string name = crs.unitName();
  if (name.empty() || name.size() > kLongest) return "(scan's unit)";
  return name == "metre" ? "m" : name == "foot" ? "ft" : name;
}

std::string unitLabel(const io::Cloud& cloud) { return unitLabel(detail::Access::read(cloud).crs); }

std::string sizeText(const Loop& loop) {
  return loop.closed ? detail::sizeText(loop) : detail::measureText(loop.diameter, loop);
}

std::string shapeText(const Loop& loop) { return detail::shapeText(loop); }

std::string displayText(const std::string& text) { return detail::asUtf8(text); }

}  // namespace pcl::lodd::picture
