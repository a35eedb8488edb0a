#include "io/result/filled_rows.h"

#include <pcl/lodd/detail/blend.h>

#include <algorithm>
#include <optional>

#include "core/parallel.h"
#include "io/cloud/field_names.h"
#include "io/crs/work_frame.h"
#include "io/result/result_fields.h"
#include "io/text/text.h"

namespace pcl::lodd::detail {
namespace {

using NormalFields = std::array<Field*, 3>;

/// Whether the field's values may be mixed. An id's or a class's may not.
bool isContinuous(const Field& field) {
  constexpr std::array<std::string_view, 9> kChannels = {"red", "green", "blue", "alpha",    "r",
                                                         "g",   "b",     "nir",  "intensity"};
  return isFloating(field.type) || (!field.text && std::count(kChannels.begin(), kChannels.end(),
                                                              lowerCase(field.name)) != 0);
}

std::optional<NormalFields> findNormal(Cloud& cloud) {
  for (const NormalNames& names : {kPcdNormal, kPlyNormal}) {
    const NormalFields parts = {cloud.find(names[0]), cloud.find(names[1]), cloud.find(names[2])};
    const auto usable = [](const Field* part) { return part != nullptr && isFloating(part->type); };
    if (std::all_of(parts.begin(), parts.end(), usable)) return parts;
  }
  return std::nullopt;
}

void blendField(const Blend& blend, std::size_t new_row, Field& field) {
  std::copy_n(field.at(blend.nearest()), field.rowSize(), field.at(new_row));
  if (field.isPackedColour()) {
    for (std::size_t byte = 0; byte < field.rowSize(); ++byte) {
      const double level =
          blend.mean([&](int row) { return load<std::uint8_t>(field.at(row) + byte); });
      store(field.at(new_row) + byte, static_cast<std::uint8_t>(std::lround(level)));
    }
  } else if (isContinuous(field)) {
    for (std::size_t i = 0; i < field.count; ++i) {
      field.set(new_row, blend.mean([&](int row) { return field.value(row, i); }), i);
    }
  }
}

void blendNormal(const Blend& blend, std::size_t new_row, const NormalFields& parts) {
  const Eigen::Vector3d normal = blend.normal([&](int row) {
    return Eigen::Vector3d(parts[0]->value(row), parts[1]->value(row), parts[2]->value(row));
  });
  for (int axis = 0; axis < 3; ++axis) parts.at(axis)->set(new_row, normal[axis]);
}

/// No format has a grid with points beside it, but all have fields.
void moveGridIntoFields(Cloud& cloud) {
  const int width = cloud.sensor().width;
  std::vector<int> rows(cloud.size), columns(cloud.size);
  for (int row = 0; row < static_cast<int>(cloud.size); ++row) {
    rows[row] = row / width;
    columns[row] = row % width;
  }
  cloud.put(fieldOf(kPixelRowField, Type::i32, rows));
  cloud.put(fieldOf(kPixelColumnField, Type::i32, columns));
  cloud.height = 1;
}

}  // namespace

void appendPatches(Cloud& cloud, const Filling& filling) {
  removeResult(cloud);
  if (cloud.find(kFilledField) == nullptr) {
    cloud.put(fieldOf(kFilledField, Type::u8, std::vector<std::uint8_t>(cloud.size, 0)));
  }
  std::size_t size = cloud.size;
  for (const HolePatch& patch : filling.patches) size += patch.points.size();
  if (size > cloud.size && cloud.height > 1) moveGridIntoFields(cloud);
  for (Field& field : cloud.fields) field.bytes.resize(size * field.rowSize());

  const std::optional<NormalFields> normal = findNormal(cloud);
  Field& filled = *cloud.find(kFilledField);
  const std::array pixel = {cloud.find(kPixelRowField), cloud.find(kPixelColumnField)};
  Field* las_flags = cloud.find("classification_flags");
  std::vector<Field*> axes, blended;
  for (const std::string& name : cloud.axes) axes.push_back(cloud.find(name));
  for (Field& field : cloud.fields) {
    if (&field != &filled && std::count(axes.begin(), axes.end(), &field) == 0) {
      blended.push_back(&field);
    }
  }
  for (const HolePatch& patch : filling.patches) {
    if (patch.points.empty()) continue;
    // The blend weighs by distance, which needs one unit on all axes.
    const WorkFrame frame(cloud.crs, {patch.points[0].x(), patch.points[0].y(), 1});
    HolePatch in_frame = patch;
    for (Eigen::Vector3d& point : in_frame.points) point = frame.toWork(point);
    const Border border(patch, [&](int row) { return frame.toWork(cloud.position(row)); });
    parallelEach(patch.points.size(), kHeavyGrain, [&](std::size_t i) {
      const std::size_t row = cloud.size + i;
      if (!blended.empty()) {
        const Blend blend(in_frame, border, i);
        for (Field* field : blended) blendField(blend, row, *field);
        if (normal) blendNormal(blend, row, *normal);
      }
      for (std::size_t axis = 0; axis < axes.size(); ++axis) {
        axes[axis]->set(row, patch.points[i].data()[axis]);
      }
      filled.set(row, 1);
      for (Field* index : pixel) {
        if (index != nullptr) index->set(row, -1);
      }
      if (las_flags != nullptr && !las_flags->text) las_flags->set(row, kSyntheticFlag);
    });
    cloud.size += patch.points.size();
  }
}

}  // namespace pcl::lodd::detail
