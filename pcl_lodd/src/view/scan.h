#pragma once

#include <memory>
#include <optional>

#include "screen/local_geometry.h"
#include "view/range_grid.h"
#include "view/sample.h"

namespace pcl::lodd::detail {

/// A cloud of two or three dimensions, its sensor, and the indexes over it. Each index is built
/// when a stage first asks for it, and at most once. It is for one thread.
class Scan {
 public:
  /// Gives the tree of some points, which may have been built before.
  using TreeSource = std::function<std::shared_ptr<const PointTree>(const Points&)>;

  /// The points' rows must outlive it, or last until keepPoints(). `whole` are all points that the
  /// sensor took, if `points` are only some of them. A `viewpoint` overrides the sensor's.
  Scan(const Points& points, const Sensor& sensor,
       const std::optional<Eigen::Vector3d>& viewpoint = {},
       const std::optional<Points>& whole = {}, TreeSource trees = {});
  Scan(const Scan&) = delete;
  Scan& operator=(const Scan&) = delete;

  const Points& points() const { return points_; }
  const Sensor& sensor() const { return sensor_; }
  /// Whether the user gave the viewpoint.
  bool viewpointGiven() const { return viewpoint_given_; }
  /// Whether the user or the cloud did. The origin is every cloud's default, and states nothing.
  bool viewpointStated() const;

  const PointTree& tree();
  /// The points at which the view is chosen.
  const Sample& sample();
  const LocalGeometry& geometry(const Progress& progress = {});
  /// Null until a stage has asked for it.
  const LocalGeometry* knownGeometry() const { return geometry_ ? &*geometry_ : nullptr; }
  void forgetGeometry() { geometry_.reset(); }
  /// Null unless the points are a range image: as they came, or since binRays() made them one.
  const RangeGrid* grid();
  bool binRays(bool only_even = false);
  bool isBinned() const { return grid_ && grid_->binned(); }
  /// The same rows with one return for each ray. It is this scan unless frames were joined.
  Scan& unrepeated();
  /// All that the sensor took.
  Scan& whole() { return whole_ ? *whole_ : *this; }

  /// Copies float coordinates, so that the caller's may change, and frees the local geometry.
  void keepPoints();

 private:
  Points points_;
  Sensor sensor_;
  bool viewpoint_given_;
  TreeSource trees_;
  std::unique_ptr<Scan> whole_;
  Buffer<float> copy_;
  std::shared_ptr<const PointTree> tree_;
  std::optional<Sample> sample_;
  std::optional<LocalGeometry> geometry_;
  std::optional<RangeGrid> grid_;
  bool grid_tried_ = false;
  std::optional<Matrix<double>> returns_;
  std::unique_ptr<Scan> unrepeated_;
};

}  // namespace pcl::lodd::detail
