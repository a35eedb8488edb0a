#include "io/las/las_slots.h"

#include <cctype>
#include <set>

#include "io/cloud/field_names.h"
#include "io/text/encoding.h"
#include "io/text/text.h"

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

/// In lower case, with an underscore for each sign of ASCII that is no letter or digit.
std::string nameKey(const std::string& name) {
  std::string key = lowerCase(name);
  std::replace_if(
      key.begin(), key.end(), [](unsigned char c) { return c < 0x80 && std::isalnum(c) == 0; },
      '_');
  return key;
}

/// The most of a text in UTF-8 that fits in so many bytes.
std::string cutTo(const std::string& text, std::size_t size) {
  while (size > 0 && size < text.size() && (static_cast<unsigned char>(text[size]) & 0xC0U) == 0x80)
    --size;
  return text.substr(0, size);
}

void setName(std::string name, LasSlot& slot) {
  name.resize(kLongestName);
  slot.description.replace(kNameAt, kLongestName, name);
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
  if (field.count > 1) {
    description[kOptionsAt] = static_cast<char>(field.count);
  } else {
    const auto index = std::find(kTypes.begin(), kTypes.end(), field.type) - kTypes.begin();
    description[kTypeAt] = static_cast<char>(1 + index);
  }
  return description;
}

void nameExtras(const LasHeader& header, const std::vector<LasSlot*>& kept,
                const std::vector<LasSlot*>& added, std::vector<std::string>& warnings) {
  // laspy has these names for the bytes that hold several fields.
  std::set<std::string> taken = {nameKey("bit_fields"), nameKey("raw_classification")};
  for (const LasSlot& slot : standardSlots(header)) taken.insert(nameKey(slot.name));
  // Names that serve as they are come first, so that no other is cut down to one of them.
  std::vector<LasSlot*> unnamed;
  for (const std::vector<LasSlot*>* slots : {&kept, &added}) {
    for (LasSlot* slot : *slots) {
      const std::string name = slots == &kept ? slot->name : asUtf8(slot->name);
      if (name.size() <= kLongestName && (taken.insert(nameKey(name)).second || slots == &kept)) {
        setName(name, *slot);
      } else {
        unnamed.push_back(slot);
      }
    }
  }
  std::vector<std::string> changes;
  std::size_t number = 1;
  for (LasSlot* slot : unnamed) {
    const std::string whole = asUtf8(slot->name);
    std::string name = cutTo(whole, kLongestName);
    while (!taken.insert(nameKey(name)).second) {
      const std::string suffix = "_" + std::to_string(++number);
      name = cutTo(whole, kLongestName - suffix.size()) + suffix;
    }
    setName(name, *slot);
    changes.push_back(quote(name));
  }
  if (changes.empty()) return;
  warnings.push_back(
      "LAS needs names that differ within 32 bytes, so some fields are renamed, in their order, "
      "to " +
      listOf(changes, "and"));
}

}  // namespace pcl::lodd::detail
