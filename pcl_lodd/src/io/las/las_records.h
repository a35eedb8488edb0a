#pragma once

#include <optional>

#include "io/cloud/cloud.h"

namespace pcl::lodd::detail {

/// How a stored number becomes a value.
struct LasScaling {
  double scale = 1;
  double offset = 0;
  /// The stored number that stands for no value, widened to 64 bits as LAS records it.
  std::optional<std::array<char, 8>> no_data;
};

/// Takes the fields of a LAS file's point records from left to right.
struct LasCursor {
  const char* records;
  std::size_t stride;
  Cloud& cloud;
  std::size_t at = 0;

  void take(const std::string& name, Type type, std::size_t count = 1);
  /// One byte, as fields of the given widths from its lowest bit up.
  void takeBits(std::initializer_list<std::pair<const char*, unsigned>> parts);
  /// A value for each scaling, as a floating-point field of type `result`.
  void takeScaled(const std::string& name, Type type, const std::vector<LasScaling>& scalings,
                  Type result = Type::f64);
};

/// Takes what follows x, y and z in a record of the point format.
void takeStandardFields(LasCursor& cursor, int format);

/// Takes the rest of the record, as the content of the extra-bytes record describes it.
void takeExtraBytes(LasCursor& cursor, std::string_view descriptions);

}  // namespace pcl::lodd::detail
