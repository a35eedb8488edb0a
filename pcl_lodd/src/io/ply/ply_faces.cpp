#include "io/ply/ply.h"
#include "io/ply/ply_header.h"
#include "io/text/text.h"

namespace pcl::lodd::detail {
namespace {

PlyElement declaredBy(const std::string& lines) {
  const std::string text = "ply\nformat binary_little_endian 1.0\n" + lines + "end_header\n";
  LineReader reader(text);
  Cloud unused;
  return readPlyHeader(reader, unused).elements.at(0);
}

bool holdsCorners(const PlyProperty& property) {
  return property.length_type && startsWith(property.name, "vertex_ind");
}

void appendAs(Type type, std::uint32_t value, std::string& records) {
  withType(type, [&](auto zero) {
    const auto typed = static_cast<decltype(zero)>(value);
    if (static_cast<double>(typed) != value) {
      throw std::invalid_argument(
          "the type of the faces' indices is too narrow for the new vertices");
    }
    records.append(reinterpret_cast<const char*>(&typed), sizeof typed);
  });
}

}  // namespace

void appendPlyFaces(const std::vector<Triangle>& triangles, std::size_t first, PlyExtras& extras) {
  auto faces = std::find_if(extras.elements.begin(), extras.elements.end(),
                            [](const auto& element) { return element.name == "face"; });
  PlyElement element{"face", 0, {{"vertex_indices", Type::i32, Type::u8}}};
  if (faces == extras.elements.end()) {
    faces = extras.elements.insert(extras.elements.begin(), {"face", "", ""});
    faces->records.reserve(13 * triangles.size());
    first = 0;
  } else {
    element = declaredBy(faces->declaration);
  }
  for (std::size_t i = first; i < triangles.size(); ++i, ++element.count) {
    for (const PlyProperty& property : element.properties) {
      const bool corners = holdsCorners(property);
      std::uint32_t count = 1;
      if (property.length_type) {
        count = corners ? 3 : property.name == "texcoord" ? 6 : 0;
        appendAs(*property.length_type, count, faces->records);
      }
      for (std::uint32_t j = 0; j < count; ++j)
        appendAs(property.type, corners ? triangles[i][j] : 0, faces->records);
    }
  }
  faces->declaration = declaration(element);
}

}  // namespace pcl::lodd::detail
