#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

#include "core/buffer.h"

namespace pcl::lodd::detail {

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "the file formats assume little-endian");

enum class Type { i8, u8, i16, u16, i32, u32, f32, f64, i64, u64 };

/// Calls `use` with a zero of the C++ type.
template <typename Use>
auto withType(Type type, const Use& use) {
  switch (type) {
    case Type::i8:
      return use(std::int8_t{});
    case Type::u8:
      return use(std::uint8_t{});
    case Type::i16:
      return use(std::int16_t{});
    case Type::u16:
      return use(std::uint16_t{});
    case Type::i32:
      return use(std::int32_t{});
    case Type::u32:
      return use(std::uint32_t{});
    case Type::f32:
      return use(float{});
    case Type::i64:
      return use(std::int64_t{});
    case Type::u64:
      return use(std::uint64_t{});
    default:
      return use(double{});
  }
}

inline std::size_t sizeOf(Type type) {
  return withType(type, [](auto zero) { return sizeof zero; });
}
inline bool isFloating(Type type) { return type == Type::f32 || type == Type::f64; }

template <typename T>
T load(const char* bytes) {
  T value;
  std::memcpy(&value, bytes, sizeof value);
  return value;
}

template <typename T>
void store(char* bytes, T value) {
  std::memcpy(bytes, &value, sizeof value);
}

/// A value of any type, as a double.
inline double loadAs(Type type, const char* bytes) {
  return withType(type,
                  [&](auto zero) { return static_cast<double>(load<decltype(zero)>(bytes)); });
}

/// One named column, at the precision of the file that it came from.
struct Field {
  Field(std::string field_name, Type field_type, std::size_t rows = 0, std::size_t values = 1)
      : name(std::move(field_name)), type(field_type), count(values), bytes(rows * rowSize()) {}

  std::string name;
  Type type;
  /// Values in each row.
  std::size_t count;
  /// Each row is a string of up to `count` bytes, padded with zeros.
  bool text = false;
  Buffer<char> bytes;

  std::size_t rowSize() const { return count * sizeOf(type); }
  char* at(std::size_t row) { return bytes.data() + row * rowSize(); }
  const char* at(std::size_t row) const { return bytes.data() + row * rowSize(); }
  std::string_view string(std::size_t row) const { return {at(row), strnlen(at(row), count)}; }
  double value(std::size_t row, std::size_t index = 0) const {
    return loadAs(type, at(row) + index * sizeOf(type));
  }
  /// Rounds and clamps for an integer type.
  void set(std::size_t row, double value, std::size_t index = 0);
  /// Whether this is PCL's colour, with its channels in the bytes of one value.
  bool isPackedColour() const;
};

template <typename List>
Field fieldOf(std::string name, Type type, const List& values) {
  Field field(std::move(name), type, values.size());
  std::copy_n(reinterpret_cast<const char*>(values.data()), field.bytes.size(), field.bytes.data());
  return field;
}

}  // namespace pcl::lodd::detail
