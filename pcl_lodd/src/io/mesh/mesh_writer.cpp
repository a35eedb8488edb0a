#include "io/mesh/mesh_writer.h"

#include <Eigen/Geometry>

#include "core/statistics.h"
#include "io/cloud/colour.h"
#include "io/cloud/origin.h"
#include "io/cloud/precision.h"
#include "io/cloud_file.h"
#include "io/crs/crs_comment.h"
#include "io/ply/ply.h"
#include "io/result/result_fields.h"
#include "io/text/numbers.h"

namespace pcl::lodd::detail {
namespace {

/// Writes what append(i, bytes) appends for each i in [0, count), a block at a time.
template <typename Append>
void writeEach(std::size_t count, OutputFile& file, const Append& append) {
  constexpr std::size_t kBlock = 1U << 20U;
  std::string bytes;
  for (std::size_t i = 0; i < count; ++i) {
    append(i, bytes);
    if (bytes.size() < kBlock && i + 1 < count) continue;
    file.write(bytes);
    bytes.clear();
  }
}

/// The colours follow the coordinates, as MeshLab, Blender and Open3D read them.
void writeObj(Cloud vertices, const std::vector<Triangle>& triangles, OutputFile& file) {
  subtractOrigin(vertices);
  file.write("# Mesh from pcl_lodd\n" + originComment(vertices, "#") +
             crsComments(vertices.crs, "#"));
  const std::vector<Rgb> colours = coloursOf(vertices);
  writeEach(vertices.size, file, [&](std::size_t row, std::string& text) {
    text += 'v';
    for (std::size_t axis = 0; axis < 3; ++axis) {
      appendValue(text += ' ', vertices.fields[axis].type, vertices.fields[axis].at(row));
    }
    for (std::size_t channel = 0; !colours.empty() && channel < 3; ++channel) {
      const float level = static_cast<float>(colours[row][channel]) / UINT8_MAX;
      appendValue(text += ' ', Type::f32, reinterpret_cast<const char*>(&level));
    }
    text += '\n';
  });
  writeEach(triangles.size(), file, [&](std::size_t i, std::string& text) {
    text += 'f';
    for (const std::uint32_t corner : triangles[i]) (text += ' ') += std::to_string(corner + 1);
    text += '\n';
  });
}

/// The step to which floats would round the vertices, if that bends the triangles; or else 0.
double visibleStep(const Cloud& vertices, const std::vector<Triangle>& triangles) {
  // Chosen: rounding to this share of an edge turns a triangle by about half a degree.
  constexpr double kVisibleShare = 0.01;
  constexpr std::size_t kEdges = 1000;
  // Degrees cannot be compared with heights.
  const Eigen::Array3d axes(1, 1, vertices.crs.kind == Crs::Kind::geographic ? 0 : 1);
  const double edge = sampledQuantile(triangles.size(), kEdges, 0.5, [&](std::size_t i) {
    const Eigen::Vector3d side =
        vertices.position(triangles[i][1]) - vertices.position(triangles[i][0]);
    return (axes * side.array()).matrix().norm();
  });
  const Extent extent = extentOf(vertices);
  const double step = floatStep((axes * extent.middle.array()).abs().maxCoeff());
  const bool helps = !originFor(extent.low, extent.high, vertices.crs).isZero(0);
  return helps && step > kVisibleShare * edge ? step : 0;
}

/// Binary STL, whose header records the origin.
void writeStl(Cloud vertices, const std::vector<Triangle>& triangles, OutputFile& file) {
  constexpr std::size_t kHeader = 80, kRecord = 50;
  if (!vertices.origin && vertices.fields[0].type != Type::f32) {
    if (const double step = visibleStep(vertices, triangles); step > 0) {
      throw FileError(
          file.path(),
          "STL holds floats alone, which round these coordinates to steps of " + numberText(step) +
              "; add --floats to write them about a recorded origin, or write PLY or OBJ");
    }
  }
  std::string header = vertices.origin ? originComment(vertices, "#") : "Mesh from pcl_lodd\n";
  if (header.size() > kHeader) throw FileError(file.path(), "its origin is too far out for STL");
  header.resize(kHeader + 4, ' ');
  store(&header[kHeader], static_cast<std::uint32_t>(triangles.size()));
  file.write(header);
  subtractOrigin(vertices);
  writeEach(triangles.size(), file, [&](std::size_t i, std::string& bytes) {
    // The normal, and then the corners.
    Eigen::Matrix<double, 3, 4> record;
    for (int corner = 0; corner < 3; ++corner) {
      for (int axis = 0; axis < 3; ++axis)
        record(axis, corner + 1) = vertices.fields[axis].value(triangles[i][corner]);
    }
    record.col(0) =
        (record.col(2) - record.col(1)).cross(record.col(3) - record.col(1)).normalized();
    const Eigen::Matrix<float, 3, 4> floats = record.cast<float>();
    bytes.append(reinterpret_cast<const char*>(floats.data()), sizeof floats);
    bytes.append(kRecord - sizeof floats, '\0');
  });
}

}  // namespace

void extendFaces(Cloud& cloud, const std::vector<Triangle>& triangles) {
  appendPlyFaces(triangles, cloud.faces.size(), cloud.ply);
  cloud.faces = triangles;
}

Cloud vertexCloud(const Mesh& mesh, const Cloud& cloud) {
  Cloud vertices = cloud.select(mesh.rows);
  removeResult(vertices);
  bool floats = true;
  for (const std::string& axis : cloud.axes) {
    floats = floats && cloud.find(axis)->type == Type::f32;
    vertices.remove(axis);
  }
  vertices.axes = {"x", "y", "z"};
  for (int axis = 0; axis < 3; ++axis) {
    Field field(vertices.axes[axis], floats ? Type::f32 : Type::f64, vertices.size);
    for (std::size_t i = 0; i < vertices.size; ++i) field.set(i, mesh.vertices[i][axis]);
    // With --columns, another field may have that name.
    if (Field* other = vertices.find(field.name))
      other->name = vertices.freeName("original_" + other->name);
    vertices.fields.insert(vertices.fields.begin() + axis, std::move(field));
  }
  return vertices;
}

std::string writeMesh(Cloud vertices, const std::vector<Triangle>& triangles, OutputFile& file) {
  if (file.extension() == ".ply") {
    appendPlyFaces(triangles, 0, vertices.ply);
    return writeCloud(std::move(vertices), file);
  }
  (file.extension() == ".obj" ? writeObj : writeStl)(std::move(vertices), triangles, file);
  return {};
}

}  // namespace pcl::lodd::detail
