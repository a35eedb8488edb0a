#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace pcl::lodd::detail {

/// An E57 file, which is pages that each end in a checksum. A *logical* offset counts no checksums.
class E57Pages {
 public:
  /// Checks the header and every page. Throws FormatError.
  explicit E57Pages(std::string_view content);

  std::size_t fileSize() const { return content_.size(); }
  std::size_t logical(std::uint64_t physical) const;
  std::size_t physical(std::size_t logical) const;
  /// Throws unless the file holds `size` bytes from a logical offset. `what` names them.
  void require(std::size_t logical, std::uint64_t size, const std::string& what) const;
  std::string read(std::size_t logical, std::uint64_t size, const std::string& what) const;

  /// The logical offset of the XML that describes the file, and its text.
  std::size_t xmlStart() const;
  std::string xml() const;

 private:
  void verifyChecksums() const;

  std::string_view content_;
};

}  // namespace pcl::lodd::detail
