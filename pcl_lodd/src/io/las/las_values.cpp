#include "io/las/las_values.h"

#include <cmath>
#include <limits>

#include "core/parallel.h"
#include "io/cloud/records.h"
#include "io/text/numbers.h"

namespace pcl::lodd::detail {
namespace {

std::size_t rowsOf(const Field& field) { return field.bytes.size() / field.rowSize(); }

template <typename T>
T noData(const LasScaling& scaling) {
  if constexpr (std::is_floating_point_v<T>) {
    return static_cast<T>(load<double>(scaling.no_data->data()));
  } else {
    return load<T>(scaling.no_data->data());
  }
}

bool isCopy(const LasSlot& slot, const Field& field) {
  return slot.width == 0 && slot.scalings.empty() && slot.stored == field.type;
}

/// The number that stands for the `index`th value of a slot, if its type has one.
template <typename T>
std::optional<T> storedNumber(const LasSlot& slot, std::size_t index, double value) {
  if (!slot.scalings.empty()) {
    const LasScaling& scaling = slot.scalings[index];
    if (std::isnan(value) && scaling.no_data) return noData<T>(scaling);
    value = (value - scaling.offset) / scaling.scale;
    if constexpr (std::is_integral_v<T>) value = std::round(value);
  }
  if constexpr (std::is_integral_v<T>) {
    const int bits = slot.width > 0 ? static_cast<int>(slot.width) : std::numeric_limits<T>::digits;
    const double limit = 2 * static_cast<double>(std::uint64_t{1} << (bits - 1));
    const bool in_range = value >= (std::is_signed_v<T> ? -limit : 0) && value < limit;
    if (!in_range || value != std::floor(value)) return std::nullopt;
  }
  return static_cast<T>(value);
}

}  // namespace

Field unpackSlot(const LasSlot& slot, const char* records, std::size_t stride, std::size_t rows) {
  Field field(slot.name, slot.type, rows, slot.count);
  if (rows == 0) return field;
  records += slot.at;
  if (isCopy(slot, field)) unpackField(records, stride, rows, false, field);
  if (slot.width > 0) {
    parallelEach(rows, 4 * kLightGrain, [&](std::size_t row) {
      const unsigned byte = load<std::uint8_t>(records + row * stride);
      field.bytes[row] = static_cast<char>(byte >> slot.shift & ((1U << slot.width) - 1));
    });
  }
  for (std::size_t i = 0; i < slot.scalings.size(); ++i) {
    const LasScaling& scaling = slot.scalings[i];
    const DecimalScale scaled(scaling.scale, scaling.offset);
    withType(slot.stored, [&](auto zero) {
      using T = decltype(zero);
      parallelEach(rows, kLightGrain, [&](std::size_t row) {
        const T stored = load<T>(records + row * stride + i * sizeof zero);
        const bool absent = scaling.no_data && stored == noData<T>(scaling);
        field.set(row, absent ? std::nan("") : scaled(static_cast<double>(stored)), i);
      });
    });
  }
  return field;
}

bool fitsSlot(const LasSlot& slot, const Field& field) {
  if (field.text || field.count != slot.count) return false;
  // The values pass through a double, which would round a long integer.
  const bool is_long = field.type == Type::i64 || field.type == Type::u64;
  return isCopy(slot, field) || withType(slot.stored, [&](auto zero) {
           for (std::size_t row = 0, rows = rowsOf(field); row < rows; ++row) {
             for (std::size_t i = 0; i < slot.count; ++i) {
               const double value = field.value(row, i);
               if (!storedNumber<decltype(zero)>(slot, i, value)) return false;
               if (is_long && std::abs(value) >= 0x1p53) return false;
             }
           }
           return true;
         });
}

void packSlot(const LasSlot& slot, const Field& field, char* records, std::size_t stride) {
  parallelFor(rowsOf(field), kLightGrain, [&](std::size_t begin, std::size_t end) {
    char* first = records + begin * stride + slot.at;
    if (isCopy(slot, field)) return packField(field, begin, end, first, stride);
    withType(slot.stored, [&](auto zero) {
      using T = decltype(zero);
      for (std::size_t row = begin; row < end; ++row, first += stride) {
        for (std::size_t i = 0; i < slot.count; ++i) {
          const T number = storedNumber<T>(slot, i, field.value(row, i)).value();
          if (slot.width == 0) {
            store(first + i * sizeof zero, number);
          } else {
            *first = static_cast<char>(load<std::uint8_t>(first) | static_cast<unsigned>(number)
                                                                       << slot.shift);
          }
        }
      }
    });
  });
}

}  // namespace pcl::lodd::detail
