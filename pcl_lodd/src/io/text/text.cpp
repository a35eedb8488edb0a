#include "io/text/text.h"

#include <algorithm>

namespace pcl::lodd::detail {

std::string lowerCase(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

std::string_view takeWord(std::string_view& text) {
  while (!text.empty() && isSpace(text.front())) text.remove_prefix(1);
  const std::string_view word =
      text.substr(0, std::find_if(text.begin(), text.end(), isSpace) - text.begin());
  text.remove_prefix(word.size());
  return word;
}

std::string listOf(const std::vector<std::string>& items, const std::string& last_joint) {
  std::string list;
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (i > 0) list += i + 1 < items.size() ? ", " : " " + last_joint + " ";
    list += items[i];
  }
  return list;
}

std::string countOf(std::size_t count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

}  // namespace pcl::lodd::detail
