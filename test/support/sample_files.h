#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

namespace pcl::lodd::test {

template <typename T>
std::string bytesOf(T value, bool big_endian = false) {
  std::string bytes(reinterpret_cast<const char*>(&value), sizeof value);
  if (big_endian) std::reverse(bytes.begin(), bytes.end());
  return bytes;
}

/// A file that holds the points (1.5, 2, 3), (4, -5.25, 6) and (7, 8, 9).
struct SampleFile {
  std::string name;
  std::string extension;
  std::string content;
};

/// The same three points, in each way that users' programs save them.
std::vector<SampleFile> sampleFiles();

/// The descriptions of a LAS file's extra fields, and the extra bytes of each of its points.
struct LasExtras {
  std::string descriptions = std::string("\0\0\x03\0echo", 8) + std::string(184, '\0');
  std::string values = bytesOf<std::uint16_t>(42);
};

/// A LAS 1.`minor` file of those points plus `offset`.
std::string lasFile(int minor, int format, double offset = 0, const LasExtras& extras = {});

}  // namespace pcl::lodd::test
