#include "io/ply/ply_header.h"

#include "io/cloud/origin.h"
#include "io/cloud/type_names.h"
#include "io/cloud/viewpoint.h"
#include "io/crs/crs_comment.h"
#include "io/text/encoding.h"

namespace pcl::lodd::detail {
namespace {

PlyHeader::Encoding readEncoding(const LineReader& lines, std::string_view word) {
  const std::string name = lowerCase(word);
  if (name == "ascii") return PlyHeader::Encoding::ascii;
  if (name == "binary_little_endian") return PlyHeader::Encoding::little_endian;
  if (name == "binary_big_endian") return PlyHeader::Encoding::big_endian;
  lines.fail("unknown PLY format " + quote(word));
}

void readProperty(const LineReader& lines, std::string_view line, PlyHeader& header) {
  if (header.elements.empty()) lines.fail("a property comes before any element");
  const auto type = [&](std::string_view word) {
    const std::optional<Type> found = plyType(word);
    if (!found) lines.fail("unknown property type " + quote(word));
    return *found;
  };
  PlyProperty property{};
  std::string_view word = takeWord(line);
  if (lowerCase(word) == "list") {
    property.length_type = type(takeWord(line));
    if (isFloating(*property.length_type)) lines.fail("a list's length must have an integer type");
    word = takeWord(line);
  }
  property.type = type(word);
  property.name = trim(line);
  if (property.name.empty()) lines.fail("a property has no name");
  auto& properties = header.elements.back().properties;
  if (properties.size() == kMostFields) lines.fail("more than 65536 properties");
  properties.push_back(property);
}

void readRemark(const LineReader& lines, const std::string& key, std::string_view line,
                PlyHeader& header, Cloud& cloud) {
  std::string_view rest = line;
  if (takeWord(rest) == "viewpoint" && parseViewpoint(rest, cloud)) {
    header.has_viewpoint = true;
    return;
  }
  if (parseOriginComment(line, cloud) || takeCrsComment(line, cloud.crs.wkt) ||
      takeScaleComment(line, cloud.scales)) {
    return;
  }
  const auto values = words(line);
  if (key == "obj_info" && values.size() == 2 &&
      (values[0] == "num_cols" || values[0] == "num_rows")) {
    (values[0] == "num_cols" ? header.width : header.height) = lines.count(values[1]);
    return;
  }
  cloud.ply.comments += key + std::string(line) + "\n";
}

}  // namespace

PlyHeader readPlyHeader(LineReader& lines, Cloud& cloud) {
  if (lowerCase(lines.next()) != "ply") lines.fail("not a PLY file: it does not start with 'ply'");
  PlyHeader header;
  while (true) {
    std::string_view line = lines.next();
    if (line.empty()) lines.fail("the file is truncated: its header has no end_header");
    const std::string_view word = takeWord(line);
    const std::string key = lowerCase(word);
    if (key == "end_header") break;
    if (key == "format") {
      header.encoding = readEncoding(lines, takeWord(line));
    } else if (key == "element") {
      if (header.elements.size() == kMostFields) lines.fail("more than 65536 elements");
      PlyElement& element = header.elements.emplace_back();
      element.name = takeWord(line);
      element.count = lines.count(takeWord(line));
    } else if (key == "property") {
      readProperty(lines, line, header);
    } else if (key == "comment" || key == "obj_info") {
      readRemark(lines, key, line, header, cloud);
    } else {
      lines.fail("unexpected " + quote(word) + " in the PLY header");
    }
  }
  if (header.encoding == PlyHeader::Encoding::unknown) lines.fail("the header has no format line");
  return header;
}

std::string declaration(const PlyElement& element) {
  std::string text = "element " + element.name + " " + std::to_string(element.count) + "\n";
  for (const PlyProperty& property : element.properties) {
    text += "property ";
    if (property.length_type) {
      text += "list " + std::string(namesOf(*property.length_type).ply) + " ";
    }
    text += std::string(namesOf(property.type).ply) + " " + property.name + "\n";
  }
  return text;
}

}  // namespace pcl::lodd::detail
