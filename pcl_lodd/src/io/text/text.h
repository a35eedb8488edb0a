#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace pcl::lodd::detail {

/// Changes ASCII letters alone, in any locale.
std::string lowerCase(std::string_view text);
std::string_view trim(std::string_view text);
bool startsWith(std::string_view text, std::string_view prefix);

/// Removes and returns the first word; empty when there is none.
std::string_view takeWord(std::string_view& text);

/// "a, b or c", where `last_joint` is "or".
std::string listOf(const std::vector<std::string>& items, const std::string& last_joint);

/// "1 hole", "2 holes".
std::string countOf(std::size_t count, const std::string& noun);

}  // namespace pcl::lodd::detail
