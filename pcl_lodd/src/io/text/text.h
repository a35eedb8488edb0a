#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace pcl::lodd::detail {

/// Changes ASCII letters alone, in any locale.
std::string lowerCase(std::string_view text);

constexpr bool isSpace(char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; }

constexpr std::string_view trim(std::string_view text) {
  while (!text.empty() && isSpace(text.front())) text.remove_prefix(1);
  while (!text.empty() && isSpace(text.back())) text.remove_suffix(1);
  return text;
}

constexpr bool startsWith(std::string_view text, std::string_view prefix) {
  return text.substr(0, prefix.size()) == prefix;
}

/// Removes and returns the first word; empty when there is none.
std::string_view takeWord(std::string_view& text);

/// "a, b or c", where `last_joint` is "or".
std::string listOf(const std::vector<std::string>& items, const std::string& last_joint);

/// "1 hole", "2 holes".
std::string countOf(std::size_t count, const std::string& noun);

}  // namespace pcl::lodd::detail
