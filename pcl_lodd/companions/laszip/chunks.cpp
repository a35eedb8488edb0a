// LASzip's interface does not tell where chunks start, so their headers are read here.
#include "chunks.h"

#include <algorithm>

#include "codec.h"

namespace pcl::lodd::laz {
namespace {

// Offsets in the file's header, which the caller has checked.
constexpr std::size_t kPointsStartAt = 96, kFormatAt = 104, kStrideAt = 105;
constexpr unsigned kFormatMask = 63;
// Offsets in the laszip record. Each item has a type, a size and a version, of two bytes each.
constexpr std::size_t kChunkSizeAt = 12, kItemsAt = 34, kItemSize = 6;
constexpr std::uint32_t kVariableSize = UINT32_MAX;
// Compressors.
constexpr int kUnchunked = 1, kLayered = 3;
// The chunk table starts with a version and the number of chunks.
constexpr std::size_t kTableHeader = 8;

std::size_t layerCount(std::string_view method) {
  constexpr int kPoint = 10, kColourAndInfrared = 12, kExtraBytes = 14;
  std::size_t layers = 0;
  for (std::size_t at = kItemsAt; at + kItemSize <= method.size(); at += kItemSize) {
    const int type = load<std::uint16_t>(&method[at]);
    layers += type == kPoint               ? kLayersOfPoint
              : type == kColourAndInfrared ? 2
              : type == kExtraBytes        ? load<std::uint16_t>(&method[at + 2])
                                           : 1;
  }
  return layers;
}

/// Where the chunk table starts, which is where the chunks end.
std::size_t tableOf(std::string_view file, std::size_t start) {
  if (file.size() < start + sizeof(std::uint64_t)) failAt(file.size(), "the file is truncated");
  auto table = load<std::uint64_t>(&file[start]);
  // A writer that cannot seek puts the place at the file's end instead.
  if (table == UINT64_MAX) table = load<std::uint64_t>(&file[file.size() - sizeof table]);
  if (table < start + sizeof table) {
    failAt(start, "the file is damaged or was never finished: it has no chunk table");
  }
  if (table > file.size() - kTableHeader) {
    failAt(file.size(), "the file is truncated: its chunk table should start at offset " +
                            std::to_string(table));
  }
  return table;
}

/// Each has its first point as it is, its number of points, its layers' sizes, and those layers.
void walkLayeredChunks(std::string_view file, std::size_t table, Layout& layout) {
  const std::size_t layers = layout.layers;
  const std::size_t head = layout.stride + (1 + layers) * sizeof(std::uint32_t);
  std::size_t first = 0;
  for (std::size_t at = layout.start + sizeof(std::uint64_t); at < table;) {
    std::size_t end = at + head;
    for (std::size_t layer = 1; layer <= layers && end <= table; ++layer) {
      end += load<std::uint32_t>(&file[at + layout.stride + layer * sizeof(std::uint32_t)]);
    }
    if (end > table) failAt(at, "the file is damaged: this chunk runs past the last one's end");
    const std::size_t count = load<std::uint32_t>(&file[at + layout.stride]);
    if (count > 0) layout.chunks.push_back({first, count, at, end});
    first += count;
    at = end;
  }
}

}  // namespace

bool areEmptyChunks(std::string_view bytes) {
  // What the arithmetic coder writes when it is finished at once.
  constexpr std::string_view kEmpty("\1\0\0\0", 4);
  while (bytes.substr(0, kEmpty.size()) == kEmpty) bytes.remove_prefix(kEmpty.size());
  return bytes.empty();
}

void mendWaveVersion(char* file, std::size_t size, std::string_view method) {
  constexpr int kWavePacket = 9;
  constexpr std::size_t kVersionAt = 4;
  const std::size_t start = load<std::uint32_t>(file + kPointsStartAt);
  const std::size_t method_at = std::string_view(file, size).substr(0, start).rfind(method);
  if (method_at == std::string_view::npos) return;
  for (std::size_t at = kItemsAt; at + kItemSize <= method.size(); at += kItemSize) {
    if (load<std::uint16_t>(&method[at]) == kWavePacket &&
        load<std::uint16_t>(&method[at + kVersionAt]) == 2) {
      file[method_at + at + kVersionAt] = 1;
    }
  }
}

std::string fileOfChunk(std::string_view file, std::string_view method, const Layout& layout,
                        const Chunk& chunk) {
  std::string alone(file.substr(0, layout.start));
  const std::size_t method_at = alone.rfind(method);
  if (method_at == std::string::npos) failAt(layout.start, "the laszip record is damaged");
  const auto size = static_cast<std::uint32_t>(chunk.count);
  std::memcpy(&alone[method_at + kChunkSizeAt], &size, sizeof size);
  // A table whose place is that of its own pointer is one that was never written.
  const std::uint64_t table = layout.start;
  alone.append(reinterpret_cast<const char*>(&table), sizeof table);
  return alone.append(file.substr(chunk.start, chunk.end - chunk.start));
}

Layout layoutOf(std::string_view file, std::string_view method, std::size_t count) {
  Layout layout{static_cast<int>(load<std::uint8_t>(&file[kFormatAt]) & kFormatMask),
                load<std::uint16_t>(&file[kStrideAt]),
                load<std::uint32_t>(&file[kPointsStartAt]),
                0,
                {}};
  if (method.size() < kItemsAt + kItemSize) failAt(layout.start, "the laszip record is damaged");
  const int compressor = load<std::uint16_t>(method.data());
  const std::size_t size = load<std::uint32_t>(&method[kChunkSizeAt]);
  if (compressor < kUnchunked || compressor > kLayered) {
    failAt(layout.start, "unknown compressor " + std::to_string(compressor));
  }
  if (compressor == kUnchunked) {
    if (count > 0) layout.chunks.push_back({0, count, 0, 0});
    return layout;
  }
  // Some writers end a file of no points without a table.
  if (count == 0 && file.size() < layout.start + layout.stride) return layout;
  const std::size_t table = tableOf(file, layout.start);
  const std::size_t listed = load<std::uint32_t>(&file[table + sizeof(std::uint32_t)]);
  if (load<std::uint32_t>(&file[table]) != 0 || listed > table - layout.start) {
    failAt(table, "the chunk table is damaged");
  }
  if (size == 0) failAt(layout.start, "the laszip record is damaged");
  bool agrees = table < layout.start + layout.stride;
  if (count > 0 && compressor == kLayered) {
    layout.layers = layerCount(method);
    walkLayeredChunks(file, table, layout);
    agrees =
        !layout.chunks.empty() && layout.chunks.back().first + layout.chunks.back().count == count;
    layout.lists_empty = listed > layout.chunks.size();
  } else if (count > 0) {
    // Chunks of varying size that are not layered are known only to LASzip, and are read as one.
    layout.joined = size == kVariableSize;
    agrees = layout.joined || (count + size - 1) / size <= listed;
    for (std::size_t first = 0; agrees && first < count; first += size) {
      layout.chunks.push_back(
          {first, std::min(size, count - first), 0, count - first > size ? 0 : table});
    }
  }
  if (!agrees) {
    failAt(layout.start, "the file is damaged: its chunks do not hold the " +
                             std::to_string(count) + " points that its header counts");
  }
  return layout;
}

}  // namespace pcl::lodd::laz
