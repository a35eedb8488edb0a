#include "io/mesh/mesh_vertices.h"

#include <limits>

namespace pcl::lodd::detail {

void declareFields(Cloud& cloud, std::initializer_list<const char*> names, Type type) {
  for (const char* name : names) cloud.fields.emplace_back(name, type);
}

void appendRow(Cloud& cloud, const std::vector<double>& values) {
  if (cloud.size == kMostPoints)
    throw FormatError("more than " + std::to_string(kMostPoints) + " vertices");
  for (std::size_t i = 0; i < cloud.fields.size(); ++i) {
    Field& field = cloud.fields[i];
    field.bytes.resize((cloud.size + 1) * field.rowSize());
    field.set(cloud.size, i < values.size() ? values[i] : std::numeric_limits<double>::quiet_NaN());
  }
  ++cloud.size;
}

Cloud distinctVertices(const Cloud& vertices, std::vector<Triangle> faces) {
  // Bits can be sorted even where they are a NaN. Adding 0 turns -0 into 0.
  using Key = std::array<std::uint64_t, 3>;
  std::vector<std::pair<Key, std::uint32_t>> sorted(vertices.size);
  for (std::uint32_t row = 0; row < vertices.size; ++row) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      store(reinterpret_cast<char*>(&sorted[row].first[axis]),
            vertices.fields[axis].value(row) + 0.0);
    }
    sorted[row].second = row;
  }
  std::sort(sorted.begin(), sorted.end());
  // First each row's earliest twin, and then that twin's place among the kept rows.
  std::vector<std::uint32_t> places(vertices.size);
  for (std::size_t i = 0; i < sorted.size(); ++i) {
    const bool repeats = i > 0 && sorted[i].first == sorted[i - 1].first;
    places[sorted[i].second] = repeats ? places[sorted[i - 1].second] : sorted[i].second;
  }
  sorted = {};
  std::vector<int> kept;
  for (std::uint32_t row = 0; row < vertices.size; ++row) {
    const bool is_first = places[row] == row;
    places[row] = is_first ? static_cast<std::uint32_t>(kept.size()) : places[places[row]];
    if (is_first) kept.push_back(static_cast<int>(row));
  }
  for (Triangle& face : faces) {
    for (std::uint32_t& corner : face) corner = places[corner];
  }
  Cloud cloud = vertices.select(kept);
  setFaces(std::move(faces), cloud);
  return cloud;
}

}  // namespace pcl::lodd::detail
