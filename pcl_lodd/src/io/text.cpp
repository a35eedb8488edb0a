#include "io/text.h"

#include <iconv.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>

namespace pcl::lodd::detail {
namespace {

bool isSpace(char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; }

/// Converts to UTF-8 as far as the text is valid, and returns how many bytes that was.
std::size_t convert(std::string_view text, const char* encoding, std::string& converted) {
  converted.assign(3 * text.size(), '\0');
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw FormatError(std::string("this system cannot convert from ") + encoding);
  }
  char* in = const_cast<char*>(text.data());
  char* out = converted.data();
  std::size_t in_left = text.size();
  std::size_t out_left = converted.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  converted.resize(converted.size() - out_left);
  return text.size() - in_left;
}

const char* wideEncoding(std::string_view content) {
  if (content.size() < 4) return nullptr;
  const auto zero = [&](std::size_t i) { return content[i] == '\0'; };
  if (startsWith(content, "\xFF\xFE")) return zero(2) && zero(3) ? "UTF-32LE" : "UTF-16LE";
  if (startsWith(content, "\xFE\xFF")) return "UTF-16BE";
  if (!zero(0) && zero(1) && !zero(2) && zero(3)) return "UTF-16LE";
  if (zero(0) && !zero(1) && zero(2) && !zero(3)) return "UTF-16BE";
  return nullptr;
}

template <typename T>
bool parseWhole(std::string_view text, T& value) {
  const auto parsed = std::from_chars(text.data(), text.data() + text.size(), value);
  return parsed.ec == std::errc() && parsed.ptr == text.data() + text.size();
}

/// Other spellings: a plus sign, a typeset minus, a decimal comma, and old Microsoft NaNs.
std::optional<double> parseUnusual(std::string_view text) {
  constexpr std::size_t kLongestNumber = 400;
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

std::string_view decodeText(std::string_view content, std::string& storage) {
  if (const char* encoding = wideEncoding(content)) {
    const std::size_t valid = convert(content, encoding, storage);
    if (valid < content.size()) {
      throw FormatError("offset " + std::to_string(valid) + ": broken " + encoding + " text");
    }
    content = storage;
  }
  while (startsWith(content, "\xEF\xBB\xBF")) content.remove_prefix(3);
  return content;
}

std::string asUtf8(std::string_view text) {
  std::string converted(text);
  if (std::all_of(text.begin(), text.end(), [](char c) { return (c & 0x80) == 0; }))
    return converted;
  for (const char* encoding : {"UTF-8", "WINDOWS-1252", "ISO-8859-1"}) {
    if (convert(text, encoding, converted) == text.size()) break;
  }
  return converted;
}

std::string quote(std::string_view text) {
  constexpr std::size_t kLongest = 40;
  std::string shown = asUtf8(text.substr(0, kLongest));
  std::replace_if(
      shown.begin(), shown.end(), [](unsigned char c) { return c < ' ' || c == 0x7F; }, '?');
  return "'" + shown + (text.size() > kLongest ? "...'" : "'");
}

bool startsWith(std::string_view text, std::string_view prefix) {
  return text.substr(0, prefix.size()) == prefix;
}

std::string_view trim(std::string_view text) {
  while (!text.empty() && isSpace(text.front())) text.remove_prefix(1);
  while (!text.empty() && isSpace(text.back())) text.remove_suffix(1);
  return text;
}

std::string_view takeWord(std::string_view& text) {
  while (!text.empty() && isSpace(text.front())) text.remove_prefix(1);
  const std::string_view word =
      text.substr(0, std::find_if(text.begin(), text.end(), isSpace) - text.begin());
  text.remove_prefix(word.size());
  return word;
}

std::vector<std::string_view> words(std::string_view text) {
  std::vector<std::string_view> all;
  for (auto word = takeWord(text); !word.empty(); word = takeWord(text)) {
    if (all.size() > kMostFields) break;
    all.push_back(word);
  }
  return all;
}

std::optional<double> parseNumber(std::string_view text) {
  double value = 0;
  return parseWhole(text, value) ? value : parseUnusual(text);
}

bool parseValue(std::string_view text, Type type, char* value) {
  return withType(type, [&](auto parsed) {
    using T = decltype(parsed);
    if (!parseWhole(text, parsed)) {
      const std::optional<double> number = parseNumber(text);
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

void failAtLine(std::size_t line, const std::string& cause) {
  throw FormatError("line " + std::to_string(std::max<std::size_t>(line, 1)) + ": " + cause);
}

std::string_view LineReader::next() {
  unread_words_ = {};
  while (offset_ < content_.size()) {
    const std::size_t begin = offset_;
    while (offset_ < content_.size() && content_[offset_] != '\n' && content_[offset_] != '\r')
      ++offset_;
    const std::string_view line = trim(content_.substr(begin, offset_ - begin));
    const bool crlf = startsWith(rest(), "\r\n");
    saw_lone_cr_ = saw_lone_cr_ || (!crlf && startsWith(rest(), "\r"));
    offset_ = std::min(content_.size(), offset_ + (crlf ? 2 : 1));
    ++line_;
    if (!line.empty() && line != "\x1A") return line;
  }
  return {};
}

std::string_view LineReader::nextWord() {
  if (unread_words_.empty()) unread_words_ = next();
  return takeWord(unread_words_);
}

std::string_view LineReader::binaryRest() {
  if (saw_lone_cr_ && offset_ >= 2 && content_.substr(offset_ - 2, 2) == "\r\n") --offset_;
  return rest();
}

std::size_t LineReader::count(std::string_view word) const {
  std::size_t value = 0;
  if (!parseWhole(word, value)) fail(quote(word) + " is not a count");
  return value;
}

}  // namespace pcl::lodd::detail
