#pragma once

#include "io/las/las_slots.h"

namespace pcl::lodd::detail {

/// A slot's values in `rows` records, which lie `stride` bytes apart.
Field unpackSlot(const LasSlot& slot, const char* records, std::size_t stride, std::size_t rows);

/// Whether the slot can hold all of the field's values, apart from rounding to its scale.
bool fitsSlot(const LasSlot& slot, const Field& field);

/// Stores a field that fits in records whose slot is still zero.
void packSlot(const LasSlot& slot, const Field& field, char* records, std::size_t stride);

}  // namespace pcl::lodd::detail
