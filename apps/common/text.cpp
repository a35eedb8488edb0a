#include "common/text.h"

#include <algorithm>
#include <charconv>

namespace pcl::lodd::app {

std::string listOf(const std::vector<std::string>& items) {
  std::string list = items.at(0);
  for (std::size_t i = 1; i < items.size(); ++i)
    list += (i + 1 < items.size() ? ", " : " or ") + items[i];
  return list;
}

std::string countOf(std::size_t count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

std::optional<double> parseNumber(std::string text) {
  std::replace(text.begin(), text.end(), ',', '.');
  const char* end = text.data() + text.size();
  double value = 0;
  const auto parsed = std::from_chars(text.data() + (text[0] == '+' ? 1 : 0), end, value);
  if (parsed.ec != std::errc() || parsed.ptr != end) return std::nullopt;
  return value;
}

}  // namespace pcl::lodd::app
