// Layouts are those of the ASPRS LAS Specification 1.4, which covers the earlier versions.
// Version 1.5 only lengthens the header.
#include <cmath>

#include "io/cloud/records.h"
#include "io/las/las.h"
#include "io/las/las_records.h"
#include "io/text/text.h"

namespace pcl::lodd::detail {
namespace {

constexpr std::size_t kShortHeader = 227;
constexpr std::size_t kLongHeader = 375;
constexpr std::array<std::size_t, 11> kRecordSizes = {20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67};

// Offsets in the file's header.
constexpr std::size_t kEncodingAt = 6;
constexpr std::size_t kVersionAt = 24;
constexpr std::size_t kHeaderSizeAt = 94;
constexpr std::size_t kPointsStartAt = 96;
constexpr std::size_t kFormatAt = 104;
constexpr std::size_t kRecordSizeAt = 105;
constexpr std::size_t kShortCountAt = 107;
constexpr std::size_t kScalesAt = 131;
constexpr std::size_t kOffsetsAt = 155;
constexpr std::size_t kWavesStartAt = 227;
constexpr std::size_t kExtendedStartAt = 235;
constexpr std::size_t kExtendedCountAt = 243;
constexpr std::size_t kLongCountAt = 247;
// The bit of the global encoding that says that waveforms follow the points.
constexpr int kWavesInside = 2;
// LAZ sets one of the two high bits of the point format.
constexpr int kFirstCompressedFormat = 64;

/// The content of the record that describes the extra bytes, if it is among `records`. `Length` is
/// the type of a record's length, which is wider in the extended records after the points.
template <typename Length>
std::string_view extraBytesRecord(std::string_view records) {
  constexpr std::size_t kRecordHeader = 52 + sizeof(Length);
  constexpr std::size_t kUserAt = 2, kIdAt = 18, kLengthAt = 20;
  constexpr int kExtraBytesId = 4;
  while (records.size() >= kRecordHeader) {
    const std::string_view body = records.substr(kRecordHeader, load<Length>(&records[kLengthAt]));
    if (startsWith(records.substr(kUserAt), "LASF_Spec") &&
        load<std::uint16_t>(&records[kIdAt]) == kExtraBytesId) {
      return body;
    }
    records.remove_prefix(kRecordHeader + body.size());
  }
  return {};
}

/// Where the header's field at `at` says that something starts after the points; or else the end.
std::size_t partAfterPoints(std::string_view content, std::size_t at, std::size_t start) {
  const auto part = load<std::uint64_t>(&content[at]);
  return part >= start && part < content.size() ? part : content.size();
}

/// Sets the cloud's size from the header's two counts, of which either may be 0 for unset, and
/// from the number of records that the file has room for. Any disagreement gets a warning.
void chooseCount(std::size_t legacy, std::size_t extended, std::size_t room, Cloud& cloud) {
  // The specification gives the legacy count precedence. The file's size is better evidence.
  cloud.size = legacy == 0 || (extended == room && extended > 0) ? extended : legacy;
  if (cloud.size == 0) cloud.size = room;
  const std::string outcome = "; " + std::to_string(cloud.size) + " are read";
  if (legacy > 0 && extended > 0 && legacy != extended) {
    cloud.warnings.push_back("its header's point counts disagree: the legacy count is " +
                             std::to_string(legacy) + ", and the extended count " +
                             std::to_string(extended) + outcome);
  } else if (std::max(legacy, extended) < room) {
    cloud.warnings.push_back("its point counts disagree: the header counts " +
                             std::to_string(std::max(legacy, extended)) +
                             ", and the file has room for " + std::to_string(room) + outcome);
  }
}

}  // namespace

Cloud refuseLaz(std::string_view /*content*/) {
  throw FormatError(
      "LAZ is compressed; convert it to LAS first, with `laszip -i in.laz -o out.las` or "
      "`pdal translate in.laz out.las`");
}

Cloud parseLas(std::string_view content) {
  if (!startsWith(content, "LASF")) {
    failAtOffset(0, "not a LAS file: it does not start with 'LASF'");
  }
  if (content.size() < kShortHeader) {
    failAtOffset(content.size(), "the file is truncated within its header");
  }
  const int minor = load<std::uint8_t>(&content[kVersionAt + 1]);
  if (content[kVersionAt] != 1 || minor > 5) {
    failAtOffset(kVersionAt, "only LAS 1.0 to 1.5 can be read");
  }
  const std::size_t header = load<std::uint16_t>(&content[kHeaderSizeAt]);
  const std::size_t start = load<std::uint32_t>(&content[kPointsStartAt]);
  const int format = load<std::uint8_t>(&content[kFormatAt]);
  const std::size_t stride = load<std::uint16_t>(&content[kRecordSizeAt]);
  if (format >= kFirstCompressedFormat) refuseLaz(content);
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

  const bool is_long = minor >= 4 && header >= kLongHeader;
  const bool has_extended = is_long && load<std::uint32_t>(&content[kExtendedCountAt]) > 0;
  const std::size_t extended_start =
      has_extended ? partAfterPoints(content, kExtendedStartAt, start) : content.size();
  std::size_t end = extended_start;
  if (minor >= 3 && header >= kExtendedStartAt && (content[kEncodingAt] & kWavesInside) != 0) {
    end = std::min(end, partAfterPoints(content, kWavesStartAt, start));
  }

  Cloud cloud;
  chooseCount(load<std::uint32_t>(&content[kShortCountAt]),
              is_long ? load<std::uint64_t>(&content[kLongCountAt]) : 0, (end - start) / stride,
              cloud);
  requireRecords(cloud.size, stride, end - start, start);
  LasCursor cursor{content.data() + start, stride, cloud};
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const auto scale = load<double>(&content[kScalesAt + sizeof(double) * axis]);
    const auto offset = load<double>(&content[kOffsetsAt + sizeof(double) * axis]);
    if (!std::isnormal(scale) || !std::isfinite(offset)) {
      failAtOffset(kScalesAt + sizeof(double) * axis, "a coordinate's scale or offset is unusable");
    }
    cursor.takeScaled({"xyz"[axis]}, Type::i32, {{scale, offset, std::nullopt}});
  }
  takeStandardFields(cursor, format);
  const std::string_view described =
      extraBytesRecord<std::uint16_t>(content.substr(header, start - header));
  takeExtraBytes(cursor, described.empty()
                             ? extraBytesRecord<std::uint64_t>(content.substr(extended_start))
                             : described);
  return cloud;
}

}  // namespace pcl::lodd::detail
