#include "io/text/encoding.h"

#include <iconv.h>

#include <algorithm>
#include <cstdint>

#include "io/text/text.h"
#include "os/errors.h"

namespace pcl::lodd::detail {
namespace {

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

}  // namespace

std::string_view decodeText(std::string_view content, std::string& storage) {
  if (const char* encoding = wideEncoding(content)) {
    const std::size_t valid = convert(content, encoding, storage);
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

}  // namespace pcl::lodd::detail
