#include <cmath>

#include "io/cloud/field_names.h"
#include "io/table/table.h"

namespace pcl::lodd::detail {
namespace {

/// Whether three columns hold unit vectors. A normal that could not be found is zero or NaN.
bool holdNormals(const Field* three, std::size_t rows) {
  // Derived: two decimals move a unit vector's length by at most sqrt(3) / 200.
  constexpr double kTolerance = 0.01;
  bool any = false;
  for (std::size_t row = 0; row < rows; ++row) {
    const double length = std::hypot(three[0].value(row), three[1].value(row), three[2].value(row));
    if (length > 0 && std::abs(length - 1) > kTolerance) return false;
    any = any || length > 0;
  }
  return any;
}

bool liesWithin(const Field& field, std::size_t rows, double low, double high) {
  for (std::size_t row = 0; row < rows; ++row) {
    if (field.value(row) < low || field.value(row) > high) return false;
  }
  return true;
}

/// Whether three columns hold whole levels, or fractions of 1.
bool holdColours(const Field* three, std::size_t rows) {
  return std::all_of(three, three + 3, [&](const Field& field) {
    return liesWithin(field, rows, 0, isFloating(field.type) ? 1 : UINT16_MAX);
  });
}

/// The names of the columns from `first` on, as a colour or a normal or both; or else none.
std::vector<std::string> namesOfTriples(const Cloud& cloud, std::size_t first, std::size_t count) {
  std::vector<std::string> names;
  for (std::size_t at = first; at < first + 3 * count; at += 3) {
    const auto lacks = [&](const char* name) { return names.empty() || names[0] != name; };
    if (lacks(kPcdNormal[0]) && holdNormals(&cloud.fields[at], cloud.size)) {
      names.insert(names.end(), kPcdNormal.begin(), kPcdNormal.end());
    } else if (lacks("red") && holdColours(&cloud.fields[at], cloud.size)) {
      names.insert(names.end(), {"red", "green", "blue"});
    } else {
      return {};
    }
  }
  return names;
}

/// Integers that are normals become doubles, and those that are 8-bit channels become bytes.
void giveUsualTypes(Cloud& cloud) {
  const auto convert = [&](const NormalNames& names, Type type, double low, double high) {
    for (const char* name : names) {
      const Field* field = cloud.find(name);
      if (field == nullptr || !liesWithin(*field, cloud.size, low, high)) return;
      if (type == Type::u8 && isFloating(field->type)) return;
    }
    for (const char* name : names) {
      Field& field = *cloud.find(name);
      Field converted(name, type, cloud.size);
      for (std::size_t row = 0; row < cloud.size; ++row) converted.set(row, field.value(row));
      field = std::move(converted);
    }
  };
  convert(kPcdNormal, Type::f64, -HUGE_VAL, HUGE_VAL);
  convert({"red", "green", "blue"}, Type::u8, 0, UINT8_MAX);
}

}  // namespace

void nameCustomaryColumns(Cloud& cloud) {
  std::vector<Field>& fields = cloud.fields;
  if (cloud.axes != std::vector<std::string>{"x", "y", "z"} || fields.size() % 3 == 2) return;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    const std::string unnamed = i < 3 ? std::string{"xyz"[i]} : "column" + std::to_string(i + 1);
    if (fields[i].text || fields[i].name != unnamed) return;
  }
  const std::size_t triples = fields.size() / 3 - 1, singles = fields.size() % 3;
  // Leica's programs put the intensity first, and some others last.
  std::vector<std::string> names = namesOfTriples(cloud, 3 + singles, triples);
  if (names.size() == 3 * triples) {
    names.insert(names.begin(), singles, "intensity");
  } else {
    names = namesOfTriples(cloud, 3, triples);
    if (names.empty()) return;
    names.insert(names.end(), singles, "intensity");
  }
  for (std::size_t i = 0; i < names.size(); ++i) fields[3 + i].name = names[i];
  giveUsualTypes(cloud);
  // Leica's intensity is 12 bits with a sign.
  constexpr double kWeakest = -2048, kStrongest = 2047;
  const Field* intensity = cloud.find("intensity");
  if (intensity != nullptr && liesWithin(*intensity, cloud.size, kWeakest, kStrongest) &&
      !liesWithin(*intensity, cloud.size, 0, kStrongest)) {
    cloud.scales.intensity_limits = {{kWeakest, kStrongest}};
  }
}

}  // namespace pcl::lodd::detail
