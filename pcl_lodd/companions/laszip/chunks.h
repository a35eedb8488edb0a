#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace pcl::lodd::laz {

/// A run of points that is compressed by itself.
struct Chunk {
  std::size_t first = 0;
  std::size_t count = 0;
  /// Where a layered chunk starts in the file.
  std::size_t start = 0;
  /// Where it ends in the file; 0 if only the chunk table knows.
  std::size_t end = 0;
};

/// How a LAZ file's points are laid out.
struct Layout {
  int format = 0;
  std::size_t stride = 0;
  std::size_t start = 0;
  /// Point formats from 6 on compress each attribute apart, as a layer. This is 0 for the others.
  std::size_t layers = 0;
  std::vector<Chunk> chunks;
  /// Whether its one chunk stands for several of varying size, which only LASzip can tell apart.
  bool joined = false;
  /// Whether the table lists layered chunks of no bytes, for which LASzip rejects it.
  bool lists_empty = false;
};

/// Whether the bytes are nothing but chunks of no points, as lazrs writes them where there are no
/// layers.
bool areEmptyChunks(std::string_view bytes);

/// lazrs calls its waveform packets version 2, like its other items, but codes them as version 1,
/// which is all that LASzip accepts. This corrects the laszip record in a file's header.
void mendWaveVersion(char* file, std::size_t size, std::string_view method);

/// A file that has one layered chunk of `file` and no table, and so starts its points alike.
std::string fileOfChunk(std::string_view file, std::string_view method, const Layout& layout,
                        const Chunk& chunk);

/// The first layers are those of the fields that all such formats have.
constexpr std::size_t kLayersOfPoint = 9;

/// `method` is the body of the file's laszip record. Throws std::runtime_error unless the chunks
/// lie within the file, and hold `count` points in all.
Layout layoutOf(std::string_view file, std::string_view method, std::size_t count);

/// Whether each layer of a chunk has the size that its decoded `records` call for.
bool layersAreSound(std::string_view chunk, std::string_view records, const Layout& layout);

[[noreturn]] inline void failAt(std::size_t offset, const std::string& cause) {
  throw std::runtime_error("offset " + std::to_string(offset) + ": " + cause);
}

}  // namespace pcl::lodd::laz
