#include "support/e57_file.h"

#include <cstring>

#include "support/sample_files.h"

namespace pcl::lodd::test {
namespace {

constexpr std::size_t kPage = 1024, kPayload = 1020, kHeader = 48;

std::uint64_t physical(std::size_t logical) { return logical + 4 * (logical / kPayload); }

/// Bit by bit, and so independent of the reader's library.
std::uint32_t crc32c(const std::string& bytes) {
  std::uint32_t sum = 0xFFFFFFFF;
  for (const unsigned char byte : bytes) {
    sum ^= byte;
    for (int bit = 0; bit < 8; ++bit) sum = (sum >> 1U) ^ ((sum & 1U) * 0x82F63B78);
  }
  return ~sum;
}

std::string packets(const std::vector<E57Stream>& streams) {
  constexpr std::size_t kPiece = 13;
  std::string all;
  for (std::size_t at = 0;; at += kPiece) {
    std::string lengths, pieces;
    for (const E57Stream& stream : streams) {
      const std::string piece = stream.bytes.substr(std::min(at, stream.bytes.size()), kPiece);
      lengths += bytesOf<std::uint16_t>(piece.size());
      pieces += piece;
    }
    if (pieces.empty()) return all;
    std::string body = bytesOf<std::uint16_t>(streams.size()).append(lengths).append(pieces);
    body.resize((body.size() + 3) / 4 * 4);
    all += bytesOf<std::uint16_t>(1) + bytesOf<std::uint16_t>(body.size() + 3) + body;
    all += bytesOf<std::uint16_t>(2) + bytesOf<std::uint16_t>(3);
  }
}

std::string floatElements(const std::string& names, const double* values) {
  std::string xml;
  for (const char name : names) {
    xml.append("<").append(1, name).append(" type='Float'>");
    xml.append(*values == 0 ? "" : std::to_string(*values))
        .append("</")
        .append(1, name)
        .append(">");
    ++values;
  }
  return xml;
}

}  // namespace

E57Stream e57Floats(const std::string& name, const std::vector<double>& values, bool single) {
  E57Stream stream{"<" + name + " type='Float'" + (single ? " precision='single'/>" : "/>"), ""};
  for (const double value : values)
    stream.bytes += single ? bytesOf(static_cast<float>(value)) : bytesOf(value);
  return stream;
}

E57Stream e57Integers(const std::string& name, std::int64_t minimum, std::int64_t maximum,
                      const std::vector<std::int64_t>& values, const std::string& attributes) {
  E57Stream stream{"<" + name + " " + attributes + " minimum='" + std::to_string(minimum) +
                       "' maximum='" + std::to_string(maximum) + "'/>",
                   ""};
  const auto above = [&](std::int64_t value) {
    return static_cast<std::uint64_t>(value) - static_cast<std::uint64_t>(minimum);
  };
  std::size_t written = 0;
  for (const std::int64_t value : values) {
    for (unsigned bit = 0; bit < 64 && above(maximum) >> bit != 0; ++bit, ++written) {
      stream.bytes.resize(written / 8 + 1);
      stream.bytes.back() |= static_cast<char>((above(value) >> bit & 1U) << written % 8);
    }
  }
  return stream;
}

std::string e57Pose(const std::array<double, 4>& rotation,
                    const std::array<double, 3>& translation) {
  return "<pose type='Structure'><rotation type='Structure'>" +
         floatElements("wxyz", rotation.data()) + "</rotation><translation type='Structure'>" +
         floatElements("xyz", translation.data()) + "</translation></pose>";
}

std::string e57File(const std::vector<E57TestScan>& scans, const std::string& system) {
  std::string bytes =
      "ASTM-E57" + bytesOf(1) + std::string(28, '\0') + bytesOf<std::uint64_t>(kPage);
  std::string xml =
      "<?xml version='1.0' encoding='UTF-8'?><e57Root type='Structure'><coordinateMetadata "
      "type='String'><![CDATA[" +
      system + "]]></coordinateMetadata><data3D type='Vector'>";
  for (const E57TestScan& scan : scans) {
    xml += "<vectorChild type='Structure'>" + scan.xml +
           "<points type='CompressedVector' fileOffset='" + std::to_string(physical(bytes.size())) +
           "' recordCount='" + std::to_string(scan.records) + "'><prototype type='Structure'>";
    for (const E57Stream& stream : scan.streams) xml += stream.element;
    xml += "</prototype></points></vectorChild>";
    const std::string data = packets(scan.streams);
    bytes += bytesOf<std::uint64_t>(1) + bytesOf<std::uint64_t>(32 + data.size()) +
             bytesOf(physical(bytes.size() + 32)) + bytesOf<std::uint64_t>(0) + data;
  }
  bytes.replace(24, 8, bytesOf(physical(bytes.size())));
  return e57Paged(bytes + xml + "</data3D></e57Root>");
}

std::string e57Unpaged(const std::string& file) {
  std::string bytes;
  for (std::size_t at = 0; at < file.size(); at += kPage) bytes += file.substr(at, kPayload);
  return bytes.substr(0, bytes.find_last_not_of('\0') + 1);
}

std::string e57Paged(std::string bytes) {
  if (bytes.size() < kHeader) return bytes;
  std::uint64_t xml = 0;
  std::memcpy(&xml, &bytes[24], sizeof xml);
  bytes.replace(32, 8, bytesOf<std::uint64_t>(bytes.size() - (xml - 4 * (xml / kPage))));
  bytes.resize((bytes.size() + kPayload - 1) / kPayload * kPayload);
  bytes.replace(16, 8, bytesOf(physical(bytes.size())));
  std::string file;
  for (std::size_t at = 0; at < bytes.size(); at += kPayload) {
    const std::string page = bytes.substr(at, kPayload);
    file += page + bytesOf(crc32c(page), true);
  }
  return file;
}

}  // namespace pcl::lodd::test
