#include "io/e57/e57_pages.h"

#include <boost/crc.hpp>
#include <boost/endian/conversion.hpp>

#include "core/parallel.h"
#include "io/cloud/field.h"
#include "io/text/text.h"
#include "os/errors.h"

namespace pcl::lodd::detail {
namespace {

constexpr std::size_t kPage = 1024;
constexpr std::size_t kPayload = kPage - sizeof(std::uint32_t);

// The file's header, and the offsets in it.
constexpr std::size_t kHeader = 48;
constexpr std::size_t kVersionAt = 8, kLengthAt = 16, kXmlStartAt = 24, kXmlLengthAt = 32;
constexpr std::size_t kPageSizeAt = 40;

using Crc32c = boost::crc_optimal<32, 0x1EDC6F41, 0xFFFFFFFF, 0xFFFFFFFF, true, true>;

}  // namespace

E57Pages::E57Pages(std::string_view content) : content_(content) {
  if (!startsWith(content, "ASTM-E57")) {
    failAtOffset(0, "not an E57 file: it does not start with 'ASTM-E57'");
  }
  if (content.size() < kHeader)
    failAtOffset(content.size(), "the file is truncated within its header");
  if (load<std::uint32_t>(&content[kVersionAt]) > 1) {
    failAtOffset(kVersionAt, "only version 1 of E57 can be read");
  }
  if (load<std::uint64_t>(&content[kPageSizeAt]) != kPage) {
    failAtOffset(kPageSizeAt, "the header is corrupt: its page size is not 1024");
  }
  const auto length = load<std::uint64_t>(&content[kLengthAt]);
  if (length > content.size()) {
    failAtOffset(content.size(),
                 "the file is truncated: its header promises " + std::to_string(length) + " bytes");
  }
  if (length == 0 || length % kPage != 0) {
    failAtOffset(kLengthAt, "the header is corrupt: its length is no whole number of pages");
  }
  content_ = content.substr(0, length);
  verifyChecksums();
}

void E57Pages::verifyChecksums() const {
  using Pages = std::vector<std::size_t>;
  const auto damaged = parallelCollect<Pages>(
      content_.size() / kPage, kHeavyGrain, [&](std::size_t page, Pages& list) {
        if (!list.empty()) return;
        const char* bytes = &content_[page * kPage];
        Crc32c sum;
        sum.process_bytes(bytes, kPayload);
        // It is the format's only big-endian number.
        if (sum.checksum() != boost::endian::big_to_native(load<std::uint32_t>(bytes + kPayload)))
          list.push_back(page);
      });
  if (damaged.empty()) return;
  failAtOffset(damaged[0] * kPage,
               "page " + std::to_string(damaged[0]) + " is corrupt: its checksum does not match");
}

std::size_t E57Pages::logical(std::uint64_t physical) const {
  return physical / kPage * kPayload + physical % kPage;
}

std::size_t E57Pages::physical(std::size_t logical) const {
  return logical / kPayload * kPage + logical % kPayload;
}

void E57Pages::require(std::size_t logical, std::uint64_t size, const std::string& what) const {
  const std::size_t all = content_.size() / kPage * kPayload;
  if (logical > all || size > all - logical) {
    failAtOffset(physical(std::min(logical, all)), what + " reaches beyond the end of the file");
  }
}

std::string E57Pages::read(std::size_t logical, std::uint64_t size, const std::string& what) const {
  require(logical, size, what);
  std::string bytes;
  bytes.reserve(size);
  while (bytes.size() < size) {
    const std::size_t at = logical + bytes.size();
    bytes += content_.substr(physical(at),
                             std::min<std::size_t>(size - bytes.size(), kPayload - at % kPayload));
  }
  return bytes;
}

std::size_t E57Pages::xmlStart() const {
  return logical(load<std::uint64_t>(&content_[kXmlStartAt]));
}

std::string E57Pages::xml() const {
  return read(xmlStart(), load<std::uint64_t>(&content_[kXmlLengthAt]), "the XML");
}

}  // namespace pcl::lodd::detail
