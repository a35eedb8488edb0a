#include "io/las/las_records.h"

#include <cmath>
#include <limits>

#include "core/parallel.h"
#include "io/cloud/records.h"
#include "io/text/encoding.h"
#include "io/text/numbers.h"

namespace pcl::lodd::detail {
namespace {

constexpr int kFirstExtendedFormat = 6;

// An extra field's description, and the offsets in it.
constexpr std::size_t kDescription = 192;
constexpr std::size_t kTypeAt = 2, kOptionsAt = 3, kNameAt = 4, kNoDataAt = 40;
constexpr std::size_t kScaleAt = 112, kOffsetAt = 136;
constexpr std::size_t kLongestName = 32;
constexpr unsigned kHasNoData = 1, kHasScale = 8, kHasOffset = 16;
/// Types 1 to 10. The next ten are pairs of them, and the ten after those are triples.
constexpr std::array kTypes = {Type::u8,  Type::i8,  Type::u16, Type::i16, Type::u32,
                               Type::i32, Type::u64, Type::i64, Type::f32, Type::f64};

bool isNoData(Type type, const char* stored, const std::array<char, 8>& no_data) {
  return withType(type, [&](auto zero) {
    using T = decltype(zero);
    if constexpr (std::is_floating_point_v<T>) {
      return load<T>(stored) == static_cast<T>(load<double>(no_data.data()));
    } else {
      return load<T>(stored) == load<T>(no_data.data());
    }
  });
}

/// False if the description has an unknown type, or does not fit the record.
bool takeDescribed(LasCursor& cursor, const std::string& name, const char* description) {
  const std::size_t code = load<std::uint8_t>(description + kTypeAt);
  const unsigned options = load<std::uint8_t>(description + kOptionsAt);
  // Type 0 is plain bytes, and its options are their number.
  const Type type = code == 0 ? Type::u8 : kTypes.at((code - 1) % kTypes.size());
  const std::size_t count = code == 0 ? options : 1 + (code - 1) / kTypes.size();
  if (code > 3 * kTypes.size() || cursor.at + count * sizeOf(type) > cursor.stride) return false;
  const bool scaled = code != 0 && (options & (kHasScale | kHasOffset)) != 0;
  if (!scaled && !(isFloating(type) && (options & kHasNoData) != 0)) {
    if (count > 0) cursor.take(name, type, count);
    return true;
  }
  std::vector<LasScaling> scalings(count);
  for (LasScaling& scaling : scalings) {
    if ((options & kHasScale) != 0) scaling.scale = load<double>(description + kScaleAt);
    if ((options & kHasOffset) != 0) scaling.offset = load<double>(description + kOffsetAt);
    if ((options & kHasNoData) != 0) {
      scaling.no_data = load<std::array<char, 8>>(description + kNoDataAt);
    }
    description += sizeof(double);
  }
  cursor.takeScaled(name, type, scalings, scaled ? Type::f64 : type);
  return true;
}

}  // namespace

void LasCursor::take(const std::string& name, Type type, std::size_t count) {
  Field& field = cloud.fields.emplace_back(name, type, 0, count);
  if (cloud.size > 0) unpackField(records + at, stride, cloud.size, false, field);
  at += field.rowSize();
}

void LasCursor::takeBits(std::initializer_list<std::pair<const char*, unsigned>> parts) {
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

void LasCursor::takeScaled(const std::string& name, Type type,
                           const std::vector<LasScaling>& scalings, Type result) {
  Field& field = cloud.fields.emplace_back(name, result, cloud.size, scalings.size());
  for (std::size_t i = 0; i < scalings.size(); ++i, at += sizeOf(type)) {
    const LasScaling& scaling = scalings[i];
    const DecimalScale scaled(scaling.scale, scaling.offset);
    parallelEach(cloud.size, kLightGrain, [&](std::size_t row) {
      const char* stored = records + row * stride + at;
      const bool absent = scaling.no_data && isNoData(type, stored, *scaling.no_data);
      field.set(
          row, absent ? std::numeric_limits<double>::quiet_NaN() : scaled(loadAs(type, stored)), i);
    });
  }
}

void takeStandardFields(LasCursor& cursor, int format) {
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

void takeExtraBytes(LasCursor& cursor, std::string_view descriptions) {
  for (; descriptions.size() >= kDescription; descriptions.remove_prefix(kDescription)) {
    const std::string name(&descriptions[kNameAt], strnlen(&descriptions[kNameAt], kLongestName));
    if (takeDescribed(cursor, name, descriptions.data())) continue;
    if (cursor.at < cursor.stride) {
      cursor.cloud.warnings.push_back(
          "the description of the extra field " + quote(name) +
          " is faulty; the bytes from there on are kept as extra_bytes");
    }
    break;
  }
  if (cursor.at < cursor.stride) cursor.take("extra_bytes", Type::u8, cursor.stride - cursor.at);
}

}  // namespace pcl::lodd::detail
