// Layouts are those of the ASPRS LAS Specification 1.4, which covers the earlier versions.
// Version 1.5 only lengthens the header.
#pragma once

#include <array>
#include <vector>

#include "io/cloud/field.h"
#include "io/cloud/field_scales.h"

namespace pcl::lodd::detail {
namespace las {

constexpr std::size_t kShortHeader = 227;
constexpr std::size_t kLongHeader = 375;
constexpr std::array<std::size_t, 11> kRecordSizes = {20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67};
constexpr int kFirstExtendedFormat = 6;
// Those formats count the scan angle in these steps of a degree.
constexpr double kAngleStep = 0.006;

// Offsets in the file's header.
constexpr std::size_t kEncodingAt = 6;
constexpr std::size_t kVersionAt = 24;
constexpr std::size_t kSystemAt = 26;
constexpr std::size_t kSoftwareAt = 58;
constexpr std::size_t kDayAt = 90;
constexpr std::size_t kYearAt = 92;
constexpr std::size_t kHeaderSizeAt = 94;
constexpr std::size_t kPointsStartAt = 96;
constexpr std::size_t kRecordCountAt = 100;
constexpr std::size_t kFormatAt = 104;
constexpr std::size_t kStrideAt = 105;
constexpr std::size_t kShortCountAt = 107;
constexpr std::size_t kScalesAt = 131;
constexpr std::size_t kOffsetsAt = 155;
constexpr std::size_t kBoundsAt = 179;
constexpr std::size_t kWavesStartAt = 227;
constexpr std::size_t kExtendedStartAt = 235;
constexpr std::size_t kExtendedCountAt = 243;
constexpr std::size_t kLongCountAt = 247;

// Bits of the global encoding: times count from kTimeOrigin and not from the week's start;
// waveforms follow the points, or lie in a .wdp file; the coordinate system is WKT.
constexpr unsigned kStandardTime = 1;
constexpr unsigned kWavesInside = 2;
constexpr unsigned kWavesOutside = 4;
constexpr unsigned kUsesWkt = 16;
// Adjusted standard GPS time is 0 at this standard GPS time.
constexpr double kTimeOrigin = 1e9;
// LAZ sets the highest bit of the point format, and its first version set the next.
constexpr unsigned kCompressed = 128;
constexpr unsigned kFormatMask = 63;

/// Who defines a kind of record, and their number for it.
struct RecordKind {
  std::string_view user;
  std::uint16_t id;
};
constexpr RecordKind kExtraBytes = {"LASF_Spec", 4};
constexpr RecordKind kWaves = {"LASF_Spec", 65535};
constexpr RecordKind kWkt = {"LASF_Projection", 2112};
constexpr RecordKind kLaszip = {"laszip encoded", 22204};

}  // namespace las

/// A variable-length record.
struct LasRecord {
  std::string user;
  std::uint16_t id = 0;
  std::string description;
  std::string body;
  /// Whether it follows the points.
  bool extended = false;

  bool is(const las::RecordKind& kind) const { return id == kind.id && user == kind.user; }
};

/// All of a LAS file but its points.
struct LasHeader {
  /// The header proper.
  std::string bytes;
  std::vector<LasRecord> records;
  /// Whatever lies between the last record and the points.
  std::string gap;
  /// Where the points lie in the file that was read.
  std::size_t points_start = 0;
  std::size_t points_end = 0;
  /// Whether that file ends before the records that should follow its points do.
  bool cut_short = false;
  /// Whether it promised waveforms after its points, and had none there.
  bool lost_waves = false;

  template <typename T>
  T get(std::size_t at) const {
    return load<T>(&bytes[at]);
  }
  template <typename T>
  void set(std::size_t at, std::size_t value) {
    store(&bytes[at], static_cast<T>(value));
  }

  int minor() const { return get<std::uint8_t>(las::kVersionAt + 1); }
  /// Whether it has the 64-bit counts and the extended records of version 1.4.
  bool isLong() const { return minor() >= 4 && bytes.size() >= las::kLongHeader; }
  int format() const {
    return static_cast<int>(get<std::uint8_t>(las::kFormatAt) & las::kFormatMask);
  }
  bool compressed() const { return get<std::uint8_t>(las::kFormatAt) > las::kFormatMask; }
  std::size_t stride() const { return get<std::uint16_t>(las::kStrideAt); }

  /// Bits of the global encoding.
  bool has(unsigned bit) const { return (get<std::uint8_t>(las::kEncodingAt) & bit) != 0; }
  void flag(unsigned bit, bool on) {
    set<std::uint8_t>(las::kEncodingAt,
                      (get<std::uint8_t>(las::kEncodingAt) & ~bit) | (on ? bit : 0));
  }
  /// What its times count from.
  FieldScales scales() const;

  /// The body of the first record of a kind that has one; or else empty.
  std::string_view body(const las::RecordKind& kind) const;
  /// Makes this the only record of its kind. Throws FormatError if the version has no room for it.
  void put(const las::RecordKind& kind, const std::string& description, std::string body);

  /// The parts of a file before and after points that take `point_bytes`.
  std::pair<std::string, std::string> around(std::size_t point_bytes) const;
};

/// Throws FormatError.
LasHeader parseLasHeader(std::string_view content);

}  // namespace pcl::lodd::detail
