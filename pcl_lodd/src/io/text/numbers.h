#pragma once

#include <optional>

#include "io/cloud/field.h"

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
/// The same with no exponent.
std::string fixedText(double value);

/// Computes stored * scale + offset. With a scale such as 0.001 it divides by 1000, which gives the
/// double nearest to the decimal where multiplying may not.
class DecimalScale {
 public:
  DecimalScale(double scale, double offset);
  double operator()(double stored) const {
    return steps_ > 0 ? (stored + offset_ * steps_) / steps_ : stored * scale_ + offset_;
  }

 private:
  double scale_;
  double offset_;
  double steps_;
};

}  // namespace pcl::lodd::detail
