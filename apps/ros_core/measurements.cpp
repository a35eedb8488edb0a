#include "ros_core/measurements.h"

#include <cstring>

namespace pcl::lodd::app {
namespace {

/// A cloud of one row, whose fields take four bytes each. An absent number is NaN.
class Table {
 public:
  /// describe(table, item) adds an item's fields. It is first given a blank, for the layout.
  template <typename Item, typename Describe>
  static PCLPointCloud2 of(const std::vector<Item>& items, const Describe& describe) {
    Table table;
    PCLPointCloud2& cloud = table.cloud_;
    describe(table, Item());
    cloud.point_step = static_cast<std::uint32_t>(cloud.data.size());
    cloud.data.clear();
    cloud.is_dense = 1;
    for (const Item& item : items) describe(table, item);
    cloud.height = 1;
    cloud.width = static_cast<std::uint32_t>(items.size());
    cloud.row_step = cloud.width * cloud.point_step;
    return std::move(cloud);
  }

  template <typename Whole>
  void whole(const std::string& name, Whole value) {
    add(name, static_cast<std::int32_t>(value), PCLPointField::INT32);
  }

  void real(const std::string& name, std::optional<double> value) {
    if (!value) cloud_.is_dense = 0;
    add(name, static_cast<float>(value.value_or(NAN)), PCLPointField::FLOAT32);
  }

  void vector(const std::string& prefix, const std::optional<Eigen::Vector3d>& value) {
    for (int axis = 0; axis < 3; ++axis)
      real(prefix + "xyz"[axis], value ? std::optional((*value)[axis]) : std::nullopt);
  }

 private:
  template <typename Value>
  void add(const std::string& name, Value value, std::uint8_t type) {
    const auto offset = static_cast<std::uint32_t>(cloud_.data.size());
    if (cloud_.point_step == 0) cloud_.fields.push_back({name, offset, type, 1});
    cloud_.data.resize(offset + sizeof value);
    std::memcpy(&cloud_.data[offset], &value, sizeof value);
  }

  PCLPointCloud2 cloud_;
};

}  // namespace

PCLPointCloud2 measurementsOf(const Result& result, const std::vector<Track>& tracks) {
  const Loop blank;
  return Table::of(tracks, [&](Table& table, const Track& track) {
    const Loop& hole = track.loop < 0 ? blank : result.loops.at(track.loop);
    table.vector("", centreOf(hole));
    table.whole("id", hole.id);
    table.whole("shape", hole.shape.type);
    table.whole("cause", hole.cause);
    table.real("diameter", hole.diameter);
    table.real("length", hole.shape.length);
    table.real("width", hole.shape.width);
    table.real("uncertainty", hole.shape.uncertainty);
    table.vector("axis_", hole.shape.axis);
    table.vector("normal_", normalOf(hole));
    table.real("perimeter", hole.perimeter);
    table.real("area", hole.area);
    table.real("missing", hole.missing);
    table.real("shape_perimeter", hole.shape.perimeter);
    table.real("shape_area", hole.shape.area);
    table.whole("depth_step", hole.depth_step);
    table.whole("track", track.id);
    table.whole("track_frames", track.frames);
    table.vector("mean_", track.center);
    table.real("mean_length", track.length);
    table.real("mean_width", track.width);
    table.real("mean_diameter", track.diameter);
    if (result.face_ids.empty()) return;
    table.whole("face", hole.face);
    table.whole("relief", hole.relief.value_or(Relief::gap));
    table.real("depth", hole.depth);
    table.real("volume", hole.volume);
  });
}

PCLPointCloud2 facesOf(const Result& result) {
  return Table::of(result.faces, [](Table& table, const Face& face) {
    table.vector("", face.center);
    table.whole("id", face.id);
    table.whole("type", face.type);
    table.whole("points", face.indices.size());
    table.real("area", face.area);
    table.real("rms", face.rms);
    table.vector("normal_", face.normal);
    table.vector("axis_", face.axis);
    table.real("radius", face.radius);
    table.real("angle", face.angle);
  });
}

}  // namespace pcl::lodd::app
