// Layouts are those of the ASPRS LAS Specification 1.4, which covers the earlier versions.
#include <cmath>

#include "core/parallel.h"
#include "io/formats.h"
#include "io/records.h"
#include "io/text.h"

namespace pcl::lodd::detail {
namespace {

constexpr std::size_t kShortHeader = 227;
constexpr std::size_t kLongHeader = 375;
constexpr int kFirstExtendedFormat = 6;
constexpr std::array<std::size_t, 11> kRecordSizes = {20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67};

// Offsets in the file's header.
constexpr std::size_t kVersionAt = 24;
constexpr std::size_t kHeaderSizeAt = 94;
constexpr std::size_t kPointsStartAt = 96;
constexpr std::size_t kFormatAt = 104;
constexpr std::size_t kRecordSizeAt = 105;
constexpr std::size_t kShortCountAt = 107;
constexpr std::size_t kScalesAt = 131;
constexpr std::size_t kOffsetsAt = 155;
constexpr std::size_t kLongCountAt = 247;
// LAZ sets one of the two high bits of the point format.
constexpr int kFirstCompressedFormat = 64;

/// Takes the fields of the point records from left to right.
struct RecordCursor {
  const char* records;
  std::size_t stride;
  Cloud& cloud;
  std::size_t at = 0;

  void take(const std::string& name, Type type, std::size_t count = 1) {
    Field& field = cloud.fields.emplace_back(name, type, 0, count);
    if (cloud.size > 0) unpackField(records + at, stride, cloud.size, false, field);
    at += field.rowSize();
  }

  /// One byte, as fields of the given widths from its lowest bit up.
  void takeBits(std::initializer_list<std::pair<const char*, unsigned>> parts) {
    unsigned shift = 0;
    for (const auto& [name, width] : parts) {
      Field& field = cloud.fields.emplace_back(name, Type::u8, cloud.size);
      for (std::size_t row = 0; row < cloud.size; ++row) {
        const unsigned byte = load<std::uint8_t>(records + row * stride + at);
        field.bytes[row] = static_cast<char>(byte >> shift & ((1U << width) - 1));
      }
      shift += width;
    }
    ++at;
  }

  void takeScaled(const std::string& name, Type type, double scale, double offset) {
    take(name, type);
    // Dividing by 1000 gives the double nearest to the decimal; multiplying by 0.001 may not.
    const double steps = std::round(1 / scale);
    const bool decimal = steps >= 1 && 1 / steps == scale;
    Field scaled(name, Type::f64, cloud.size);
    parallelEach(cloud.size, kLightGrain, [&](std::size_t row) {
      const double stored = cloud.fields.back().value(row);
      scaled.set(row, decimal ? (stored + offset * steps) / steps : stored * scale + offset);
    });
    cloud.fields.back() = std::move(scaled);
  }
};

void takeStandardFields(RecordCursor& cursor, int format) {
  const auto among = [&](std::initializer_list<int> formats) {
    return std::find(formats.begin(), formats.end(), format) != formats.end();
  };
  cursor.take("intensity", Type::u16);
  if (format < kFirstExtendedFormat) {
    cursor.takeBits({{"return_number", 3},
                     {"number_of_returns", 3},
                     {"scan_direction", 1},
                     {"edge_of_flight_line", 1}});
    cursor.takeBits({{"classification", 5}, {"classification_flags", 3}});
    cursor.take("scan_angle_rank", Type::i8);
    cursor.take("user_data", Type::u8);
  } else {
    cursor.takeBits({{"return_number", 4}, {"number_of_returns", 4}});
    cursor.takeBits({{"classification_flags", 4},
                     {"scanner_channel", 2},
                     {"scan_direction", 1},
                     {"edge_of_flight_line", 1}});
    cursor.take("classification", Type::u8);
    cursor.take("user_data", Type::u8);
    cursor.take("scan_angle", Type::i16);
  }
  cursor.take("point_source_id", Type::u16);
  if (!among({0, 2})) cursor.take("gps_time", Type::f64);
  if (among({2, 3, 5, 7, 8, 10})) {
    for (const char* channel : {"red", "green", "blue"}) cursor.take(channel, Type::u16);
  }
  if (among({8, 10})) cursor.take("nir", Type::u16);
  if (among({4, 5, 9, 10})) cursor.take("wave_packet", Type::u8, 29);
}

/// The content of the record that describes the extra bytes, if there is one.
std::string_view extraBytesRecord(std::string_view records) {
  constexpr std::size_t kRecordHeader = 54;
  constexpr std::size_t kUserAt = 2, kIdAt = 18, kLengthAt = 20;
  constexpr int kExtraBytesId = 4;
  while (records.size() >= kRecordHeader) {
    const std::string_view body =
        records.substr(kRecordHeader, load<std::uint16_t>(&records[kLengthAt]));
    if (startsWith(records.substr(kUserAt), "LASF_Spec") &&
        load<std::uint16_t>(&records[kIdAt]) == kExtraBytesId) {
      return body;
    }
    records.remove_prefix(kRecordHeader + body.size());
  }
  return {};
}

void takeExtraBytes(RecordCursor& cursor, std::string_view descriptions) {
  constexpr std::size_t kDescription = 192;
  constexpr std::size_t kTypeAt = 2, kOptionsAt = 3, kNameAt = 4, kScaleAt = 112, kOffsetAt = 136;
  constexpr std::size_t kLongestName = 32;
  constexpr int kHasScale = 8, kHasOffset = 16;
  constexpr std::array kTypes = {Type::u8,  Type::i8,  Type::u16, Type::i16, Type::u32,
                                 Type::i32, Type::u64, Type::i64, Type::f32, Type::f64};
  for (; descriptions.size() >= kDescription; descriptions.remove_prefix(kDescription)) {
    const std::size_t code = load<std::uint8_t>(&descriptions[kTypeAt]);
    if (code < 1 || code > kTypes.size() || cursor.at + sizeOf(kTypes[code - 1]) > cursor.stride) {
      break;
    }
    const std::string name(&descriptions[kNameAt], strnlen(&descriptions[kNameAt], kLongestName));
    const bool scaled = (descriptions[kOptionsAt] & kHasScale) != 0;
    const bool shifted = (descriptions[kOptionsAt] & kHasOffset) != 0;
    if (scaled || shifted) {
      cursor.takeScaled(name, kTypes[code - 1], scaled ? load<double>(&descriptions[kScaleAt]) : 1,
                        shifted ? load<double>(&descriptions[kOffsetAt]) : 0);
    } else {
      cursor.take(name, kTypes[code - 1]);
    }
  }
  if (cursor.at < cursor.stride) cursor.take("extra_bytes", Type::u8, cursor.stride - cursor.at);
}

}  // namespace

Cloud parseLas(std::string_view content) {
  if (!startsWith(content, "LASF")) {
    failAtOffset(0, "not a LAS file: it does not start with 'LASF'");
  }
  if (content.size() < kShortHeader) {
    failAtOffset(content.size(), "the file is truncated within its header");
  }
  const int minor = load<std::uint8_t>(&content[kVersionAt + 1]);
  if (content[kVersionAt] != 1 || minor > 4) {
    failAtOffset(kVersionAt, "only LAS 1.0 to 1.4 can be read");
  }
  const std::size_t header = load<std::uint16_t>(&content[kHeaderSizeAt]);
  const std::size_t start = load<std::uint32_t>(&content[kPointsStartAt]);
  const int format = load<std::uint8_t>(&content[kFormatAt]);
  const std::size_t stride = load<std::uint16_t>(&content[kRecordSizeAt]);
  if (format >= kFirstCompressedFormat) throw FormatError(kLazAdvice);
  if (format >= static_cast<int>(kRecordSizes.size())) {
    failAtOffset(kFormatAt, "unknown point format " + std::to_string(format));
  }
  if (stride < kRecordSizes.at(format)) {
    failAtOffset(kRecordSizeAt, "the records are too short for their point format");
  }
  if (header < kShortHeader || start < header) {
    failAtOffset(kHeaderSizeAt, "the points start inside the header");
  }
  if (start > content.size()) {
    failAtOffset(content.size(), "the file is truncated before its points");
  }

  Cloud cloud;
  cloud.size = load<std::uint32_t>(&content[kShortCountAt]);
  if (minor == 4 && header >= kLongHeader && load<std::uint64_t>(&content[kLongCountAt]) > 0) {
    cloud.size = load<std::uint64_t>(&content[kLongCountAt]);
  }
  requireRecords(cloud.size, stride, content.size() - start, start);
  RecordCursor cursor{content.data() + start, stride, cloud};
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const auto scale = load<double>(&content[kScalesAt + sizeof(double) * axis]);
    const auto offset = load<double>(&content[kOffsetsAt + sizeof(double) * axis]);
    if (!std::isnormal(scale) || !std::isfinite(offset)) {
      failAtOffset(kScalesAt + sizeof(double) * axis, "a coordinate's scale or offset is unusable");
    }
    cursor.takeScaled({"xyz"[axis]}, Type::i32, scale, offset);
  }
  takeStandardFields(cursor, format);
  takeExtraBytes(cursor, extraBytesRecord(content.substr(header, start - header)));
  return cloud;
}

}  // namespace pcl::lodd::detail
