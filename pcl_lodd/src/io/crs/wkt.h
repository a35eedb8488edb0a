// GDAL reads WKT too, but it is optional, and takes longer to load than a tile takes to read.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace pcl::lodd::detail {

/// An element of well-known text, such as UNIT["foot",0.3048].
struct WktNode {
  using Keywords = std::initializer_list<std::string_view>;

  /// In lower case.
  std::string keyword;
  /// Its texts, without their quotes, and its numbers and words.
  std::vector<std::string> values;
  std::vector<WktNode> children;
  /// All of it, as it was written.
  std::string_view text;

  bool is(Keywords keywords) const;
  /// The first child with one of the keywords, or null.
  const WktNode* child(Keywords keywords) const;
  /// The same at any depth.
  const WktNode* descendant(Keywords keywords) const;
  /// Empty, or 0, if there is no such value.
  std::string value(std::size_t index) const { return index < values.size() ? values[index] : ""; }
  double number(std::size_t index) const;
};

/// A node whose children are the text's outermost elements; it has none if the text is faulty.
WktNode parseWkt(std::string_view text);

}  // namespace pcl::lodd::detail
