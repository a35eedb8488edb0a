#include <atomic>
#include <exception>
#include <istream>
#include <optional>

#include "chunks.h"
#include "codec.h"

namespace pcl::lodd::laz {
namespace {

/// Lets LASzip read a file that is in memory.
class MemoryBuffer : public std::streambuf {
 public:
  explicit MemoryBuffer(std::string_view bytes) {
    char* start = const_cast<char*>(bytes.data());
    setg(start, start, start + bytes.size());
  }

  std::size_t position() const { return gptr() - eback(); }
  /// Whether anything was asked for past the end.
  bool overrun() const { return overrun_; }

 protected:
  int_type underflow() override {
    overrun_ = true;
    return traits_type::eof();
  }
  pos_type seekoff(off_type offset, std::ios::seekdir from, std::ios::openmode mode) override {
    const char* base = from == std::ios::beg ? eback() : from == std::ios::cur ? gptr() : egptr();
    return seekpos(base - eback() + offset, mode);
  }
  pos_type seekpos(pos_type position, std::ios::openmode /*mode*/) override {
    if (position < 0 || position > egptr() - eback()) return -1;
    setg(eback(), eback() + position, egptr());
    return position;
  }

 private:
  bool overrun_ = false;
};

/// One thread's way into the file.
class Reader {
 public:
  Reader(std::string_view file, const Layout& layout)
      : file_(file),
        layout_(layout),
        buffer_(file),
        stream_(&buffer_),
        codec_(layout.format, layout.stride) {
    laszip_BOOL compressed = 0;
    try {
      codec_.require(laszip_open_reader_stream(codec_.handle(), stream_, &compressed));
    } catch (const std::runtime_error& error) {
      failAt(layout.start, std::string("the points cannot be decoded; ") + error.what());
    }
  }

  /// `named` is the chunk as the user's file has it, if this reader's file is another.
  std::string read(const Chunk& chunk, const Chunk* named = nullptr) {
    laszip_POINTER handle = codec_.handle();
    bool sound = chunk.first == 0 || seek(chunk.first);
    const std::size_t start = buffer_.position();
    // The records grow as they are decoded, so that a false count costs no memory.
    std::string records;
    for (std::size_t i = 0; sound && i < chunk.count; ++i) {
      // In reading on, LASzip takes an empty chunk for the next points. In seeking, it skips it.
      if (layout_.joined) {
        const std::size_t before = buffer_.position();
        sound = seek(i) && (i == 0 || holdsNoPoints(before, buffer_.position()));
      }
      sound = sound && laszip_read_point(handle) == 0;
      records.resize(records.size() + layout_.stride);
      codec_.toRecord(&records[i * layout_.stride]);
    }
    // LAZ has no checksum, but a damaged chunk seldom decodes to its very end. LASzip tests that
    // when it is asked for the next chunk's first point.
    if (chunk.end > 0) {
      sound = sound && holdsNoPoints(buffer_.position(), chunk.end);
    } else if (&chunk != &layout_.chunks.back()) {
      sound = sound && laszip_read_point(handle) == 0;
    }
    if (sound && layout_.layers > 0)
      sound = layersAreSound(file_.substr(chunk.start), records, layout_);
    if (!sound || buffer_.overrun()) {
      const std::size_t first = named != nullptr ? named->first : chunk.first;
      failAt(named != nullptr ? named->start : start,
             std::string("the file is ") + (buffer_.overrun() ? "truncated or " : "") +
                 "damaged: points " + std::to_string(first + 1) + " to " +
                 std::to_string(first + chunk.count) + " cannot be decoded");
    }
    return records;
  }

 private:
  bool seek(std::size_t point) const {
    return laszip_seek_point(codec_.handle(), static_cast<laszip_I64>(point)) == 0;
  }

  bool holdsNoPoints(std::size_t begin, std::size_t end) const {
    return begin <= end && areEmptyChunks(file_.substr(begin, end - begin));
  }

  std::string_view file_;
  const Layout& layout_;
  MemoryBuffer buffer_;
  std::istream stream_;
  Codec codec_;
};

/// Reads a layered chunk without the file's table.
std::string readAlone(std::string_view file, std::string_view method, const Layout& layout,
                      const Chunk& chunk) {
  const std::string alone = fileOfChunk(file, method, layout, chunk);
  const std::size_t start = alone.size() - (chunk.end - chunk.start);
  return Reader(alone, layout).read({0, chunk.count, start, alone.size()}, &chunk);
}

}  // namespace

void decode(std::string_view file, std::string_view method, std::size_t count, int threads) {
  const Layout layout = layoutOf(file, method, count);
  const auto chunks = static_cast<int>(layout.chunks.size());
  threads = std::max(1, std::min(threads, chunks));
  std::exception_ptr first_failure;
  std::atomic<bool> failed{false};
#pragma omp parallel num_threads(threads)
  {
    std::optional<Reader> reader;
#pragma omp for ordered schedule(dynamic)
    for (int i = 0; i < chunks; ++i) {
      std::string records;
      std::exception_ptr failure;
      try {
        if (!failed && layout.lists_empty) {
          records = readAlone(file, method, layout, layout.chunks[i]);
        } else if (!failed) {
          if (!reader) reader.emplace(file, layout);
          records = reader->read(layout.chunks[i]);
        }
      } catch (...) {
        failure = std::current_exception();
      }
#pragma omp ordered
      if (!failed) {
        first_failure = failure;
        failed = failure || !print(records);
      }
    }
  }
  if (first_failure) std::rethrow_exception(first_failure);
}

}  // namespace pcl::lodd::laz
