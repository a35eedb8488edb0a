#pragma once

#include <optional>
#include <string>

namespace pcl::lodd::detail {

/// Where an output's name leads.
struct OutputTarget {
  explicit OutputTarget(const std::string& name);

  bool isStandardOutput() const;

  /// The name with its links followed, whether or not a file is there yet.
  std::string path;
  /// Set for `-`, for a name such as /dev/stdout or /dev/fd/3, and for the file that standard
  /// output or standard error is redirected to.
  std::optional<int> descriptor;
  /// Whether it is a descriptor, a device or a pipe, which is written to and never replaced.
  bool is_stream = false;
};

/// Whether two paths lead to one file, which need not exist.
bool sameFile(const std::string& a, const std::string& b);

}  // namespace pcl::lodd::detail
