#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace pcl::lodd::test {

/// A column of a scan: its element in the prototype, and its packed values.
struct E57Stream {
  std::string element;
  std::string bytes;
};

E57Stream e57Floats(const std::string& name, const std::vector<double>& values,
                    bool single = false);
E57Stream e57Integers(const std::string& name, std::int64_t minimum, std::int64_t maximum,
                      const std::vector<std::int64_t>& values,
                      const std::string& attributes = "type='Integer'");
/// The element for a quaternion w x y z and a translation.
std::string e57Pose(const std::array<double, 4>& rotation,
                    const std::array<double, 3>& translation);

struct E57TestScan {
  std::size_t records;
  std::vector<E57Stream> streams;
  /// The scan's other elements.
  std::string xml;
};

/// A file whose packets are so small that values straddle them, with empty packets in between.
/// `system` is its coordinateMetadata.
std::string e57File(const std::vector<E57TestScan>& scans, const std::string& system = "");

/// A file's bytes without its checksums and its padding.
std::string e57Unpaged(const std::string& file);
/// The reverse. It sets the header's length of the file, and that of the XML, which comes last.
std::string e57Paged(std::string bytes);

}  // namespace pcl::lodd::test
