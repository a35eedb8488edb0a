#include "io/text/numbers.h"

#include <array>
#include <charconv>
#include <cmath>
#include <limits>

#include "io/text/text.h"

namespace pcl::lodd::detail {
namespace {

// Any double fits, even with no exponent.
constexpr std::size_t kLongestNumber = 400;

/// Booleans are read as bytes, and some writers spell them out.
std::optional<double> parseTruth(std::string_view text) {
  const std::string word = lowerCase(text);
  if (word != "true" && word != "false") return std::nullopt;
  return word == "true" ? 1 : 0;
}

template <typename T>
bool parseWhole(std::string_view text, T& value) {
  const auto parsed = std::from_chars(text.data(), text.data() + text.size(), value);
  return parsed.ec == std::errc() && parsed.ptr == text.data() + text.size();
}

/// Other spellings: a plus sign, a typeset minus, a decimal comma, and old Microsoft NaNs.
std::optional<double> parseUnusual(std::string_view text) {
  if (text.size() > kLongestNumber) return std::nullopt;
  std::string plain(text);
  if (startsWith(plain, "\u2212")) plain.replace(0, 3, "-");
  if (startsWith(plain, "+") && !startsWith(plain, "+-")) plain.erase(0, 1);
  if (plain.find("1.#") <= 1) return std::numeric_limits<double>::quiet_NaN();
  const std::size_t comma = plain.find(',');
  if (comma != std::string::npos && comma + 1 < plain.size()) plain[comma] = '.';
  double value = 0;
  if (parseWhole(plain, value)) return value;
  return std::nullopt;
}

}  // namespace

std::optional<double> parseNumber(std::string_view text) {
  double value = 0;
  return parseWhole(text, value) ? value : parseUnusual(text);
}

std::optional<std::size_t> parseCount(std::string_view text) {
  std::size_t count = 0;
  return parseWhole(text, count) ? std::optional(count) : std::nullopt;
}

bool parseValue(std::string_view text, Type type, char* value) {
  return withType(type, [&](auto parsed) {
    using T = decltype(parsed);
    if (!parseWhole(text, parsed)) {
      std::optional<double> number = parseNumber(text);
      if (!number && type == Type::u8) number = parseTruth(text);
      if (!number) return false;
      if constexpr (std::is_integral_v<T>) {
        const bool fits = *number >= static_cast<double>(std::numeric_limits<T>::min()) &&
                          *number < static_cast<double>(std::numeric_limits<T>::max()) + 1;
        if (!fits || *number != std::floor(*number)) return false;
      }
      parsed = static_cast<T>(*number);
    }
    store(value, parsed);
    return true;
  });
}

void appendValue(std::string& text, Type type, const char* value) {
  withType(type, [&](auto zero) {
    std::array<char, 32> digits;
    const auto number = load<decltype(zero)>(value);
    if (std::isnan(number)) {
      text += "nan";
      return;
    }
    const char* end = std::to_chars(digits.data(), digits.data() + digits.size(), number).ptr;
    text.append(digits.data(), end - digits.data());
  });
}

std::string numberText(double value) {
  std::string text;
  appendValue(text, Type::f64, reinterpret_cast<const char*>(&value));
  return text;
}

std::string fixedText(double value) {
  std::array<char, kLongestNumber> digits;
  return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), value,
                                       std::chars_format::fixed)
                             .ptr};
}

DecimalScale::DecimalScale(double scale, double offset)
    : scale_(scale), offset_(offset), steps_(std::round(1 / scale)) {
  if (!(std::isfinite(steps_) && steps_ >= 1 && 1 / steps_ == scale)) steps_ = 0;
}

}  // namespace pcl::lodd::detail
