#include "io/filled_rows.h"

#include <algorithm>
#include <cmath>

#include "core/parallel.h"

namespace pcl::lodd::detail {
namespace {

/// One new row, and the weights of the rows that it is made from.
struct Blend {
  const std::vector<int>& sources;
  std::vector<double> weights;
  int nearest;
  std::size_t row;

  template <typename ValueOf>
  double mix(const ValueOf& value_of) const {
    double sum = 0, total = 0;
    for (std::size_t i = 0; i < sources.size(); ++i) {
      const double value = value_of(sources[i]);
      if (std::isfinite(value)) sum += weights[i] * value, total += weights[i];
    }
    return total > 0 ? sum / total : value_of(nearest);
  }
};

bool isChannel(const Field& field) {
  const std::string name = lowerCase(field.name);
  const std::array<std::string_view, 9> channels = {"red", "green", "blue", "alpha",    "r",
                                                    "g",   "b",     "nir",  "intensity"};
  return !field.text && std::count(channels.begin(), channels.end(), name) != 0;
}

void blendField(const Blend& blend, Field& field) {
  std::copy_n(field.at(blend.nearest), field.rowSize(), field.at(blend.row));
  if (field.isPackedColour()) {
    for (std::size_t byte = 0; byte < 4; ++byte) {
      const double level = blend.mix(
          [&](int row) { return static_cast<double>(load<std::uint8_t>(field.at(row) + byte)); });
      store(field.at(blend.row) + byte, static_cast<std::uint8_t>(std::lround(level)));
    }
  } else if (isFloating(field.type) || isChannel(field)) {
    for (std::size_t i = 0; i < field.count; ++i)
      field.set(blend.row, blend.mix([&](int row) { return field.value(row, i); }), i);
  }
}

/// Estimated normals need not agree in sign, so each is turned to the nearest one's side.
void blendNormal(const Blend& blend, const std::array<Field*, 3>& parts) {
  const auto normal_of = [&](int row) {
    return Eigen::Vector3d(parts[0]->value(row), parts[1]->value(row), parts[2]->value(row));
  };
  const Eigen::Vector3d nearest = normal_of(blend.nearest);
  Eigen::Vector3d normal;
  for (int axis = 0; axis < 3; ++axis) {
    normal[axis] = blend.mix(
        [&](int row) { return normal_of(row)[axis] * (normal_of(row).dot(nearest) < 0 ? -1 : 1); });
  }
  for (int axis = 0; axis < 3; ++axis) parts.at(axis)->set(blend.row, normal.normalized()[axis]);
}

}  // namespace

std::size_t appendPatches(Cloud& cloud, const Filling& filling) {
  for (const char* stale : {"lodd_score", "lodd_class", "lodd_loop"}) cloud.remove(stale);
  if (cloud.find("lodd_filled") == nullptr)
    cloud.put(fieldOf("lodd_filled", Type::u8, std::vector<std::uint8_t>(cloud.size, 0)));
  std::size_t added = 0;
  for (const HolePatch& patch : filling.patches) added += patch.points.size();
  for (Field& field : cloud.fields) field.bytes.resize((cloud.size + added) * field.rowSize());
  if (added > 0) cloud.height = 1;

  std::array<Field*, 3> normal = {cloud.find("normal_x"), cloud.find("normal_y"),
                                  cloud.find("normal_z")};
  if (normal[0] == nullptr) normal = {cloud.find("nx"), cloud.find("ny"), cloud.find("nz")};
  const bool has_normal = std::all_of(normal.begin(), normal.end(), [](const Field* f) {
    return f != nullptr && isFloating(f->type);
  });
  Field& filled = *cloud.find("lodd_filled");
  for (const HolePatch& patch : filling.patches) {
    parallelEach(patch.points.size(), 256, [&](std::size_t i) {
      Blend blend{patch.border, patch.weights(i), 0, cloud.size + i};
      blend.nearest = patch.border[std::max_element(blend.weights.begin(), blend.weights.end()) -
                                   blend.weights.begin()];
      for (Field& field : cloud.fields) blendField(blend, field);
      if (has_normal) blendNormal(blend, normal);
      for (std::size_t axis = 0; axis < cloud.axes.size(); ++axis)
        cloud.find(cloud.axes[axis])->set(blend.row, patch.points[i].data()[axis]);
      filled.set(blend.row, 1);
    });
    cloud.size += patch.points.size();
  }
  return added;
}

}  // namespace pcl::lodd::detail
