#include "view/scan.h"

#include <utility>

#include "core/parallel.h"
#include "view/binning.h"
#include "view/repeated_rays.h"

namespace pcl::lodd::detail {

Scan::Scan(const Points& points, const Sensor& sensor,
           const std::optional<Eigen::Vector3d>& viewpoint, const std::optional<Points>& whole,
           TreeSource trees)
    : points_(points),
      sensor_{viewpoint.value_or(sensor.viewpoint), sensor.width, sensor.normals},
      viewpoint_given_(viewpoint.has_value()),
      trees_(std::move(trees)),
      whole_(whole ? std::make_unique<Scan>(*whole, sensor, viewpoint) : nullptr) {}

bool Scan::viewpointStated() const {
  return (viewpoint_given_ || !sensor_.viewpoint.isZero(0)) && points_.dimensions() == 3 &&
         Points::finite(sensor_.viewpoint);
}

const PointTree& Scan::tree() {
  if (!tree_) tree_ = trees_ ? trees_(points_) : std::make_shared<PointTree>(points_);
  return *tree_;
}

const Sample& Scan::sample() {
  return sample_ ? *sample_ : sample_.emplace(sampleOf(points_, tree()));
}

const LocalGeometry& Scan::geometry(const Progress& progress) {
  return geometry_ ? *geometry_ : geometry_.emplace(tree(), progress);
}

const RangeGrid* Scan::grid() {
  if (!std::exchange(grid_tried_, true)) grid_ = RangeGrid::of(points_, sensor_);
  return grid_ ? &*grid_ : nullptr;
}

bool Scan::binRays(bool only_even) {
  if (grid() == nullptr) grid_ = detail::binRays(*this, only_even);
  return grid_.has_value();
}

Scan& Scan::unrepeated() {
  if (!returns_ && returns_.emplace(oneReturnPerRay(*this)).size() > 0) {
    unrepeated_ = std::make_unique<Scan>(Points(MatrixRef<double>(*returns_)), sensor_);
  }
  return unrepeated_ ? *unrepeated_ : *this;
}

void Scan::keepPoints() {
  geometry_.reset();
  trees_ = {};
  copy_.resize(3 * points_.size());
  parallelEach(points_.size(), kLightGrain, [&](std::size_t row) {
    Eigen::Vector3f::Map(&copy_[3 * row]) = points_.world(row).cast<float>();
  });
  points_ = points_.movedTo(copy_.data());
  if (whole_) whole_->keepPoints();
}

}  // namespace pcl::lodd::detail
