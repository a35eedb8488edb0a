#include "io/cloud/viewpoint.h"

#include "io/text/numbers.h"
#include "io/text/text.h"

namespace pcl::lodd::detail {

std::string viewpointText(const Cloud& cloud) {
  std::string text;
  for (const double value : cloud.viewpoint) text += " " + numberText(value);
  return text;
}

bool parseViewpoint(std::string_view text, Cloud& cloud) {
  auto viewpoint = cloud.viewpoint;
  for (double& value : viewpoint) {
    const std::optional<double> number = parseNumber(takeWord(text));
    if (!number) return false;
    value = *number;
  }
  if (!trim(text).empty()) return false;
  cloud.viewpoint = viewpoint;
  return true;
}

}  // namespace pcl::lodd::detail
