#include "io/las/las_header.h"

#include <cmath>

#include "io/text/text.h"
#include "os/errors.h"

namespace pcl::lodd::detail {
namespace {

using namespace las;

// A record's own header. The length is wider in the extended records, and the description follows.
constexpr std::size_t kUserAt = 2, kUserSize = 16, kIdAt = 18, kLengthAt = 20;
constexpr std::size_t kDescriptionSize = 32;

std::string textAt(const char* bytes, std::size_t size) { return {bytes, strnlen(bytes, size)}; }

/// Takes up to `count` records off the front of `bytes`. False if they are not all there.
template <typename Length>
bool takeRecords(std::string_view& bytes, std::size_t count, std::vector<LasRecord>& records) {
  constexpr std::size_t kDescriptionAt = kLengthAt + sizeof(Length);
  constexpr std::size_t kBodyAt = kDescriptionAt + kDescriptionSize;
  for (; count > 0 && bytes.size() >= kBodyAt; --count) {
    const auto length = load<Length>(&bytes[kLengthAt]);
    records.push_back({textAt(&bytes[kUserAt], kUserSize), load<std::uint16_t>(&bytes[kIdAt]),
                       textAt(&bytes[kDescriptionAt], kDescriptionSize),
                       std::string(bytes.substr(kBodyAt, length)), sizeof(Length) > 2});
    bytes.remove_prefix(kBodyAt + records.back().body.size());
    if (records.back().body.size() < length) return false;
  }
  return count == 0;
}

template <typename Length>
void appendRecord(const LasRecord& record, std::string& bytes) {
  std::string head(kLengthAt + sizeof(Length) + kDescriptionSize, '\0');
  record.user.copy(&head[kUserAt], kUserSize);
  store(&head[kIdAt], record.id);
  store(&head[kLengthAt], static_cast<Length>(record.body.size()));
  record.description.copy(&head[kLengthAt + sizeof(Length)], kDescriptionSize);
  bytes.append(head).append(record.body);
}

bool hasWavesField(const LasHeader& header) {
  return header.minor() >= 3 && header.bytes.size() >= kExtendedStartAt;
}

/// Reads `count` records from where the header's field at `at` points, which also ends the points.
void takeRecordsAfterPoints(std::string_view content, std::size_t at, std::size_t count,
                            LasHeader& header) {
  const auto start = header.get<std::uint64_t>(at);
  if (start < header.points_start) return;
  std::string_view rest = content.substr(std::min<std::size_t>(start, content.size()));
  header.points_end = std::min(header.points_end, content.size() - rest.size());
  if (!takeRecords<std::uint64_t>(rest, count, header.records)) header.cut_short = true;
}

/// Programs that drop the waveforms or compress the points often leave the header's pointer as it
/// was. It counts only if it leads to a record that has the waveforms' number, or ends the points.
void takeWaves(std::string_view content, LasHeader& header) {
  const auto is_waves = [](const LasRecord& record) { return record.is(kWaves); };
  if (std::any_of(header.records.begin(), header.records.end(), is_waves)) return;
  const auto start = header.get<std::uint64_t>(kWavesStartAt);
  const std::size_t counted_end =
      header.points_start + header.get<std::uint32_t>(kShortCountAt) * header.stride();
  const std::size_t before = header.records.size();
  if (start >= header.points_start && start < content.size() &&
      content.size() - start >= kLengthAt) {
    // Version 1.3 spells the record's user LAS_Spec.
    const bool is_named = startsWith(content.substr(start + kUserAt), "LAS") &&
                          load<std::uint16_t>(&content[start + kIdAt]) == kWaves.id;
    if (is_named || (!header.compressed() && !header.isLong() && start == counted_end)) {
      takeRecordsAfterPoints(content, kWavesStartAt, 1, header);
    }
  }
  header.lost_waves = header.records.size() == before;
  if (header.lost_waves) return header.flag(kWavesInside, false);
  header.records.back().user = kWaves.user;
  header.records.back().id = kWaves.id;
}

void checkPointFormat(const LasHeader& header) {
  if (header.format() >= static_cast<int>(kRecordSizes.size())) {
    failAtOffset(kFormatAt, "unknown point format " + std::to_string(header.format()));
  }
  if (header.stride() < kRecordSizes.at(header.format())) {
    failAtOffset(kStrideAt, "the records are too short for their point format");
  }
  for (std::size_t step = 0; step < 3 * sizeof(double); step += sizeof(double)) {
    if (!std::isnormal(header.get<double>(kScalesAt + step)) ||
        !std::isfinite(header.get<double>(kOffsetsAt + step))) {
      failAtOffset(kScalesAt + step, "a coordinate's scale or offset is unusable");
    }
  }
}

}  // namespace

LasHeader parseLasHeader(std::string_view content) {
  if (!startsWith(content, "LASF")) {
    failAtOffset(0, "not a LAS file: it does not start with 'LASF'");
  }
  if (content.size() < kShortHeader) {
    failAtOffset(content.size(), "the file is truncated within its header");
  }
  if (content[kVersionAt] != 1 || load<std::uint8_t>(&content[kVersionAt + 1]) > 5) {
    failAtOffset(kVersionAt, "only LAS 1.0 to 1.5 can be read");
  }
  const std::size_t size = load<std::uint16_t>(&content[kHeaderSizeAt]);
  const std::size_t start = load<std::uint32_t>(&content[kPointsStartAt]);
  if (size < kShortHeader || start < size) {
    failAtOffset(kHeaderSizeAt, "the points start inside the header");
  }
  if (start > content.size()) {
    failAtOffset(content.size(), "the file is truncated before its points");
  }
  LasHeader header;
  header.bytes = content.substr(0, size);
  checkPointFormat(header);
  header.points_start = start;
  header.points_end = content.size();
  std::string_view rest = content.substr(size, start - size);
  takeRecords<std::uint16_t>(rest, header.get<std::uint32_t>(kRecordCountAt), header.records);
  header.gap = rest;
  if (header.isLong() && header.get<std::uint32_t>(kExtendedCountAt) > 0) {
    takeRecordsAfterPoints(content, kExtendedStartAt, header.get<std::uint32_t>(kExtendedCountAt),
                           header);
  }
  if (hasWavesField(header) && header.has(kWavesInside)) takeWaves(content, header);
  return header;
}

FieldScales LasHeader::scales() const {
  // Version 1.5 may state another origin, in millions of seconds.
  constexpr unsigned kHasTimeOrigin = 64;
  constexpr std::size_t kTimeOriginAt = 391;
  FieldScales scales;
  if (format() == 0 || format() == 2) return scales;
  scales.week_time = !has(kStandardTime);
  if (scales.week_time) return scales;
  const bool is_stated = minor() >= 5 && has(kHasTimeOrigin) && bytes.size() >= kTimeOriginAt + 2;
  scales.time_origin = is_stated ? 1e6 * get<std::uint16_t>(kTimeOriginAt) : kTimeOrigin;
  return scales;
}

std::string_view LasHeader::body(const RecordKind& kind) const {
  for (const LasRecord& record : records) {
    if (record.is(kind) && !record.body.empty()) return record.body;
  }
  return {};
}

void LasHeader::put(const RecordKind& kind, const std::string& description, std::string body) {
  const auto is_same = [&](const LasRecord& other) { return other.is(kind); };
  auto record = std::find_if(records.begin(), records.end(), is_same);
  if (record == records.end()) {
    record = records.insert(record, {std::string(kind.user), kind.id, description, "", false});
  }
  record->extended = body.size() > UINT16_MAX;
  if (record->extended && !isLong()) {
    throw FormatError("LAS 1." + std::to_string(minor()) + " has no room for its " + description);
  }
  record->body = std::move(body);
  records.erase(std::remove_if(record + 1, records.end(), is_same), records.end());
}

std::pair<std::string, std::string> LasHeader::around(std::size_t point_bytes) const {
  std::string before = bytes, after;
  std::uint32_t count = 0, extended_count = 0;
  for (const LasRecord& record : records) {
    if (!record.extended) appendRecord<std::uint16_t>(record, before);
    ++(record.extended ? extended_count : count);
  }
  before += gap;
  const std::uint64_t end = before.size() + point_bytes;
  std::uint64_t waves = 0;
  for (const LasRecord& record : records) {
    if (!record.extended) continue;
    if (record.is(kWaves)) waves = end + after.size();
    appendRecord<std::uint64_t>(record, after);
  }
  store(&before[kPointsStartAt], static_cast<std::uint32_t>(before.size()));
  store(&before[kRecordCountAt], count);
  if (hasWavesField(*this)) store(&before[kWavesStartAt], waves);
  if (isLong()) {
    store(&before[kExtendedStartAt], extended_count > 0 ? end : 0);
    store(&before[kExtendedCountAt], extended_count);
  }
  return {std::move(before), std::move(after)};
}

}  // namespace pcl::lodd::detail
