#include "io/las/las_slots.h"

#include "io/cloud/field_names.h"
#include "io/text/encoding.h"

namespace pcl::lodd::detail {
namespace {

// An extra field's description, and the offsets in it.
constexpr std::size_t kDescription = 192;
constexpr std::size_t kTypeAt = 2, kOptionsAt = 3, kNameAt = 4, kNoDataAt = 40;
constexpr std::size_t kScaleAt = 112, kOffsetAt = 136;
constexpr std::size_t kLongestName = 32;
constexpr unsigned kHasNoData = 1, kHasScale = 8, kHasOffset = 16;
/// Types 1 to 10. The next ten are pairs of them, and the ten after those are triples.
constexpr std::array kTypes = {Type::u8,  Type::i8,  Type::u16, Type::i16, Type::u32,
                               Type::i32, Type::u64, Type::i64, Type::f32, Type::f64};

/// Lays out slots from left to right.
struct Cursor {
  std::vector<LasSlot> slots;
  std::size_t at = 0;

  LasSlot& take(const std::string& name, Type type, std::size_t count = 1) {
    slots.push_back({name, at, type, type, count, 0, 0, {}, ""});
    at += count * sizeOf(type);
    return slots.back();
  }

  /// One byte, as fields of the given widths from its lowest bit up.
  void takeBits(std::initializer_list<std::pair<const char*, unsigned>> parts) {
    unsigned shift = 0;
    for (const auto& [name, width] : parts) {
      slots.push_back({name, at, Type::u8, Type::u8, 1, shift, width, {}, ""});
      shift += width;
    }
    ++at;
  }
};

/// False if the description has an unknown type, or does not fit the record.
bool takeDescribed(Cursor& cursor, const std::string& name, const char* description,
                   std::size_t stride) {
  const std::size_t code = load<std::uint8_t>(description + kTypeAt);
  const unsigned options = load<std::uint8_t>(description + kOptionsAt);
  // Type 0 is plain bytes, and its options are their number.
  const Type type = code == 0 ? Type::u8 : kTypes.at((code - 1) % kTypes.size());
  const std::size_t count = code == 0 ? options : 1 + (code - 1) / kTypes.size();
  if (code > 3 * kTypes.size() || cursor.at + count * sizeOf(type) > stride) return false;
  if (count == 0) return true;
  LasSlot& slot = cursor.take(name, type, count);
  slot.description.assign(description, kDescription);
  const bool scaled = code != 0 && (options & (kHasScale | kHasOffset)) != 0;
  if (!scaled && !(isFloating(type) && (options & kHasNoData) != 0)) return true;
  if (scaled) slot.type = Type::f64;
  slot.scalings.resize(count);
  for (LasScaling& scaling : slot.scalings) {
    if ((options & kHasScale) != 0) scaling.scale = load<double>(description + kScaleAt);
    if ((options & kHasOffset) != 0) scaling.offset = load<double>(description + kOffsetAt);
    if ((options & kHasNoData) != 0) {
      scaling.no_data = load<std::array<char, 8>>(description + kNoDataAt);
    }
    description += sizeof(double);
  }
  return true;
}

}  // namespace

std::vector<LasSlot> standardSlots(const LasHeader& header) {
  const auto among = [&](std::initializer_list<int> formats) {
    return std::find(formats.begin(), formats.end(), header.format()) != formats.end();
  };
  Cursor cursor;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    LasSlot& slot = cursor.take({"xyz"[axis]}, Type::i32);
    slot.type = Type::f64;
    slot.scalings = {{header.get<double>(las::kScalesAt + sizeof(double) * axis),
                      header.get<double>(las::kOffsetsAt + sizeof(double) * axis), std::nullopt}};
  }
  cursor.take("intensity", Type::u16);
  if (header.format() < las::kFirstExtendedFormat) {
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
  return cursor.slots;
}

std::vector<LasSlot> lasSlots(const LasHeader& header, std::vector<std::string>& warnings) {
  const std::size_t stride = header.stride();
  Cursor cursor{standardSlots(header), las::kRecordSizes.at(header.format())};
  // Some programs add a record of their own instead of lengthening the one that is there.
  std::string descriptions;
  for (const LasRecord& record : header.records) {
    if (record.is(las::kExtraBytes)) descriptions += record.body;
  }
  for (std::string_view rest = descriptions; rest.size() >= kDescription;
       rest.remove_prefix(kDescription)) {
    const std::string name(&rest[kNameAt], strnlen(&rest[kNameAt], kLongestName));
    if (takeDescribed(cursor, name, rest.data(), stride)) continue;
    if (cursor.at < stride) {
      warnings.push_back("the description of the extra field " + quote(name) +
                         " is faulty; the bytes from there on are kept as extra_bytes");
    }
    break;
  }
  if (cursor.at < stride) cursor.take("extra_bytes", Type::u8, stride - cursor.at);
  std::vector<std::string> names;
  for (const LasSlot& slot : cursor.slots) names.push_back(slot.name);
  makeUnique(names);
  for (std::size_t i = 0; i < names.size(); ++i) cursor.slots[i].name = names[i];
  return cursor.slots;
}

std::string describeExtra(const Field& field) {
  std::string description(kDescription, '\0');
  field.name.copy(&description[kNameAt], kLongestName);
  if (field.count > 1) {
    description[kOptionsAt] = static_cast<char>(field.count);
  } else {
    const auto index = std::find(kTypes.begin(), kTypes.end(), field.type) - kTypes.begin();
    description[kTypeAt] = static_cast<char>(1 + index);
  }
  return description;
}

}  // namespace pcl::lodd::detail
