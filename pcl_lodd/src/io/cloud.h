#pragma once

#include <pcl/lodd/matrix.h>

#include <array>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "io/errors.h"
#include "io/field.h"

namespace pcl::lodd::detail {

using Coordinates = std::variant<Matrix<float>, Matrix<double>>;

/// Everything in a point cloud file or a table.
struct Cloud {
  std::size_t size = 0;
  /// Above 1 for an organised cloud.
  std::size_t height = 1;
  std::vector<Field> fields;
  /// Names of the fields that are the coordinates.
  std::vector<std::string> axes;
  /// Position, then orientation as a quaternion w x y z.
  std::array<double, 7> viewpoint{0, 0, 0, 1, 0, 0, 0};
  /// A PLY file's comments and other elements, such as faces, for writing PLY again.
  struct {
    std::string comments;
    std::string header;
    std::string body;
  } ply;

  /// An exact match of the name, or else one in another letter case, or else null.
  const Field* find(std::string_view name) const;
  Field* find(std::string_view name);
  void remove(std::string_view name);
  /// Appends the field, in place of any that has its name.
  void put(Field field);
  /// `name`, with a number after it if a field has that name already.
  std::string freeName(const std::string& name) const;

  /// A row's first three coordinates; z is 0 in a flat cloud.
  Eigen::Vector3d position(std::size_t row) const;
  Sensor sensor() const;
  /// As floats if every axis is stored so, or else as doubles.
  Coordinates coordinates() const;
  Matrix<double> doubleCoordinates() const;
  /// The given rows, unorganised.
  Cloud select(const std::vector<int>& rows) const;
};

/// The most that a file may hold. PCL numbers points with an int.
constexpr std::size_t kMostPoints = 2147483647;
constexpr std::size_t kMostFields = 65536;

}  // namespace pcl::lodd::detail
