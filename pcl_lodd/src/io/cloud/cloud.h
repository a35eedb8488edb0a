#pragma once

#include <pcl/lodd/matrix.h>

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "io/cloud/field.h"
#include "io/cloud/field_scales.h"
#include "io/cloud/point_choice.h"
#include "io/crs/crs.h"
#include "os/errors.h"

namespace pcl::lodd::detail {

using Coordinates = std::variant<Matrix<float>, Matrix<double>>;

/// Three rows of a cloud.
using Triangle = std::array<std::uint32_t, 3>;

/// What a PLY file holds besides its vertices, for writing PLY again.
struct PlyExtras {
  /// Faces or the like: the header's lines for them, and their little-endian records.
  struct Element {
    std::string name;
    std::string declaration;
    std::string records;
  };

  std::string comments;
  std::vector<Element> elements;
  /// The properties of the file's one `camera`, if it has one.
  std::vector<Field> camera;
  /// The shape of its `range_grid`, and how many vertices that refers to; 0 if it has none.
  std::size_t grid_width = 0;
  std::size_t grid_height = 0;
  std::size_t grid_vertices = 0;
};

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
  /// If set, PCD and PLY store the coordinates as floats about this position. The fields and the
  /// viewpoint always hold the true positions.
  std::optional<Eigen::Vector3d> origin;
  PlyExtras ply;
  /// If it came from LAS or LAZ: that file without its points, for writing it again.
  std::string las;
  Crs crs;
  FieldScales scales;
  PointChoice choice;
  /// What the reader found amiss, for the user.
  std::vector<std::string> warnings;
  std::vector<Triangle> faces;
  /// For a mesh whose vertices cannot stand for its faces, the warning that says so; or else empty.
  std::string too_sparse;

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
  /// Its normals are valid until the fields change.
  Sensor sensor() const;
  /// The points to work on, NaN where unused: as floats if every axis is stored so, or else as
  /// doubles.
  Coordinates coordinates() const;
  Matrix<double> doubleCoordinates() const;
  /// The given rows, unorganised.
  Cloud select(const std::vector<int>& rows) const;
};

/// The most that a file may hold. PCL numbers points with an int.
constexpr std::size_t kMostPoints = 2147483647;
constexpr std::size_t kMostFields = 65536;

}  // namespace pcl::lodd::detail
