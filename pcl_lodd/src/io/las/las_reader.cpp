#include "core/statistics.h"
#include "io/cloud/records.h"
#include "io/las/las.h"
#include "io/las/las_compatibility.h"
#include "io/las/las_crs.h"
#include "io/las/las_values.h"
#include "io/laz/laz.h"

namespace pcl::lodd::detail {
namespace {

/// Sets the cloud's size from the header's two counts, of which either may be 0 for unset, and
/// from the number of records that the file has room for, which is 0 for unknown. Any disagreement
/// gets a warning.
void chooseCount(const LasHeader& header, std::size_t room, Cloud& cloud) {
  const std::size_t legacy = header.get<std::uint32_t>(las::kShortCountAt);
  const std::size_t extended = header.isLong() ? header.get<std::uint64_t>(las::kLongCountAt) : 0;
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

/// Whether the record tells where in the file the points lie, which holds for no other file.
bool isIndex(const LasRecord& record) {
  constexpr las::RecordKind kSpatialIndex = {"LAStools", 30};
  constexpr las::RecordKind kDraftCopcInfo = {"entwine", 1}, kDraftCopcTree = {"entwine", 1000};
  return record.is(las::kLaszip) || record.user == "copc" || record.is(kSpatialIndex) ||
         record.is(kDraftCopcInfo) || record.is(kDraftCopcTree);
}

}  // namespace

Cloud parseLas(std::string_view content) {
  LasHeader header = parseLasHeader(content);
  const std::size_t stride = header.stride();
  const std::size_t available = header.points_end - header.points_start;
  Cloud cloud;
  chooseCount(header, header.compressed() ? 0 : available / stride, cloud);
  Buffer<char> decoded;
  if (header.compressed()) {
    decoded = decodeLaz(content, header, cloud.size);
  } else {
    requireRecords(cloud.size, stride, available, header.points_start);
  }
  if (header.cut_short) {
    cloud.warnings.emplace_back("the file is truncated within the records after its points");
  }
  if (header.lost_waves) {
    cloud.warnings.emplace_back("its header promises waveforms that the file does not hold");
  }
  const char* records = header.compressed() ? decoded.data() : content.data() + header.points_start;
  const std::optional<Buffer<char>> restored = undoCompatibilityMode(records, cloud.size, header);
  if (restored) records = restored->data();
  for (const LasSlot& slot : lasSlots(header, cloud.warnings)) {
    cloud.fields.push_back(unpackSlot(slot, records, header.stride(), cloud.size));
  }
  cloud.scales = header.scales();
  cloud.crs = lasCrs(header, cloud.warnings);
  eraseIf(header.records, isIndex);
  const auto [before, after] = header.around(0);
  cloud.las = before + after;
  return cloud;
}

}  // namespace pcl::lodd::detail
