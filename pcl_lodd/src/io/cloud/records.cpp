#include "io/cloud/records.h"

#include <algorithm>

#include "core/parallel.h"

namespace pcl::lodd::detail {
namespace {

void copyStrided(const char* from, std::size_t from_stride, char* to, std::size_t to_stride,
                 std::size_t size, std::size_t rows) {
  const auto copy = [&](auto bytes) {
    for (std::size_t i = 0; i < rows; ++i) {
      std::memcpy(to + i * to_stride, from + i * from_stride, bytes);
    }
  };
  // With a constant size, each memcpy is one move.
  if (size == 1) return copy(std::integral_constant<std::size_t, 1>());
  if (size == 4) return copy(std::integral_constant<std::size_t, 4>());
  if (size == 8) return copy(std::integral_constant<std::size_t, 8>());
  if (size > 0) copy(size);
}

}  // namespace

void unpackField(const char* first, std::size_t stride, std::size_t rows, bool big_endian,
                 Field& field) {
  const std::size_t size = field.rowSize();
  const std::size_t value_size = sizeOf(field.type);
  field.bytes.resize(rows * size);
  parallelFor(rows, 4 * kLightGrain, [&](std::size_t begin, std::size_t end) {
    copyStrided(first + begin * stride, stride, field.at(begin), size, size, end - begin);
    if (!big_endian) return;
    for (char *value = field.at(begin), *last = field.at(end); value < last; value += value_size) {
      std::reverse(value, value + value_size);
    }
  });
}

void packField(const Field& field, std::size_t begin, std::size_t end, char* first,
               std::size_t stride) {
  copyStrided(field.at(begin), field.rowSize(), first, stride, field.rowSize(), end - begin);
}

std::size_t recordSize(const std::vector<Field>& fields) {
  std::size_t size = 0;
  for (const Field& field : fields) size += field.rowSize();
  return size;
}

void writeRecords(const std::vector<Field>& fields, std::size_t rows, OutputFile& file) {
  constexpr std::size_t kBytesAtOnce = 1U << 18U;  // Fits the second-level cache.
  const std::size_t stride = recordSize(fields);
  const std::size_t step = 1 + kBytesAtOnce / std::max<std::size_t>(stride, 1);
  std::string records;
  for (std::size_t begin = 0; begin < rows; begin += step) {
    const std::size_t end = std::min(rows, begin + step);
    records.resize((end - begin) * stride);
    char* first = records.data();
    for (const Field& field : fields) {
      packField(field, begin, end, first, stride);
      first += field.rowSize();
    }
    file.write(records);
  }
}

void requireRecords(std::size_t rows, std::size_t stride, std::size_t available,
                    std::size_t offset) {
  if (stride > 0 && rows > available / stride) {
    failAtOffset(offset + available, "the file is truncated: its header promises " +
                                         std::to_string(rows) + " points, and it has room for " +
                                         std::to_string(available / stride));
  }
  if (rows > kMostPoints) {
    failAtOffset(offset, "more than " + std::to_string(kMostPoints) + " points");
  }
}

}  // namespace pcl::lodd::detail
