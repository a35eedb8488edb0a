#pragma once

#include "io/cloud/cloud.h"
#include "io/e57/e57_description.h"

namespace pcl::lodd::detail {

/// Reads the records of a file's scans. Throws FormatError.
class E57Records {
 public:
  explicit E57Records(const E57Pages& pages) : pages_(pages), unread_(pages.fileSize()) {}

  /// A field for each column but the strings, under the column's name.
  Cloud read(const E57Scan& scan);

 private:
  std::vector<std::string> readStreams(const E57Scan& scan);

  const E57Pages& pages_;
  /// What the sections so far have left of the file.
  std::size_t unread_;
};

}  // namespace pcl::lodd::detail
