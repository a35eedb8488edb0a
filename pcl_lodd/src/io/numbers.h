#pragma once

#include <optional>

#include "io/field.h"

namespace pcl::lodd::detail {

/// A number with a decimal point or a decimal comma, in any locale.
std::optional<double> parseNumber(std::string_view text);
/// A whole number from 0 up, in digits alone.
std::optional<std::size_t> parseCount(std::string_view text);
/// Stores the text as a value of the type. False if it is no such value.
bool parseValue(std::string_view text, Type type, char* value);
/// Appends the shortest text that reads back as the same value.
void appendValue(std::string& text, Type type, const char* value);
std::string numberText(double value);

}  // namespace pcl::lodd::detail
