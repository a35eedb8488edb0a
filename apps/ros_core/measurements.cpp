#include "ros_core/measurements.h"

#include <cstring>

namespace pcl::lodd::app {
namespace {

/// Calls column(name, value) for each field of a hole's point. All take four bytes.
template <typename Column>
void forEachColumn(const Loop& hole, const Column& column) {
  const auto real = [&](const std::string& name, double value) {
    column(name, static_cast<float>(value));
  };
  const auto vector = [&](const std::string& prefix, const Eigen::Vector3d& value) {
    for (int axis = 0; axis < 3; ++axis) real(prefix + "xyz"[axis], value[axis]);
  };
  vector("", centreOf(hole));
  column("id", hole.id);
  column("shape", static_cast<int>(hole.shape.type));
  column("cause", static_cast<int>(hole.cause));
  real("diameter", hole.diameter);
  real("length", hole.shape.length);
  real("width", hole.shape.width);
  real("uncertainty", hole.shape.uncertainty);
  vector("axis_", hole.shape.axis);
  vector("normal_", normalOf(hole));
  real("perimeter", hole.perimeter);
  real("area", hole.area);
  real("missing", hole.missing);
}

}  // namespace

PCLPointCloud2 measurementsOf(const std::vector<Loop>& loops) {
  PCLPointCloud2 table;
  forEachColumn(Loop(), [&](const std::string& name, auto value) {
    const std::uint8_t type =
        std::is_integral_v<decltype(value)> ? PCLPointField::INT32 : PCLPointField::FLOAT32;
    table.fields.push_back({name, table.point_step, type, 1});
    table.point_step += sizeof value;
  });
  for (const Loop& loop : loops) {
    if (loop.kind != LoopKind::hole) continue;
    ++table.width;
    forEachColumn(loop, [&](const std::string& /*name*/, auto value) {
      table.data.resize(table.data.size() + sizeof value);
      std::memcpy(&table.data[table.data.size() - sizeof value], &value, sizeof value);
    });
  }
  table.height = 1;
  table.row_step = table.width * table.point_step;
  table.is_dense = 1;
  return table;
}

}  // namespace pcl::lodd::app
