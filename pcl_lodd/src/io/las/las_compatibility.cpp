#include "io/las/las_compatibility.h"

#include <cmath>

#include "core/parallel.h"
#include "core/statistics.h"
#include "io/las/las_slots.h"

namespace pcl::lodd::detail {
namespace {

constexpr las::RecordKind kCompatible = {"lascompatible", 22204};

/// Where the extra bytes lie that complete an old record.
struct Remainders {
  std::size_t angle, returns, classification, flags;
};

/// Fills the first 22 bytes of an extended record from the first 20 of an old one.
void widenCore(const char* old, const Remainders& rest, char* record) {
  const auto byte = [&](std::size_t at) -> unsigned { return load<std::uint8_t>(old + at); };
  const auto put = [&](std::size_t at, unsigned value) { record[at] = static_cast<char>(value); };
  // The position and the intensity.
  std::copy_n(old, 14, record);
  const unsigned number = (byte(14) & 7U) + (byte(rest.returns) >> 4U);
  const unsigned count = (byte(14) >> 3U & 7U) + (byte(rest.returns) & 15U);
  put(14, (number & 15U) | count << 4U);
  // Three flags; then overlap and the channel; then the scan's direction and edge.
  put(15, byte(15) >> 5U | (byte(rest.flags) & 7U) << 3U | (byte(14) & 0xC0U));
  put(16, (byte(15) & 31U) + byte(rest.classification));
  put(17, byte(17));
  const long angle = std::lround(load<std::int8_t>(old + 16) / las::kAngleStep);
  store(record + 18, static_cast<std::int16_t>(angle + load<std::int16_t>(old + rest.angle)));
  // The point's source.
  std::copy_n(old + 18, 2, record + 20);
}

void widenHeader(LasHeader& header) {
  // The record repeats the header from its waveforms' start on, and is longer for version 1.5.
  constexpr std::size_t kPreamble = 8, kNewerFields = 18;
  const std::string_view body = header.body(kCompatible);
  const std::size_t newer_at = kPreamble + las::kLongHeader - las::kShortHeader;
  const bool is_newer = body.size() == newer_at + kNewerFields;
  header.bytes.resize(las::kShortHeader);
  header.bytes.resize(las::kLongHeader);
  if (is_newer) header.bytes += body.substr(newer_at);
  header.set<std::uint8_t>(las::kVersionAt + 1, is_newer ? 5 : 4);
  header.set<std::uint16_t>(las::kHeaderSizeAt, header.bytes.size());
  if (!header.body(las::kWkt).empty()) header.flag(las::kUsesWkt, true);
  eraseIf(header.records, [](const LasRecord& record) {
    return record.is(kCompatible) || record.is(las::kExtraBytes);
  });
}

}  // namespace

std::optional<Buffer<char>> undoCompatibilityMode(const char* records, std::size_t rows,
                                                  LasHeader& header) {
  const int format = header.format();
  const bool has_time = format != 0 && format != 2;
  if (header.body(kCompatible).empty() || format >= las::kFirstExtendedFormat || !has_time) {
    return std::nullopt;
  }
  std::vector<std::string> warnings;
  std::vector<LasSlot> slots = lasSlots(header, warnings);
  // Removes a slot, and gives its offset; or else 0.
  const auto take = [&](const std::string& name, std::size_t size) {
    const auto slot = std::find_if(slots.begin(), slots.end(), [&](const LasSlot& other) {
      return other.name == "LAS 1.4 " + name && other.count * sizeOf(other.stored) == size;
    });
    const std::size_t at = slot == slots.end() ? 0 : slot->at;
    if (at > 0) slots.erase(slot);
    return at;
  };
  const Remainders rest{take("scan angle", 2), take("extended returns", 1),
                        take("classification", 1), take("flags and channel", 1)};
  if (std::min({rest.angle, rest.returns, rest.classification, rest.flags}) == 0) {
    return std::nullopt;
  }
  const std::size_t infrared = format == 3 || format == 5 ? take("NIR band", 2) : 0;
  const int extended = format == 1 ? 6 : format == 4 ? 9 : format == 5 ? 10 : infrared > 0 ? 8 : 7;

  // All else moves as it is: the format's own fields by name, and then the other extra bytes.
  struct Move {
    std::size_t from, to, size;
  };
  std::vector<Move> moves;
  const std::size_t old_stride = header.stride();
  widenHeader(header);
  header.set<std::uint8_t>(las::kFormatAt, extended);
  const std::vector<LasSlot> targets = standardSlots(header);
  std::size_t stride = las::kRecordSizes.at(extended);
  std::string descriptions;
  const auto move_to = [&](const std::string& name, std::size_t from) {
    for (const LasSlot& to : targets) {
      if (to.name == name) moves.push_back({from, to.at, to.count * sizeOf(to.stored)});
    }
  };
  if (infrared > 0) move_to("nir", infrared);
  for (const LasSlot& slot : slots) {
    if (slot.at >= las::kRecordSizes.at(format)) {
      moves.push_back({slot.at, stride, slot.count * sizeOf(slot.stored)});
      stride += moves.back().size;
      descriptions += slot.description;
    } else if (slot.at >= las::kRecordSizes[0]) {
      move_to(slot.name, slot.at);
    }
  }
  header.set<std::uint16_t>(las::kStrideAt, stride);
  if (!descriptions.empty()) header.put(las::kExtraBytes, "extra bytes", descriptions);

  Buffer<char> restored(rows * stride, 0);
  parallelEach(rows, kLightGrain, [&](std::size_t row) {
    const char* old = records + row * old_stride;
    char* record = &restored[row * stride];
    widenCore(old, rest, record);
    for (const Move& move : moves) std::copy_n(old + move.from, move.size, record + move.to);
  });
  return restored;
}

}  // namespace pcl::lodd::detail
