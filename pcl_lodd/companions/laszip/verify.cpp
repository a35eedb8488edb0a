// LAZ has no checksum, and LASzip notices damage in a layered chunk only if a layer runs out of
// bytes. A damaged layer is as likely to have bytes left over, which shows when the points that
// were decoded are compressed again.
#include "chunks.h"
#include "codec.h"

namespace pcl::lodd::laz {
namespace {

// Writers may end a layer differently by this many bytes.
constexpr std::int64_t kSlack = 2;

bool hasOneChannel(std::string_view records, std::size_t stride) {
  constexpr std::size_t kChannelAt = 15;
  constexpr unsigned kChannelBits = 0x30;
  for (std::size_t at = kChannelAt; at < records.size(); at += stride) {
    if (((records[at] ^ records[kChannelAt]) & kChannelBits) != 0) return false;
  }
  return true;
}

}  // namespace

bool layersAreSound(std::string_view chunk, std::string_view records, const Layout& layout) {
  std::string method;
  const std::string again = encode(records, layout.format, layout.stride, true, method);
  // Versions of LAZ differ in how the later layers follow a change of the scanner's channel.
  const std::size_t layers = hasOneChannel(records, layout.stride) ? layout.layers : kLayersOfPoint;
  for (std::size_t layer = 0; layer < layers; ++layer) {
    const std::size_t at = layout.stride + (1 + layer) * sizeof(std::uint32_t);
    const std::int64_t size = load<std::uint32_t>(&chunk.at(at));
    const std::int64_t due = load<std::uint32_t>(&again.at(sizeof(std::uint64_t) + at));
    // Some writers keep a layer whose value never changes, and LASzip does not.
    if (due > 0 && std::abs(size - due) > kSlack) return false;
  }
  return true;
}

}  // namespace pcl::lodd::laz
