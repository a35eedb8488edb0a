#include <Eigen/Geometry>
#include <algorithm>

#include "io/formats.h"
#include "io/ply_body.h"
#include "io/text.h"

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

void readVertices(PlyBody& body, const PlyElement& element, Cloud& cloud) {
  if (element.properties.empty()) body.fail("the vertices have no properties");
  for (const PlyProperty& property : element.properties) {
    cloud.fields.emplace_back(property.name, property.type);
  }
  cloud.size = element.count;
  if (body.unpack(element, cloud.fields)) return;
  std::vector<std::vector<std::uint32_t>> lengths(element.properties.size());
  std::string unused;
  for (std::size_t row = 0; row < element.count; ++row, unused.clear()) {
    for (std::size_t i = 0; i < element.properties.size(); ++i) {
      const std::size_t count =
          body.append(element.properties[i], element, unused, cloud.fields[i].bytes);
      if (element.properties[i].length_type) {
        lengths[i].push_back(static_cast<std::uint32_t>(count));
      }
    }
  }
  for (std::size_t i = 0; i < lengths.size(); ++i) {
    if (!lengths[i].empty()) squareUp(body, lengths[i], i, cloud.fields);
  }
}

/// PCL writes a cloud's viewpoint and shape as one `camera`.
void readCamera(const PlyElement& element, const char* record, PlyHeader& header, Cloud& cloud) {
  Eigen::Matrix3d axes = Eigen::Matrix3d::Identity();
  for (const PlyProperty& property : element.properties) {
    if (property.length_type) return;
    const double value = loadAs(property.type, record);
    record += sizeOf(property.type);
    const bool is_count = value >= 1 && value <= kMostPoints;
    if (property.name == "viewportx" && is_count) header.width = static_cast<std::size_t>(value);
    if (property.name == "viewporty" && is_count) header.height = static_cast<std::size_t>(value);
    for (int i = 0; i < 3; ++i) {
      if (property.name == std::string("view_p") + "xyz"[i]) cloud.viewpoint.at(i) = value;
      for (int j = 0; j < 3; ++j) {
        if (property.name == "xyz"[i] + std::string("_axis") + "xyz"[j]) axes(i, j) = value;
      }
    }
  }
  const Eigen::Quaterniond turn(axes);
  std::copy_n(std::array{turn.w(), turn.x(), turn.y(), turn.z()}.begin(), 4, &cloud.viewpoint[3]);
}

void keepElement(PlyBody& body, const PlyElement& element, PlyHeader& header, Cloud& cloud) {
  if (element.properties.empty()) return;
  std::string& kept = cloud.ply.body;
  const std::size_t start = kept.size();
  for (std::size_t row = 0; row < element.count; ++row) {
    for (const PlyProperty& property : element.properties) {
      body.append(property, element, kept, kept);
    }
  }
  cloud.ply.header += declaration(element);
  if (element.name == "camera" && element.count == 1) {
    readCamera(element, &kept[start], header, cloud);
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
  if (vertices->count > kMostPoints) {
    lines.fail("the header promises more points than the limit of " + std::to_string(kMostPoints));
  }
  PlyBody body(lines, header.encoding);
  for (const PlyElement& element : header.elements) {
    if (&element == &*vertices) {
      readVertices(body, element, cloud);
    } else {
      keepElement(body, element, header, cloud);
    }
  }
  body.requireEnd();
  if (header.height > 1 && header.width > 0 && cloud.size % header.height == 0 &&
      cloud.size / header.height == header.width) {
    cloud.height = header.height;
  }
  return cloud;
}

}  // namespace pcl::lodd::detail
