#pragma once

#include <vector>

namespace pcl::lodd::detail {

struct Cloud;

/// Bits of LAS's `classification_flags`.
constexpr unsigned kSyntheticFlag = 1;
constexpr unsigned kWithheldFlag = 4;
/// The field that is 1 for a point that filling added.
constexpr const char* kFilledField = "lodd_filled";

/// Which of a lidar file's points take part in the work. The others count as invalid.
struct PointChoice {
  /// Values of `classification`; empty means all.
  std::vector<int> classes;
  bool first_returns = false;
  /// Whether a cloud that does not number its returns passes as all first returns.
  bool returns_optional = false;
  /// Whether the rows are a table's, in which 0 0 0 is a value like any other.
  bool is_table = false;
  /// Whether to leave out the points that no sensor measured: LAS's synthetic ones, and a
  /// filling's.
  bool measured_only = false;
};

/// Sets the cloud's choice, and warns if that leaves no point. Throws FormatError if the cloud
/// lacks a field that the choice needs.
void choosePoints(Cloud& cloud, const PointChoice& choice);

/// The rows that the cloud's choice leaves out, a scan's missing returns at 0 0 0, and the rows
/// that LAS flags as withheld, which means deleted. The flag survives any conversion.
std::vector<int> unusedRows(const Cloud& cloud);

}  // namespace pcl::lodd::detail
