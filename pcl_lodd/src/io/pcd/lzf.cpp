#include "io/pcd/lzf.h"

#include <algorithm>

namespace pcl::lodd::detail {

// Each item starts with a byte of two parts. If its high three bits are 0, the low five count the
// plain bytes that follow. Otherwise they are the length of a repeat, which a further byte extends
// where they are all set, and the low five join the last byte to say how far back it starts.
bool unpackLzf(std::string_view packed, Buffer<char>& out) {
  constexpr std::ptrdiff_t kLongRepeat = 7;
  const char* from = packed.data();
  const char* const from_end = from + packed.size();
  char* const first = out.data();
  char* const last = first + out.size();
  char* to = first;
  const auto next = [&]() -> std::ptrdiff_t { return static_cast<unsigned char>(*from++); };
  while (from < from_end) {
    const std::ptrdiff_t head = next(), high = head / 32, low = head % 32;
    if (high == 0) {
      const std::ptrdiff_t size = low + 1;
      if (size > from_end - from || size > last - to) return false;
      to = std::copy_n(from, size, to);
      from += size;
      continue;
    }
    const bool is_long = high == kLongRepeat;
    if (from_end - from < (is_long ? 2 : 1)) return false;
    const std::ptrdiff_t size = high + (is_long ? next() : 0) + 2;
    const std::ptrdiff_t back = low * 256 + next() + 1;
    if (back > to - first || size > last - to) return false;
    // A repeat may run into its own output, so it goes byte by byte.
    for (const char* end = to + size; to < end; ++to) *to = to[-back];
  }
  return to == last;
}

}  // namespace pcl::lodd::detail
