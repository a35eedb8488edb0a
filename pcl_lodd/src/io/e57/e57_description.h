#pragma once

#include <Eigen/Geometry>

#include "io/e57/e57_pages.h"

namespace pcl::lodd::detail {

/// One value of a scan's records. Each has a stream of bits to itself.
struct E57Column {
  enum class Kind { integer, scaled, single, real, string };

  std::string name;
  Kind kind = Kind::integer;
  /// An integer is stored as its distance from the minimum, in as few bits as the maximum needs.
  std::int64_t minimum = 0;
  std::int64_t maximum = 0;
  double scale = 1;
  double offset = 0;
  /// For a colour channel or the intensity: the values for none of it, and for all of it.
  double darkest = 0;
  double brightest = 0;
};

struct E57Scan {
  /// "scan 2", for messages.
  std::string label;
  /// The physical offset of its binary section.
  std::uint64_t section = 0;
  std::uint64_t records = 0;
  std::vector<E57Column> columns;
  Eigen::Affine3d pose = Eigen::Affine3d::Identity();
};

/// What a file's XML says.
struct E57Contents {
  /// At least one.
  std::vector<E57Scan> scans;
  /// Its coordinate system, as it is written; or else empty.
  std::string system;
};

/// Throws FormatError.
E57Contents describeE57(const E57Pages& pages);

}  // namespace pcl::lodd::detail
