#include <filesystem>
#include <list>

#include "io/cloud/records.h"
#include "io/las/las.h"
#include "io/las/las_conversion.h"
#include "io/las/las_crs.h"
#include "io/las/las_values.h"
#include "io/laz/laz.h"
#include "io/text/numbers.h"
#include "io/text/text.h"
#include "os/date.h"

namespace pcl::lodd::detail {
namespace {

// A description counts plain bytes in one byte.
constexpr std::size_t kMostPlainBytes = 255;

/// Each slot of a record, with the field that goes there.
using Placement = std::list<std::pair<LasSlot, Field>>;

/// Moves the point format's own fields out of the cloud. One whose values do not fit stays there
/// under another name, to become extra bytes.
Placement placeStandardFields(const LasHeader& header, Cloud& cloud) {
  Placement placed;
  for (const LasSlot& slot : standardSlots(header)) {
    Field* field = cloud.find(slot.name);
    if (field == nullptr) continue;
    if (fitsSlot(slot, *field)) {
      placed.emplace_back(slot, std::move(*field));
      cloud.fields.erase(cloud.fields.begin() + (field - cloud.fields.data()));
    } else if (slot.scalings.empty()) {
      field->name = cloud.freeName("original_" + field->name);
    } else {
      throw FormatError("a point's " + slot.name + " does not fit in 32 bits at the scale " +
                        numberText(slot.scalings[0].scale) + " and the offset " +
                        numberText(slot.scalings[0].offset));
    }
  }
  return placed;
}

/// The field in parts that one description each can serve: single values, or runs of bytes.
std::vector<Field> describableParts(Field field, std::size_t rows) {
  const std::size_t most = field.type == Type::u8 ? kMostPlainBytes : 1;
  std::vector<Field> parts;
  for (std::size_t first = 0; field.count > most && first < field.count; first += most) {
    Field& part = parts.emplace_back(field.name + "_" + std::to_string(first / most), field.type, 0,
                                     std::min(most, field.count - first));
    if (rows == 0) continue;
    unpackField(field.at(0) + first * sizeOf(field.type), field.rowSize(), rows, false, part);
  }
  if (parts.empty()) parts.push_back(std::move(field));
  return parts;
}

/// Places the cloud's remaining fields as extra bytes, and describes them in the header. Those that
/// the input described keep their descriptions, and with them their scales.
void placeExtraFields(Cloud& cloud, LasHeader& header, Placement& placed,
                      std::vector<std::string>& warnings) {
  std::vector<std::string> given_before;
  const std::vector<LasSlot> old = cloud.las.empty()
                                       ? std::vector<LasSlot>()
                                       : lasSlots(parseLasHeader(cloud.las), given_before);
  std::size_t at = las::kRecordSizes.at(header.format());
  std::vector<LasSlot*> kept, added;
  const auto place = [&](LasSlot slot, Field field, std::vector<LasSlot*>& list) {
    slot.at = at;
    at += slot.count * sizeOf(slot.stored);
    list.push_back(&placed.emplace_back(std::move(slot), std::move(field)).first);
  };
  for (Field& field : cloud.fields) {
    // Another program may have added the range of an earlier result to its description.
    const auto same = std::find_if(old.begin(), old.end(), [&](const LasSlot& slot) {
      return slot.name == field.name && slot.type == field.type && !slot.description.empty() &&
             !startsWith(slot.name, "lodd_") && fitsSlot(slot, field);
    });
    if (same != old.end()) {
      place(*same, std::move(field), kept);
      continue;
    }
    for (Field& part : describableParts(std::move(field), cloud.size)) {
      LasSlot slot{part.name, 0, part.type, part.type, part.count, 0, 0, {}, describeExtra(part)};
      place(std::move(slot), std::move(part), added);
    }
  }
  if (at > UINT16_MAX) throw FormatError("LAS holds no more than 65535 bytes for a point");
  header.set<std::uint16_t>(las::kStrideAt, at);
  nameExtras(header, kept, added, warnings);
  std::string descriptions;
  for (const auto& [slot, field] : placed) descriptions += slot.description;
  if (!descriptions.empty() || !header.body(las::kExtraBytes).empty()) {
    header.put(las::kExtraBytes, "extra bytes", descriptions);
  }
}

/// Sets the header's bounds and counts from the records themselves.
void takeInventory(const Buffer<char>& records, std::size_t rows, LasHeader& header) {
  constexpr std::size_t kShortReturns = 5, kLongReturns = 15;
  constexpr std::size_t kReturnsAt = 14;
  const bool extended = header.format() >= las::kFirstExtendedFormat;
  Eigen::Array3i low = Eigen::Array3i::Constant(rows > 0 ? INT32_MAX : 0);
  Eigen::Array3i high = Eigen::Array3i::Constant(rows > 0 ? INT32_MIN : 0);
  std::array<std::size_t, kLongReturns + 1> counts{};
  for (std::size_t at = 0, stride = header.stride(); at < records.size(); at += stride) {
    const Eigen::Array3i position(load<std::array<int, 3>>(&records[at]).data());
    low = low.min(position);
    high = high.max(position);
    ++counts.at(load<std::uint8_t>(&records[at + kReturnsAt]) & (extended ? 15U : 7U));
  }
  for (int axis = 0; axis < 3; ++axis) {
    const DecimalScale scaled(header.get<double>(las::kScalesAt + axis * sizeof(double)),
                              header.get<double>(las::kOffsetsAt + axis * sizeof(double)));
    const double a = scaled(low[axis]), b = scaled(high[axis]);
    store(&header.bytes[las::kBoundsAt + 2 * sizeof(double) * axis],
          std::array{std::max(a, b), std::min(a, b)});
  }
  // In both headers, the total comes just before the counts by return.
  counts[0] = rows;
  for (std::size_t i = 0; i <= kShortReturns; ++i) {
    header.set<std::uint32_t>(las::kShortCountAt + 4 * i,
                              extended && header.isLong() ? 0 : counts.at(i));
  }
  for (std::size_t i = 0; header.isLong() && i <= kLongReturns; ++i) {
    header.set<std::uint64_t>(las::kLongCountAt + 8 * i, counts.at(i));
  }
}

/// Names the software, and fills in the system and the date unless the input has them.
void sign(LasHeader& header, bool is_modified) {
  using Text = std::array<char, 32>;
  store(&header.bytes[las::kSoftwareAt], Text{"pcl_lodd"});
  if (header.bytes[las::kSystemAt] == '\0') {
    store(&header.bytes[las::kSystemAt], is_modified ? Text{"MODIFICATION"} : Text{"OTHER"});
  }
  // The year has four digits. Some programs write 1 for none.
  if (header.get<std::uint16_t>(las::kYearAt) >= 1000) return;
  const std::tm date = todayInUtc();
  header.set<std::uint16_t>(las::kDayAt, date.tm_yday + 1);
  header.set<std::uint16_t>(las::kYearAt, date.tm_year + 1900);
}

/// Waveforms outside a file lie in one that has its name, which a new file seldom has beside it.
void checkWaveFile(const std::string& path, LasHeader& header, std::vector<std::string>& warnings) {
  if (!header.has(las::kWavesOutside)) return;
  std::error_code absent;
  // LASzip compresses them into a .wdz.
  for (const char* extension : {".wdp", ".WDP", ".wdz"}) {
    if (exists(std::filesystem::path(path).replace_extension(extension), absent)) return;
  }
  header.flag(las::kWavesOutside, false);
  warnings.emplace_back(
      "it has no waveforms, since the input's lie in a .wdp file; to keep them, first put a copy "
      "of that beside it, under its name");
}

std::string write(Cloud cloud, OutputFile& file, bool compress) {
  std::vector<std::string> warnings;
  LasHeader header = convertForLas(cloud);
  sign(header, !cloud.las.empty());
  useWkt1(header, warnings);
  checkWaveFile(file.path(), header, warnings);
  Placement placed = placeStandardFields(header, cloud);
  placeExtraFields(cloud, header, placed, warnings);
  Buffer<char> points(cloud.size * header.stride(), 0);
  for (const auto& [slot, field] : placed) packSlot(slot, field, points.data(), header.stride());
  placed.clear();
  takeInventory(points, cloud.size, header);
  if (compress) points = encodeLaz(points, header);
  const auto [before, after] = header.around(points.size());
  file.write(before);
  file.write({points.data(), points.size()});
  file.write(after);
  std::string all;
  for (const std::string& warning : warnings) all += (all.empty() ? "" : "; and ") + warning;
  return all;
}

}  // namespace

std::string writeLas(Cloud cloud, OutputFile& file) { return write(std::move(cloud), file, false); }

std::string writeLaz(Cloud cloud, OutputFile& file) { return write(std::move(cloud), file, true); }

}  // namespace pcl::lodd::detail
