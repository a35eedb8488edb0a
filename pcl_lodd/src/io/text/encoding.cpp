#include "io/text/encoding.h"

#include <algorithm>
#include <boost/locale/utf.hpp>
#include <cstdint>
#include <vector>

#include "io/text/text.h"
#include "os/errors.h"

namespace pcl::lodd::detail {
namespace {

namespace utf = boost::locale::utf;

void append(utf::code_point code, std::string& text) {
  utf::utf_traits<char>::encode(code, std::back_inserter(text));
}

/// Converts to UTF-8 as far as the text is valid, and returns how many bytes that was.
template <typename Unit>
std::size_t convert(std::string_view text, bool big_endian, std::string& converted) {
  std::vector<Unit> units(text.size() / sizeof(Unit));
  for (std::size_t i = 0; i < units.size() * sizeof(Unit); ++i) {
    const std::size_t byte = big_endian ? sizeof(Unit) - 1 - i % sizeof(Unit) : i % sizeof(Unit);
    units[i / sizeof(Unit)] |= std::uint32_t{static_cast<unsigned char>(text[i])} << 8 * byte;
  }
  converted.clear();
  auto valid = units.cbegin();
  for (auto next = valid; next != units.cend(); valid = next) {
    const utf::code_point code = utf::utf_traits<Unit>::decode(next, units.cend());
    if (code == utf::illegal || code == utf::incomplete) break;
    append(code, converted);
  }
  return (valid - units.cbegin()) * sizeof(Unit);
}

/// Windows-1252 is Latin-1 but for the 32 codes from 0x80 on. Those that it lacks stay as they are.
utf::code_point fromWindows1252(unsigned char byte) {
  constexpr std::u16string_view kCodes =
      u"\u20AC\x81\u201A\u0192\u201E\u2026\u2020\u2021\u02C6\u2030\u0160\u2039\u0152\x8D\u017D\x8F"
      u"\x90\u2018\u2019\u201C\u201D\u2022\u2013\u2014\u02DC\u2122\u0161\u203A\u0153\x9D\u017E"
      u"\u0178";
  static_assert(kCodes.size() == 32);
  return byte >= 0x80 && byte < 0xA0 ? kCodes[byte - 0x80] : byte;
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

}  // namespace

std::string_view decodeText(std::string_view content, std::string& storage) {
  if (const char* encoding = wideEncoding(content)) {
    const std::string_view name = encoding;
    const std::size_t valid = name == "UTF-32LE"
                                  ? convert<char32_t>(content, false, storage)
                                  : convert<char16_t>(content, name == "UTF-16BE", storage);
    if (valid < content.size()) failAtOffset(valid, std::string("broken ") + encoding + " text");
    content = storage;
  }
  while (startsWith(content, "\xEF\xBB\xBF")) content.remove_prefix(3);
  return content;
}

std::string asUtf8(std::string_view text) {
  std::string converted(text);
  if (std::all_of(text.begin(), text.end(), [](char c) { return (c & 0x80) == 0; })) {
    return converted;
  }
  if (convert<char>(text, false, converted) == text.size()) return converted;
  converted.clear();
  for (const char byte : text) append(fromWindows1252(byte), converted);
  return converted;
}

std::string quote(std::string_view text) {
  constexpr std::size_t kLongest = 40;
  std::string shown = asUtf8(text.substr(0, kLongest));
  std::replace_if(
      shown.begin(), shown.end(), [](unsigned char c) { return c < ' ' || c == 0x7F; }, '?');
  return "'" + shown + (text.size() > kLongest ? "...'" : "'");
}

}  // namespace pcl::lodd::detail
