#pragma once

#include <optional>

#include "io/las/las_header.h"

namespace pcl::lodd::detail {

/// How a stored number becomes a value.
struct LasScaling {
  double scale = 1;
  double offset = 0;
  /// The stored number that stands for no value, widened to 64 bits as LAS records it.
  std::optional<std::array<char, 8>> no_data;
};

/// Where a field lies in a point's record, and how it is stored there.
struct LasSlot {
  std::string name;
  std::size_t at = 0;
  Type stored = Type::u8;
  /// The type of the field that it is read into.
  Type type = Type::u8;
  std::size_t count = 1;
  /// For a part of a byte, its lowest bit and its width; otherwise 0.
  unsigned shift = 0;
  unsigned width = 0;
  /// One for each value, or none if the values are the stored numbers.
  std::vector<LasScaling> scalings;
  /// Its entry in the extra-bytes record, if it has one.
  std::string description;
};

/// The slots of a point format from left to right, with the header's scale and offset.
std::vector<LasSlot> standardSlots(const LasHeader& header);

/// Those, and then the extra bytes, with names that differ. Appends to `warnings`.
std::vector<LasSlot> lasSlots(const LasHeader& header, std::vector<std::string>& warnings);

/// An entry of the extra-bytes record for one value, or for up to 255 plain bytes. It has no name
/// until nameExtras gives it one.
std::string describeExtra(const Field& field);

/// Gives the described slots names of up to 32 bytes, which readers can tell from each other and
/// from the point format's own. The `added` ones also differ from all others in more than
/// case and punctuation, which PDAL ignores. Appends to `warnings`.
void nameExtras(const LasHeader& header, const std::vector<LasSlot*>& kept,
                const std::vector<LasSlot*>& added, std::vector<std::string>& warnings);

}  // namespace pcl::lodd::detail
