#include "io/crs/crs_comment.h"

#include <algorithm>

#include "io/text/text.h"

namespace pcl::lodd::detail {
namespace {

constexpr std::string_view kKey = "lodd_crs";
// Open3D fails on a header line of 1024 bytes, and other readers on shorter ones.
constexpr std::size_t kBytesInLine = 200;

}  // namespace

std::string crsComments(const Crs& crs, const std::string& marker) {
  std::string wkt = crs.wkt, text;
  std::replace_if(
      wkt.begin(), wkt.end(), [](unsigned char c) { return c < ' '; }, ' ');
  for (std::size_t at = 0, end = 0; at < wkt.size(); at = end) {
    // A line does not end within a character of UTF-8, and its bars keep spaces at its ends.
    end = std::min(at + kBytesInLine, wkt.size());
    while (end < wkt.size() && (static_cast<unsigned char>(wkt[end]) & 0xC0U) == 0x80) ++end;
    text.append(marker)
        .append(" ")
        .append(kKey)
        .append(" |")
        .append(wkt, at, end - at)
        .append("|\n");
  }
  return text;
}

bool takeCrsComment(std::string_view text, std::string& wkt) {
  if (takeWord(text) != kKey) return false;
  text = trim(text);
  if (text.size() < 2 || text.front() != '|' || text.back() != '|') return false;
  wkt += text.substr(1, text.size() - 2);
  return true;
}

}  // namespace pcl::lodd::detail
