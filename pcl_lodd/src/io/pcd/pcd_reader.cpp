#include <algorithm>
#include <cmath>

#include "io/cloud/colour.h"
#include "io/cloud/origin.h"
#include "io/cloud/records.h"
#include "io/cloud/type_names.h"
#include "io/cloud/viewpoint.h"
#include "io/crs/crs_comment.h"
#include "io/pcd/lzf.h"
#include "io/pcd/pcd.h"
#include "io/text/encoding.h"
#include "io/text/line_reader.h"
#include "io/text/numbers.h"
#include "io/text/text.h"

namespace pcl::lodd::detail {
namespace {

using Words = std::vector<std::string_view>;

struct Header {
  Words names, sizes, types, counts;
  std::optional<std::size_t> width, height, points;
  std::string encoding;
};

bool isPadding(const Field& field) { return field.name == "_"; }

Header readHeader(LineReader& lines, Cloud& cloud) {
  Header header;
  while (header.encoding.empty()) {
    std::string_view line = lines.next();
    if (line.empty()) lines.fail("the PCD header ends before its DATA line");
    if (line.front() == '#') {
      parseOriginComment(line.substr(1), cloud);
      takeCrsComment(line.substr(1), cloud.crs.wkt);
      takeScaleComment(line.substr(1), cloud.scales);
      continue;
    }
    const std::string_view word = takeWord(line);
    const std::string key = lowerCase(word);
    if (key == "fields" || key == "columns") {
      header.names = words(line);
    } else if (key == "size") {
      header.sizes = words(line);
    } else if (key == "type") {
      header.types = words(line);
    } else if (key == "count") {
      header.counts = words(line);
    } else if (key == "width") {
      header.width = lines.count(takeWord(line));
    } else if (key == "height") {
      header.height = lines.count(takeWord(line));
    } else if (key == "points") {
      header.points = lines.count(takeWord(line));
    } else if (key == "viewpoint") {
      if (!parseViewpoint(line, cloud)) lines.fail("VIEWPOINT needs 7 numbers");
    } else if (key == "data" && !line.empty()) {
      header.encoding = lowerCase(takeWord(line));
    } else if (key != "version") {
      lines.fail("not a PCD header: unexpected " + quote(word));
    }
  }
  return header;
}

void declareFields(const LineReader& lines, Header header, Cloud& cloud) {
  const std::size_t count = header.names.size();
  if (count == 0 || count > kMostFields) lines.fail("the header needs from 1 to 65536 FIELDS");
  if (header.sizes.empty()) header.sizes.assign(count, "4");
  if (header.types.empty()) header.types.assign(count, "F");
  if (header.counts.empty()) header.counts.assign(count, "1");
  if (header.sizes.size() != count || header.types.size() != count ||
      header.counts.size() != count) {
    lines.fail("FIELDS, SIZE, TYPE and COUNT differ in length");
  }
  for (std::size_t i = 0; i < count; ++i) {
    const std::optional<Type> type = pcdType(header.types[i], lines.count(header.sizes[i]));
    const std::size_t values = lines.count(header.counts[i]);
    if (!type) lines.fail("field " + quote(header.names[i]) + " has an unknown TYPE or SIZE");
    if (values > kMostFields) {
      lines.fail("field " + quote(header.names[i]) + " has a COUNT above 65536");
    }
    if (values > 0) cloud.fields.emplace_back(std::string(header.names[i]), *type, 0, values);
  }
  if (cloud.fields.empty()) lines.fail("every field has a COUNT of 0");
}

void declareShape(const LineReader& lines, const Header& header, Cloud& cloud) {
  if (!header.width && !header.points) lines.fail("the header has neither WIDTH nor POINTS");
  // Programs that append to a PCL cloud's points leave its width at 0.
  const bool has_shape = header.width && (*header.width > 0 || !header.points);
  const std::size_t height = has_shape ? std::max<std::size_t>(1, header.height.value_or(1)) : 1;
  const std::size_t width = has_shape ? *header.width : *header.points;
  if (width > kMostPoints / height || header.points.value_or(0) > kMostPoints) {
    lines.fail("the header promises more points than the limit of " + std::to_string(kMostPoints));
  }
  cloud.size = width * height;
  cloud.height = cloud.size > 0 ? height : 1;
  if (header.points.value_or(cloud.size) != cloud.size) {
    lines.fail("the header's POINTS is not its WIDTH times its HEIGHT");
  }
}

void readAsciiRow(const LineReader& lines, std::string_view line, Cloud& cloud) {
  for (Field& field : cloud.fields) {
    const std::size_t at = field.bytes.size();
    if (!isPadding(field)) field.bytes.resize(at + field.rowSize());
    for (std::size_t i = 0; i < field.count; ++i) {
      const std::string_view word = takeWord(line);
      if (isPadding(field)) continue;
      if (word.empty()) {
        lines.fail("the row is truncated: it has no value for " + quote(field.name));
      }
      if (!parseValue(word, field.type, &field.bytes[at + i * sizeOf(field.type)])) {
        lines.fail(quote(word) + " is not a value for field " + quote(field.name));
      }
    }
  }
  if (!line.empty()) lines.fail("the row has more values than the header has fields");
}

void readAscii(LineReader& lines, Cloud& cloud) {
  for (std::size_t row = 0; row < cloud.size; ++row) {
    const std::string_view line = lines.next();
    if (line.empty()) {
      lines.fail("the file is truncated: it ends after " + std::to_string(row) + " of " +
                 std::to_string(cloud.size) + " points");
    }
    readAsciiRow(lines, line, cloud);
  }
  const std::string_view more = lines.next();
  if (!more.empty() && more.front() != '\0' && more.front() != '#') {
    lines.fail("more rows than the " + std::to_string(cloud.size) + " that the header promises");
  }
}

void dropPadding(Cloud& cloud) {
  cloud.fields.erase(std::remove_if(cloud.fields.begin(), cloud.fields.end(), isPadding),
                     cloud.fields.end());
}

void readBinary(std::string_view body, std::size_t offset, Cloud& cloud) {
  const std::size_t stride = recordSize(cloud.fields);
  requireRecords(cloud.size, stride, body.size(), offset);
  const char* first = body.data();
  for (Field& field : cloud.fields) {
    if (!isPadding(field)) unpackField(first, stride, cloud.size, false, field);
    first += field.rowSize();
  }
}

void readCompressed(std::string_view body, std::size_t offset, Cloud& cloud) {
  constexpr std::size_t kLzfBestRatio = 88;  // Three bytes can repeat at most 264.
  constexpr std::size_t kSizes = 2 * sizeof(std::uint32_t);
  if (body.size() < kSizes) {
    failAtOffset(offset, "the file is truncated before its compressed block");
  }
  const auto packed = load<std::uint32_t>(body.data());
  const auto unpacked = load<std::uint32_t>(body.data() + sizeof packed);
  if (packed > body.size() - kSizes) {
    failAtOffset(offset, "the file is truncated: its compressed block is cut short");
  }
  // PCL leaves padding out of the block even where the header lists it.
  const auto fills_block = [&] {
    return unpacked % cloud.size == 0 && unpacked / cloud.size == recordSize(cloud.fields);
  };
  if (!fills_block()) dropPadding(cloud);
  if (!fills_block() || unpacked == 0 || unpacked > kLzfBestRatio * packed) {
    failAtOffset(offset, "the compressed block is corrupt: its size does not fit the header's " +
                             std::to_string(cloud.size) + " points");
  }
  Buffer<char> columns(unpacked);
  if (!unpackLzf(body.substr(kSizes, packed), columns)) {
    failAtOffset(offset, "the compressed block is corrupt");
  }
  const char* first = columns.data();
  for (Field& field : cloud.fields) {
    unpackField(first, field.rowSize(), cloud.size, false, field);
    first += field.bytes.size();
  }
}

}  // namespace

Cloud parsePcd(std::string_view content) {
  Cloud cloud;
  LineReader lines(content);
  const Header header = readHeader(lines, cloud);
  declareFields(lines, header, cloud);
  declareShape(lines, header, cloud);
  if (header.encoding == "ascii") {
    readAscii(lines, cloud);
  } else if (header.encoding != "binary" && header.encoding != "binary_compressed") {
    lines.fail("DATA must be ascii, binary or binary_compressed, not " + quote(header.encoding));
  } else if (cloud.size > 0) {
    const std::string_view body = lines.binaryRest();
    (header.encoding == "binary" ? readBinary : readCompressed)(body, lines.offset(), cloud);
  }
  dropPadding(cloud);
  addOrigin(cloud);
  cloud.crs = crsOfWkt(cloud.crs.wkt);
  restoreWideColour(cloud);
  return cloud;
}

}  // namespace pcl::lodd::detail
