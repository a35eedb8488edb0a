#pragma once

#include <algorithm>

#include "io/cloud/records.h"
#include "io/ply/ply_header.h"
#include "io/text/encoding.h"
#include "io/text/numbers.h"

namespace pcl::lodd::detail {

/// Reads the body's values one by one, in any encoding, and appends them as little-endian bytes.
class PlyBody {
 public:
  using Encoding = PlyHeader::Encoding;

  PlyBody(LineReader& lines, Encoding encoding)
      : lines_(lines),
        encoding_(encoding),
        bytes_(encoding == Encoding::ascii ? lines.rest() : lines.binaryRest()),
        size_(bytes_.size()) {}

  template <typename Bytes>
  void append(Type type, const PlyElement& element, Bytes& out) {
    const std::size_t size = sizeOf(type);
    out.resize(out.size() + size);
    char* value = &out[out.size() - size];
    if (encoding_ == Encoding::ascii) {
      const std::string_view word = lines_.nextWord();
      if (word.empty()) failTruncated(element);
      if (!parseValue(word, type, value)) {
        fail(quote(word) + " is not a value of its property's type");
      }
      return;
    }
    if (bytes_.size() < size) failTruncated(element);
    std::copy_n(bytes_.data(), size, value);
    if (encoding_ == Encoding::big_endian) std::reverse(value, value + size);
    bytes_.remove_prefix(size);
  }

  /// Appends a property's values, after a list's length to `lengths`. Returns how many there were.
  template <typename Bytes>
  std::size_t append(const PlyProperty& property, const PlyElement& element, std::string& lengths,
                     Bytes& out) {
    std::size_t count = 1;
    if (property.length_type) {
      append(*property.length_type, element, lengths);
      const Type type = *property.length_type;
      const double length = loadAs(type, &lengths[lengths.size() - sizeOf(type)]);
      if (length < 0 || length > static_cast<double>(size_)) {
        fail("a list has an impossible length");
      }
      count = static_cast<std::size_t>(length);
    }
    for (std::size_t i = 0; i < count; ++i) append(property.type, element, out);
    return count;
  }

  /// Reads binary records of a fixed size column by column. False if they are not such.
  bool unpack(const PlyElement& element, std::vector<Field>& fields) {
    if (encoding_ == Encoding::ascii) return false;
    std::size_t stride = 0;
    for (const PlyProperty& property : element.properties) {
      stride += sizeOf(property.length_type.value_or(property.type));
    }
    requireRecords(element.count, stride, bytes_.size(), offset());
    for (const PlyProperty& property : element.properties) {
      if (property.length_type) return false;
    }
    std::size_t at = 0;
    for (Field& field : fields) {
      if (element.count > 0) {
        unpackField(bytes_.data() + at, stride, element.count, encoding_ == Encoding::big_endian,
                    field);
      }
      at += field.rowSize();
    }
    bytes_.remove_prefix(element.count * stride);
    return true;
  }

  /// Whether text stands between two lines, as it does after each record of a sound file.
  bool atLineEnd() const { return lines_.atLineEnd(); }

  /// Whether the next line of text has so many values, and starts with other numbers than a face.
  bool nextLineIsVertex(std::size_t values) const {
    if (encoding_ != Encoding::ascii) return false;
    const std::vector<std::string_view> row = words(LineReader(lines_).next());
    return row.size() == values &&
           !(parseCount(row[0]) && parseCount(row[1 % values]) && parseCount(row[2 % values]));
  }

  void requireEnd() {
    if (encoding_ != Encoding::ascii) return;
    if (parseNumber(lines_.nextWord())) fail("more values than the header promises");
  }

  [[noreturn]] void fail(const std::string& cause) const {
    if (encoding_ == Encoding::ascii) lines_.fail(cause);
    failAtOffset(offset(), cause);
  }

  std::size_t size() const { return size_; }

 private:
  std::size_t offset() const { return lines_.offset() + size_ - bytes_.size(); }

  [[noreturn]] void failTruncated(const PlyElement& element) const {
    fail("the file is truncated: its header promises " + std::to_string(element.count) +
         " of element " + quote(element.name));
  }

  LineReader& lines_;
  Encoding encoding_;
  std::string_view bytes_;
  std::size_t size_;
};

}  // namespace pcl::lodd::detail
