#pragma once

#include <algorithm>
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

/// A LAS 1.`minor` file of those points plus `offset`, with one described extra field.
std::string lasFile(int minor, int format, double offset = 0);

}  // namespace pcl::lodd::test
