#pragma once

#include <optional>

#include "io/cloud/cloud.h"
#include "io/text/line_reader.h"

namespace pcl::lodd::detail {

struct PlyProperty {
  std::string name;
  Type type;
  /// Set for a list: the type of its length.
  std::optional<Type> length_type;
};

struct PlyElement {
  std::string name;
  std::size_t count = 0;
  std::vector<PlyProperty> properties;
};

struct PlyHeader {
  enum class Encoding { unknown, ascii, little_endian, big_endian };
  Encoding encoding = Encoding::unknown;
  std::vector<PlyElement> elements;
  /// Rows of an organised cloud and its points in each, as PCL records them; 0 if not given.
  std::size_t height = 0;
  std::size_t width = 0;
  /// Whether a comment gave the viewpoint, which it does with more digits than a camera.
  bool has_viewpoint = false;
};

/// Reads up to and including `end_header`. Comments and the viewpoint go into the cloud.
PlyHeader readPlyHeader(LineReader& lines, Cloud& cloud);

/// The lines that declare an element.
std::string declaration(const PlyElement& element);

}  // namespace pcl::lodd::detail
