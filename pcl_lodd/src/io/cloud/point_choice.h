#pragma once

#include <vector>

namespace pcl::lodd::detail {

struct Cloud;

/// Bits of LAS's `classification_flags`.
constexpr unsigned kSyntheticFlag = 1;
constexpr unsigned kWithheldFlag = 4;

/// Which of a lidar file's points take part in the work. The others count as invalid.
struct PointChoice {
  /// Values of `classification`; empty means all.
  std::vector<int> classes;
  bool first_returns = false;
  /// Whether a cloud that does not number its returns passes as all first returns.
  bool returns_optional = false;
};

/// Sets the cloud's choice, and warns if that leaves no point. Throws FormatError if the cloud
/// lacks a field that the choice needs.
void choosePoints(Cloud& cloud, const PointChoice& choice);

/// The rows that the cloud's choice leaves out, and those that LAS flags as withheld, which means
/// deleted. The flag survives any conversion.
std::vector<int> unusedRows(const Cloud& cloud);

}  // namespace pcl::lodd::detail
