#pragma once

#include <array>
#include <optional>

#include "io/cloud/field.h"
#include "io/text/text.h"

namespace pcl::lodd::detail {

struct TypeNames {
  Type type;
  std::string_view pcd;
  std::string_view ply;
  std::string_view ply_sized;
};

/// In the order of Type. PLY has no 64-bit integers, though some writers use these names.
constexpr std::array<TypeNames, 10> kTypeNames = {{
    {Type::i8, "I", "char", "int8"},
    {Type::u8, "U", "uchar", "uint8"},
    {Type::i16, "I", "short", "int16"},
    {Type::u16, "U", "ushort", "uint16"},
    {Type::i32, "I", "int", "int32"},
    {Type::u32, "U", "uint", "uint32"},
    {Type::f32, "F", "float", "float32"},
    {Type::f64, "F", "double", "float64"},
    {Type::i64, "I", "long", "int64"},
    {Type::u64, "U", "ulong", "uint64"},
}};

inline const TypeNames& namesOf(Type type) { return kTypeNames.at(static_cast<std::size_t>(type)); }

inline std::optional<Type> pcdType(std::string_view letter, std::size_t size) {
  if (lowerCase(letter) == "b" && size == 1) return Type::u8;
  for (const TypeNames& names : kTypeNames) {
    if (lowerCase(names.pcd) == lowerCase(letter) && sizeOf(names.type) == size) return names.type;
  }
  return std::nullopt;
}

inline std::optional<Type> plyType(std::string_view word) {
  const std::string lower = lowerCase(word);
  if (lower == "bool") return Type::u8;
  for (const TypeNames& names : kTypeNames) {
    if (names.ply == lower || names.ply_sized == lower) return names.type;
  }
  return std::nullopt;
}

}  // namespace pcl::lodd::detail
