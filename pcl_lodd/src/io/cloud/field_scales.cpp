#include "io/cloud/field_scales.h"

#include <cmath>

#include "io/text/numbers.h"
#include "io/text/text.h"

namespace pcl::lodd::detail {

std::string scaleComments(const FieldScales& scales, const std::string& marker) {
  std::string text;
  if (scales.week_time) text = marker + " lodd_gps_time week\n";
  if (scales.time_origin) {
    text = marker + " lodd_gps_time since " + fixedText(*scales.time_origin) + "\n";
  }
  for (const auto& [low, high] : scales.intensity_limits) {
    text += marker + " lodd_intensity_limits " + numberText(low) + " " + numberText(high) + "\n";
  }
  return text;
}

bool takeScaleComment(std::string_view text, FieldScales& scales) {
  const std::string_view key = takeWord(text), first = takeWord(text);
  const double low = parseNumber(first).value_or(NAN);
  const double last = parseNumber(takeWord(text)).value_or(NAN);
  if (key == "lodd_intensity_limits" && std::isfinite(low) && std::isfinite(last)) {
    scales.intensity_limits.push_back({low, last});
  } else if (key == "lodd_gps_time" && first == "week") {
    scales.week_time = true;
  } else if (key == "lodd_gps_time" && first == "since" && std::isfinite(last)) {
    scales.time_origin = last;
  } else {
    return false;
  }
  return true;
}

}  // namespace pcl::lodd::detail
