#include "io/e57/e57_records.h"

#include <limits>

#include "core/bits.h"
#include "core/parallel.h"
#include "io/cloud/records.h"
#include "io/cloud/scans.h"
#include "io/text/encoding.h"
#include "io/text/numbers.h"

namespace pcl::lodd::detail {
namespace {

using Kind = E57Column::Kind;

// A section's header, and the offsets in it.
constexpr std::size_t kSectionHeader = 32, kSectionLengthAt = 8, kFirstPacketAt = 16;
constexpr char kRecordSection = 1;
// A packet starts with its type, flags and length. Data then has its streams' number and lengths.
constexpr std::size_t kPacketHeader = 4, kPacketLengthAt = 2, kStreamLengthsAt = 6;
constexpr char kIndexPacket = 0, kDataPacket = 1, kEmptyPacket = 2;

std::uint64_t rangeOf(const E57Column& column) {
  return static_cast<std::uint64_t>(column.maximum) - static_cast<std::uint64_t>(column.minimum);
}

unsigned bitsOf(const E57Column& column) {
  if (column.kind == Kind::single) return 32;
  if (column.kind == Kind::real) return 64;
  return rangeOf(column) == 0 ? 0 : 64 - leadingZeros(rangeOf(column));
}

/// For an integer, the narrowest type that holds its range.
Type typeOf(const E57Column& column) {
  if (column.kind != Kind::integer) return column.kind == Kind::single ? Type::f32 : Type::f64;
  for (const Type type : {Type::u8, Type::i8, Type::u16, Type::i16, Type::u32, Type::i32}) {
    const bool fits = withType(type, [&](auto zero) {
      using Limits = std::numeric_limits<decltype(zero)>;
      return static_cast<double>(column.minimum) >= static_cast<double>(Limits::lowest()) &&
             static_cast<double>(column.maximum) <= static_cast<double>(Limits::max());
    });
    if (fits) return type;
  }
  return Type::i64;
}

/// Appends a data packet's part of each stream. False if the packet contradicts itself or the scan.
bool appendPacket(std::string_view packet, std::vector<std::string>& streams) {
  std::size_t at = kStreamLengthsAt + 2 * streams.size();
  if (packet.size() < at || load<std::uint16_t>(&packet[kPacketHeader]) != streams.size())
    return false;
  for (std::size_t i = 0; i < streams.size(); ++i) {
    const std::size_t length = load<std::uint16_t>(&packet[kStreamLengthsAt + 2 * i]);
    if (length > packet.size() - at) return false;
    streams[i] += packet.substr(at, length);
    at += length;
  }
  return true;
}

/// Values follow each other with no gap, lowest bit first.
void unpackIntegers(std::string stream, const E57Column& column, std::size_t rows, Field& field) {
  const unsigned bits = bitsOf(column);
  const std::uint64_t mask = bits == 64 ? UINT64_MAX : (std::uint64_t{1} << bits) - 1;
  const DecimalScale scaled(column.scale, column.offset);
  const std::size_t size = field.rowSize();
  stream.append(sizeof mask + 1, '\0');
  field.bytes.resize(rows * size);
  parallelEach(rows, kLightGrain, [&](std::size_t row) {
    const char* first = &stream[row * bits / 8];
    const unsigned shift = row * bits % 8;
    std::uint64_t stored = load<std::uint64_t>(first) >> shift;
    if (shift > 0)
      stored |= std::uint64_t{load<std::uint8_t>(first + sizeof stored)} << (64 - shift);
    const auto value =
        static_cast<std::int64_t>(static_cast<std::uint64_t>(column.minimum) + (stored & mask));
    if (column.kind == Kind::scaled) {
      store(&field.bytes[row * size], scaled(static_cast<double>(value)));
    } else if (size == sizeof value) {
      store(&field.bytes[row * size], value);
    } else {
      field.set(row, static_cast<double>(value));
    }
  });
}

}  // namespace

std::vector<std::string> E57Records::readStreams(const E57Scan& scan) {
  std::vector<std::string> streams(scan.columns.size());
  if (scan.records == 0) return streams;
  const std::string what = "the section of " + scan.label;
  const std::size_t start = pages_.logical(scan.section);
  const std::string header = pages_.read(start, kSectionHeader, what);
  const auto length = load<std::uint64_t>(&header[kSectionLengthAt]);
  std::size_t at = pages_.logical(load<std::uint64_t>(&header[kFirstPacketAt]));
  if (header[0] != kRecordSection || at < start + kSectionHeader) {
    failAtOffset(scan.section, what + " has a corrupt header");
  }
  pages_.require(start, length, what);
  if (length > unread_) failAtOffset(scan.section, what + " overlaps another");
  unread_ -= length;
  for (const std::size_t end = start + length; at < end && end - at >= kPacketHeader;) {
    const std::string first = pages_.read(at, kPacketHeader, what);
    if (first == std::string(kPacketHeader, '\0')) break;  // Padding.
    const std::size_t size = load<std::uint16_t>(&first[kPacketLengthAt]) + 1;
    const bool sound =
        size >= kPacketHeader && size <= end - at &&
        (first[0] == kDataPacket ? appendPacket(pages_.read(at, size, what), streams)
                                 : first[0] == kIndexPacket || first[0] == kEmptyPacket);
    if (!sound) failAtOffset(pages_.physical(at), "a packet of " + scan.label + " is corrupt");
    at += size;
  }
  return streams;
}

Cloud E57Records::read(const E57Scan& scan) {
  const std::size_t unread_before = unread_;
  std::vector<std::string> streams = readStreams(scan);
  Cloud cloud;
  cloud.size = scan.records;
  for (std::size_t i = 0; i < streams.size(); ++i) {
    const E57Column& column = scan.columns[i];
    if (column.kind == Kind::string) continue;
    const unsigned bits = bitsOf(column);
    if (bits > 0 && 8 * streams[i].size() / bits < cloud.size) {
      failAtOffset(scan.section, scan.label + " is truncated: it promises " +
                                     std::to_string(cloud.size) + " points, and has " +
                                     std::to_string(8 * streams[i].size() / bits) + " values of " +
                                     quote(column.name));
    }
    cloud.fields.emplace_back(column.name, typeOf(column));
  }
  requireProportion(cloud.size, std::max<std::size_t>(1, recordSize(cloud.fields)),
                    unread_before - unread_);
  auto field = cloud.fields.begin();
  for (std::size_t i = 0; i < streams.size(); ++i) {
    const E57Column& column = scan.columns[i];
    std::string stream = std::move(streams[i]);
    if (column.kind == Kind::single || column.kind == Kind::real) {
      field->bytes.assign(stream.data(), stream.data() + cloud.size * field->rowSize());
    } else if (column.kind != Kind::string) {
      unpackIntegers(std::move(stream), column, cloud.size, *field);
    }
    if (column.kind != Kind::string) ++field;
  }
  return cloud;
}

}  // namespace pcl::lodd::detail
