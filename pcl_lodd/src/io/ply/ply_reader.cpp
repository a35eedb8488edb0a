#include <Eigen/Geometry>
#include <algorithm>

#include "io/cloud/colour.h"
#include "io/cloud/faces.h"
#include "io/cloud/origin.h"
#include "io/ply/ply.h"
#include "io/ply/ply_body.h"
#include "io/text/text.h"

namespace pcl::lodd::detail {
namespace {

/// Gives every row of a list room for the longest. Uneven lengths get a field of their own.
void squareUp(const PlyBody& body, const std::vector<std::uint32_t>& lengths, std::size_t index,
              std::vector<Field>& fields) {
  constexpr std::size_t kMostPaddingFactor = 64;
  Field& field = fields[index];
  const auto [shortest, longest] = std::minmax_element(lengths.begin(), lengths.end());
  field.count = std::max<std::size_t>(1, *longest);
  if (*shortest == field.count) return;
  if (field.count > kMostPaddingFactor * body.size() / lengths.size()) {
    body.fail("the lists " + quote(field.name) + " differ too much in length");
  }
  Buffer<char> padded(lengths.size() * field.rowSize(), 0);
  const char* from = field.bytes.data();
  for (std::size_t row = 0; row < lengths.size(); ++row) {
    const std::size_t size = lengths[row] * sizeOf(field.type);
    std::copy_n(from, size, &padded[row * field.rowSize()]);
    from += size;
  }
  field.bytes = std::move(padded);
  fields.push_back(fieldOf(field.name + "_count", Type::u32, lengths));
}

/// Returns whether each vertex ended where a line did, or else was binary.
bool readVertices(PlyBody& body, const PlyElement& element, Cloud& cloud) {
  if (element.properties.empty()) body.fail("the vertices have no properties");
  for (const PlyProperty& property : element.properties) {
    cloud.fields.emplace_back(property.name, property.type);
  }
  cloud.size = element.count;
  if (body.unpack(element, cloud.fields)) return true;
  std::vector<std::vector<std::uint32_t>> lengths(element.properties.size());
  std::string unused;
  bool aligned = true;
  for (std::size_t row = 0; row < element.count; ++row, unused.clear()) {
    for (std::size_t i = 0; i < element.properties.size(); ++i) {
      const std::size_t count =
          body.append(element.properties[i], element, unused, cloud.fields[i].bytes);
      if (element.properties[i].length_type) {
        lengths[i].push_back(static_cast<std::uint32_t>(count));
      }
    }
    aligned = aligned && body.atLineEnd();
  }
  for (std::size_t i = 0; i < lengths.size(); ++i) {
    if (!lengths[i].empty()) squareUp(body, lengths[i], i, cloud.fields);
  }
  return aligned;
}

/// PCL writes a cloud's viewpoint and shape as one `camera`.
void applyCamera(PlyHeader& header, Cloud& cloud) {
  Eigen::Matrix3d axes = Eigen::Matrix3d::Identity();
  auto viewpoint = cloud.viewpoint;
  for (const Field& property : cloud.ply.camera) {
    const double value = property.value(0);
    const bool is_count = value >= 1 && value <= kMostPoints;
    if (property.name == "viewportx" && is_count) header.width = static_cast<std::size_t>(value);
    if (property.name == "viewporty" && is_count) header.height = static_cast<std::size_t>(value);
    for (int i = 0; i < 3; ++i) {
      if (property.name == std::string("view_p") + "xyz"[i]) viewpoint.at(i) = value;
      for (int j = 0; j < 3; ++j) {
        if (property.name == "xyz"[i] + std::string("_axis") + "xyz"[j]) axes(i, j) = value;
      }
    }
  }
  const Eigen::Quaterniond turn(axes);
  std::copy_n(std::array{turn.w(), turn.x(), turn.y(), turn.z()}.begin(), 4, &viewpoint[3]);
  if (!header.has_viewpoint) cloud.viewpoint = viewpoint;
}

bool isCamera(const PlyElement& element) {
  return element.name == "camera" && element.count == 1 &&
         std::none_of(element.properties.begin(), element.properties.end(),
                      [](const PlyProperty& property) { return property.length_type.has_value(); });
}

void keepElement(PlyBody& body, const PlyElement& element, std::size_t vertices, PlyExtras& extras,
                 std::vector<Triangle>& faces) {
  if (element.properties.empty()) return;
  if (isCamera(element)) {
    extras.camera.clear();
    for (const PlyProperty& property : element.properties) {
      body.append(property.type, element,
                  extras.camera.emplace_back(property.name, property.type).bytes);
    }
    return;
  }
  std::string records;
  std::vector<std::uint32_t> corners;
  for (std::size_t row = 0; row < element.count; ++row) {
    for (const PlyProperty& property : element.properties) {
      const std::size_t count = body.append(property, element, records, records);
      const bool has_indices = (element.name == "face" || element.name == "range_grid") &&
                               startsWith(property.name, "vertex_ind");
      for (std::size_t i = has_indices ? count : 0; i > 0; --i) {
        const double index =
            loadAs(property.type, &records[records.size() - i * sizeOf(property.type)]);
        if (!(index >= 0 && index < static_cast<double>(vertices))) {
          body.fail("there is no vertex " + numberText(index));
        }
        corners.push_back(static_cast<std::uint32_t>(index));
      }
      if (element.name == "face") appendPolygon(corners, faces);
      corners.clear();
    }
  }
  extras.elements.push_back({element.name, declaration(element), std::move(records)});
}

using Elements = std::vector<PlyElement>::const_iterator;

/// Reads the vertices and what follows them. A fault in the latter costs only the latter, unless it
/// suggests that the header has miscounted the vertices.
void readFromVertices(PlyBody& body, Elements vertices, Elements end, Cloud& cloud,
                      std::vector<Triangle>& faces) {
  const bool sound =
      readVertices(body, *vertices, cloud) && !body.nextLineIsVertex(vertices->properties.size());
  const auto first = std::find_if(vertices + 1, end, [](const PlyElement& element) {
    return element.count > 0 && !element.properties.empty();
  });
  const PlyExtras before = cloud.ply;
  try {
    for (auto element = vertices + 1; element != end; ++element) {
      keepElement(body, *element, cloud.size, cloud.ply, faces);
    }
    body.requireEnd();
  } catch (const FormatError& error) {
    if (!sound || first == end) throw;
    cloud.ply = before;
    faces.clear();
    cloud.warnings.push_back(error.what() + ("; the vertices are read, and all from the element " +
                                             quote(first->name) + " on is dropped"));
  }
}

void setShape(const PlyHeader& header, Cloud& cloud) {
  const auto fits = [&](std::size_t count) {
    return header.height > 0 && header.width > 0 && count % header.height == 0 &&
           count / header.height == header.width;
  };
  if (fits(cloud.size)) cloud.height = header.height;
  for (const PlyElement& element : header.elements) {
    if (element.name != "range_grid") continue;
    cloud.ply.grid_width = fits(element.count) ? header.width : element.count;
    cloud.ply.grid_height = fits(element.count) ? header.height : 1;
    cloud.ply.grid_vertices = cloud.size;
  }
}

}  // namespace

Cloud parsePly(std::string_view content) {
  Cloud cloud;
  LineReader lines(content);
  PlyHeader header = readPlyHeader(lines, cloud);
  const auto vertices =
      std::find_if(header.elements.begin(), header.elements.end(),
                   [](const PlyElement& e) { return lowerCase(e.name) == "vertex"; });
  if (vertices == header.elements.end()) {
    lines.fail("the header has no vertex element, so no x, y and z");
  }
  const auto has = [&](const char* name) {
    return std::any_of(
        vertices->properties.begin(), vertices->properties.end(),
        [&](const PlyProperty& property) { return lowerCase(property.name) == name; });
  };
  if (has("packed_position") && !has("x")) {
    lines.fail(
        "it is a compressed Gaussian splat, whose packed positions are not read; export it as an "
        "uncompressed PLY");
  }
  if (vertices->count > kMostPoints) {
    lines.fail("the header promises more points than the limit of " + std::to_string(kMostPoints));
  }
  PlyBody body(lines, header.encoding);
  std::vector<Triangle> faces;
  for (auto element = header.elements.begin(); element != vertices; ++element) {
    keepElement(body, *element, vertices->count, cloud.ply, faces);
  }
  readFromVertices(body, vertices, header.elements.end(), cloud, faces);
  setFaces(std::move(faces), cloud);
  applyCamera(header, cloud);
  setShape(header, cloud);
  addOrigin(cloud);
  cloud.crs = crsOfWkt(cloud.crs.wkt);
  restoreWideColour(cloud);
  return cloud;
}

}  // namespace pcl::lodd::detail
