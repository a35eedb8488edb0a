#include "codec.h"

#include <stdexcept>

namespace pcl::lodd::laz {
namespace {

// LASzip's point starts with the 20 bytes of point format 0, of which the first 14 are also those
// of the extended formats, from 6 on.
constexpr int kFirstExtendedFormat = 6;
constexpr std::size_t kLegacyCore = 20, kSharedCore = 14;

/// The next bytes of an extended record.
struct ExtendedCore {
  std::uint8_t return_number : 4, number_of_returns : 4;
  std::uint8_t flags : 4, scanner_channel : 2, scan_direction : 1, edge_of_flight_line : 1;
  std::uint8_t classification;
  std::uint8_t user_data;
  std::int16_t scan_angle;
  std::uint16_t point_source_id;
};
static_assert(sizeof(ExtendedCore) == 8);

}  // namespace

Codec::Codec(int format, std::size_t stride) : format_(format), stride_(stride) {
  if (laszip_create(&handle_) != 0) throw std::bad_alloc();
  laszip_get_point_pointer(handle_, &point_);
}

Codec::~Codec() {
  laszip_close_reader(handle_);
  laszip_destroy(handle_);
}

void Codec::require(laszip_I32 status) const {
  if (status == 0) return;
  laszip_CHAR* message = nullptr;
  laszip_get_error(handle_, &message);
  // What follows its version is an address for support.
  const std::string text = message != nullptr ? message : "failure";
  throw std::runtime_error("LASzip: " + text.substr(0, text.find(" (LASzip v")));
}

template <typename Copy>
void Codec::forOptionalParts(const Copy& copy) const {
  std::size_t at =
      format_ < kFirstExtendedFormat ? kLegacyCore : kSharedCore + sizeof(ExtendedCore);
  const auto part = [&](std::initializer_list<int> formats, void* member, std::size_t size) {
    for (const int format : formats) {
      if (format != format_) continue;
      copy(member, at, size);
      at += size;
    }
  };
  part({1, 3, 4, 5, 6, 7, 8, 9, 10}, &point_->gps_time, sizeof point_->gps_time);
  part({2, 3, 5, 7, 8, 10}, &point_->rgb[0], 3 * sizeof point_->rgb[0]);
  part({8, 10}, &point_->rgb[3], sizeof point_->rgb[3]);
  part({4, 5, 9, 10}, point_->wave_packet, sizeof point_->wave_packet);
  if (at + point_->num_extra_bytes != stride_) {
    throw std::runtime_error("the compression does not match the point format");
  }
  if (at < stride_) copy(point_->extra_bytes, at, stride_ - at);
}

void Codec::toRecord(char* record) const {
  forOptionalParts([&](const void* member, std::size_t at, std::size_t size) {
    std::memcpy(record + at, member, size);
  });
  std::memcpy(record, point_, kLegacyCore);
  if (format_ < kFirstExtendedFormat) return;
  const ExtendedCore core{point_->extended_return_number,        point_->extended_number_of_returns,
                          point_->extended_classification_flags, point_->extended_scanner_channel,
                          point_->scan_direction_flag,           point_->edge_of_flight_line,
                          point_->extended_classification,       point_->user_data,
                          point_->extended_scan_angle,           point_->point_source_ID};
  std::memcpy(record + kSharedCore, &core, sizeof core);
}

void Codec::fromRecord(const char* record) const {
  forOptionalParts([&](void* member, std::size_t at, std::size_t size) {
    std::memcpy(member, record + at, size);
  });
  std::memcpy(point_, record, format_ < kFirstExtendedFormat ? kLegacyCore : kSharedCore);
  if (format_ < kFirstExtendedFormat) return;
  const auto core = load<ExtendedCore>(record + kSharedCore);
  point_->extended_point_type = 1;
  point_->extended_return_number = core.return_number;
  point_->extended_number_of_returns = core.number_of_returns;
  point_->extended_classification_flags = core.flags;
  point_->extended_scanner_channel = core.scanner_channel;
  point_->scan_direction_flag = core.scan_direction;
  point_->edge_of_flight_line = core.edge_of_flight_line;
  point_->extended_classification = core.classification;
  point_->user_data = core.user_data;
  point_->extended_scan_angle = core.scan_angle;
  point_->point_source_ID = core.point_source_id;
  // LASzip insists that the legacy flags agree with the extended ones.
  point_->synthetic_flag = core.flags & 1U;
  point_->keypoint_flag = core.flags >> 1U & 1U;
  point_->withheld_flag = core.flags >> 2U & 1U;
}

}  // namespace pcl::lodd::laz
