#pragma once

#include <optional>
#include <string>
#include <vector>

namespace pcl::lodd::app {

/// "a, b or c".
std::string listOf(const std::vector<std::string>& items);

/// "1 hole", "2 holes".
std::string countOf(std::size_t count, const std::string& noun);

/// A number with a decimal point or a decimal comma, in any locale.
std::optional<double> parseNumber(std::string text);

}  // namespace pcl::lodd::app
