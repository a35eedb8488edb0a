#include "io/cloud/origin.h"
#include "io/mesh/mesh.h"
#include "io/mesh/mesh_vertices.h"
#include "io/text/encoding.h"
#include "io/text/line_reader.h"
#include "io/text/text.h"

namespace pcl::lodd::detail {
namespace {

// A binary file has 80 bytes of title and a count. A facet is a normal, three corners and 2 bytes.
constexpr std::size_t kCountAt = 80, kHeader = 84, kFacet = 50, kCornersAt = 12;

/// Every three vertices are a face.
Cloud fromCorners(const Cloud& corners) {
  std::vector<Triangle> faces;
  for (std::uint32_t row = 0; row + 2 < corners.size; row += 3)
    faces.push_back({row, row + 1, row + 2});
  return distinctVertices(corners, std::move(faces));
}

Cloud parseBinary(std::string_view content) {
  if (content.size() < kHeader)
    failAtOffset(content.size(), "the file is truncated within its header");
  const std::size_t facets = load<std::uint32_t>(&content[kCountAt]);
  const std::size_t room = (content.size() - kHeader) / kFacet;
  if (facets > room || (facets == 0 && room > 0)) {
    failAtOffset(facets > room ? content.size() : kCountAt,
                 "the file is truncated or no STL: its header promises " + std::to_string(facets) +
                     " facets, and it has room for " + std::to_string(room));
  }
  if (facets > kMostPoints / 3)
    failAtOffset(kCountAt, "more corners than the limit of " + std::to_string(kMostPoints));
  Cloud corners;
  corners.size = 3 * facets;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    Field& field = corners.fields.emplace_back(std::string{"xyz"[axis]}, Type::f32, corners.size);
    for (std::size_t row = 0; row < corners.size; ++row) {
      const std::size_t at =
          kHeader + row / 3 * kFacet + kCornersAt + (row % 3 * 3 + axis) * sizeof(float);
      std::copy_n(&content[at], sizeof(float), field.at(row));
    }
  }
  // The title may be a comment that records an origin.
  if (startsWith(content, "#") && parseOriginComment(content.substr(1, kCountAt - 1), corners))
    addOrigin(corners);
  Cloud cloud = fromCorners(corners);
  if (facets < room) {
    cloud.warnings.push_back("its header counts " + std::to_string(facets) +
                             " facets, and it has room for " + std::to_string(room) +
                             "; the rest is not read");
  }
  return cloud;
}

Cloud parseText(std::string_view content) {
  LineReader lines(content);
  Cloud corners;
  declareFields(corners, {"x", "y", "z"}, Type::f64);
  std::vector<double> numbers;
  bool open = false;
  for (std::string_view line = lines.next(); !line.empty(); line = lines.next()) {
    const std::string_view word = takeWord(line);
    const std::string key = lowerCase(word);
    if (key == "vertex") {
      lines.readNumbers(line, numbers);
      if (numbers.size() != 3) lines.fail("a vertex needs three numbers; is the file truncated?");
      appendRow(corners, numbers);
    } else if (startsWith(key, "end")) {
      if (corners.size % 3 != 0) lines.fail("a facet needs three vertices");
    } else if (!startsWith(key, "solid") && key != "facet" && key != "outer" && key != "color") {
      lines.fail("unexpected " + quote(word) + " in an STL file");
    }
    open = !startsWith(key, "endsolid") && !(key == "end" && lowerCase(takeWord(line)) == "solid");
  }
  if (open) lines.fail("the file is truncated: it has no endsolid");
  return fromCorners(corners);
}

}  // namespace

Cloud parseStl(std::string_view content) {
  // A binary file's title may start with "solid" too, so its size decides, or else its zero bytes.
  if (content.size() >= kHeader &&
      content.size() - kHeader == kFacet * load<std::uint32_t>(&content[kCountAt])) {
    return parseBinary(content);
  }
  std::string decoded;
  const std::string_view text = decodeText(content, decoded);
  const bool is_text = lowerCase(trim(text).substr(0, 5)) == "solid" &&
                       text.substr(0, kHeader + kFacet).find('\0') == std::string_view::npos;
  return is_text ? parseText(text) : parseBinary(content);
}

}  // namespace pcl::lodd::detail
