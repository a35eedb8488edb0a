#pragma once

#include <laszip/laszip_api.h>

#include <cstdint>
#include <cstdio>
#include <cstring>
#include <string>
#include <string_view>

namespace pcl::lodd::laz {

template <typename T>
T load(const char* bytes) {
  T value;
  std::memcpy(&value, bytes, sizeof value);
  return value;
}

/// One of LASzip's readers or writers, with its current point as a LAS record.
class Codec {
 public:
  Codec(int format, std::size_t stride);
  ~Codec();
  Codec(const Codec&) = delete;
  Codec& operator=(const Codec&) = delete;

  laszip_POINTER handle() const { return handle_; }
  /// Throws std::runtime_error with LASzip's message, unless `status` is 0.
  void require(laszip_I32 status) const;

  void toRecord(char* record) const;
  void fromRecord(const char* record) const;

 private:
  /// Calls copy(member, offset, size) for each part of the record that only some files have.
  template <typename Copy>
  void forOptionalParts(const Copy& copy) const;

  laszip_POINTER handle_ = nullptr;
  laszip_point* point_ = nullptr;
  int format_;
  std::size_t stride_;
};

/// Writes to standard output. False if nobody reads it any more.
inline bool print(std::string_view bytes) {
  return std::fwrite(bytes.data(), 1, bytes.size(), stdout) == bytes.size();
}

/// Prints the records of a LAZ file's points. `method` is the body of its laszip record. Throws
/// std::runtime_error, naming the place and the cause.
void decode(std::string_view file, std::string_view method, std::size_t count, int threads);

/// The compressed points, with their chunk table. It sets `method`. `as_one` puts them all
/// into one chunk.
std::string encode(std::string_view records, int format, std::size_t stride, bool as_one,
                   std::string& method);

}  // namespace pcl::lodd::laz
