#include <sstream>

#include "codec.h"

namespace pcl::lodd::laz {

std::string encode(std::string_view records, int format, std::size_t stride, bool as_one,
                   std::string& method) {
  // A variable-length record has this many bytes before its body.
  constexpr std::size_t kRecordHeader = 54;
  std::ostringstream stream;
  const Codec codec(format, stride);
  codec.require(laszip_request_native_extension(codec.handle(), 1));
  codec.require(laszip_set_point_type_and_size(codec.handle(), format, stride));
  if (as_one) codec.require(laszip_set_chunk_size(codec.handle(), records.size() / stride));
  laszip_U8* record = nullptr;
  laszip_U32 size = 0;
  codec.require(laszip_create_laszip_vlr(codec.handle(), &record, &size));
  method.assign(record + kRecordHeader, record + size);
  codec.require(laszip_open_writer_stream(codec.handle(), stream, 1, 1));
  for (std::size_t at = 0; at + stride <= records.size(); at += stride) {
    codec.fromRecord(&records[at]);
    codec.require(laszip_write_point(codec.handle()));
  }
  codec.require(laszip_close_writer(codec.handle()));
  if (!stream) throw std::bad_alloc();
  return stream.str();
}

}  // namespace pcl::lodd::laz
