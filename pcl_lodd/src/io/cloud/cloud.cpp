#include "io/cloud/cloud.h"

#include <algorithm>
#include <limits>
#include <utility>

#include "core/parallel.h"
#include "io/cloud/field_names.h"
#include "io/text/text.h"

namespace pcl::lodd::detail {
namespace {

template <typename Scalar>
Matrix<Scalar> gatherAxes(const Cloud& cloud) {
  std::vector<const Field*> axes;
  for (const std::string& name : cloud.axes) axes.push_back(cloud.find(name));
  Matrix<Scalar> points(cloud.size, axes.size());
  parallelFor(cloud.size, kLightGrain, [&](std::size_t begin, std::size_t end) {
    for (std::size_t axis = 0; axis < axes.size(); ++axis) {
      withType(axes[axis]->type, [&](auto zero) {
        const char* bytes = axes[axis]->bytes.data();
        for (std::size_t row = begin; row < end; ++row) {
          points.data()[row * axes.size() + axis] =
              static_cast<Scalar>(load<decltype(zero)>(bytes + row * sizeof zero));
        }
      });
    }
  });
  for (const int row : unusedRows(cloud)) {
    points.row(row).setConstant(std::numeric_limits<Scalar>::quiet_NaN());
  }
  return points;
}

}  // namespace

const Field* Cloud::find(std::string_view name) const {
  for (const Field& field : fields) {
    if (field.name == name) return &field;
  }
  const std::string lower = lowerCase(name);
  for (const Field& field : fields) {
    if (lowerCase(field.name) == lower) return &field;
  }
  return nullptr;
}

Field* Cloud::find(std::string_view name) {
  return const_cast<Field*>(std::as_const(*this).find(name));
}

void Cloud::remove(std::string_view name) {
  if (const Field* field = find(name)) fields.erase(fields.begin() + (field - fields.data()));
}

void Cloud::put(Field field) {
  remove(field.name);
  fields.push_back(std::move(field));
}

std::string Cloud::freeName(const std::string& name) const {
  std::string free = name;
  const auto taken = [&](const Field& field) { return field.name == free; };
  for (int number = 2; std::any_of(fields.begin(), fields.end(), taken); ++number) {
    free = name + "_" + std::to_string(number);
  }
  return free;
}

Eigen::Vector3d Cloud::position(std::size_t row) const {
  const auto along = [&](std::size_t axis) {
    return axis < axes.size() ? find(axes[axis])->value(row) : 0;
  };
  return {along(0), along(1), along(2)};
}

Sensor Cloud::sensor() const {
  Sensor sensor{{viewpoint[0], viewpoint[1], viewpoint[2]},
                height > 1 ? static_cast<int>(size / height) : 0};
  for (const NormalNames& names : {kPcdNormal, kPlyNormal}) {
    const Field *x = find(names[0]), *y = find(names[1]), *z = find(names[2]);
    if (x == nullptr || y == nullptr || z == nullptr) continue;
    sensor.normals = [x, y, z](int row) {
      return Eigen::Vector3d(x->value(row), y->value(row), z->value(row));
    };
  }
  return sensor;
}

Coordinates Cloud::coordinates() const {
  const auto is_float = [&](const std::string& axis) { return find(axis)->type == Type::f32; };
  if (std::all_of(axes.begin(), axes.end(), is_float)) return gatherAxes<float>(*this);
  return doubleCoordinates();
}

Matrix<double> Cloud::doubleCoordinates() const { return gatherAxes<double>(*this); }

Cloud Cloud::select(const std::vector<int>& rows) const {
  Cloud part;
  part.size = rows.size();
  part.axes = axes;
  part.viewpoint = viewpoint;
  part.origin = origin;
  part.las = las;
  part.crs = crs;
  part.scales = scales;
  for (const Field& field : fields) {
    Field& copy = part.fields.emplace_back(field.name, field.type, rows.size(), field.count);
    copy.text = field.text;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      std::copy_n(field.at(rows[i]), field.rowSize(), copy.at(i));
    }
  }
  return part;
}

}  // namespace pcl::lodd::detail
