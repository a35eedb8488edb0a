#pragma once

#include <pcl/console/print.h>
#include <pcl/lodd/detail/blend.h>
#include <pcl/lodd/detail/cloud_view.h>
#include <pcl/lodd/detect.h>
#include <pcl/lodd/hole_filling.h>

#include <stdexcept>

namespace pcl {
namespace lodd::detail {

template <typename PointT>
using ColourMember = decltype(PointT::r);
template <typename PointT>
using NormalMember = decltype(PointT::normal_x);
template <typename PointT>
using FilledMember = decltype(PointT::lodd_filled);

inline Eigen::Vector3d vectorAt(const float* x) { return {x[0], x[1], x[2]}; }

template <typename PointT>
PointT newPoint(const PointCloud<PointT>& cloud, const Eigen::Vector3d& position,
                const Blend& blend) {
  PointT point = cloud[blend.nearest()];
  Eigen::Vector3f::Map(&point.x) = position.cast<float>();
  if constexpr (kHas<ColourMember, PointT>) {
    const auto level = [&](const auto& channel) {
      return static_cast<std::uint8_t>(std::lround(blend.mean(channel)));
    };
    point.r = level([&](int row) { return cloud[row].r; });
    point.g = level([&](int row) { return cloud[row].g; });
    point.b = level([&](int row) { return cloud[row].b; });
  }
  if constexpr (kHas<NormalMember, PointT>) {
    const Eigen::Vector3d normal =
        blend.normal([&](int row) { return vectorAt(&cloud[row].normal_x); });
    Eigen::Vector3f::Map(&point.normal_x) = normal.cast<float>();
  }
  if constexpr (kHas<FilledMember, PointT>) point.lodd_filled = 1;
  return point;
}

template <typename PointT>
void appendPatches(const Filling& filling, PointCloud<PointT>& cloud) {
  for (const HolePatch& patch : filling.patches) {
    const Border border(patch, [&](int row) { return vectorAt(&cloud[row].x); });
    for (std::size_t i = 0; i < patch.points.size(); ++i) {
      cloud.push_back(newPoint(cloud, patch.points[i], {patch, border, i}));
    }
  }
}

}  // namespace lodd::detail

template <typename PointT>
void LoDDHoleFilling<PointT>::fill(PointCloud<PointT>& output) {
  filling_ = {};
  try {
    if (!input_) throw std::invalid_argument("No input set.");
    const lodd::MatrixRef<float> rows = lodd::detail::rowsOf(*input_);
    options_.threads = detector_.threads;
    const lodd::Sensor sensor = lodd::detail::sensorOf(*input_);
    const lodd::Result result = lodd::detect(rows, detector_, sensor);
    options_.view = result.view;
    options_.viewpoint = detector_.viewpoint.value_or(sensor.viewpoint);
    filling_ = lodd::fill(rows, result.loops, options_);
  } catch (const std::invalid_argument& error) {
    PCL_ERROR("[pcl::LoDDHoleFilling::fill] %s\n", error.what());
    output.clear();
    return;
  }
  if (&output != input_.get()) output = *input_;
  lodd::detail::appendPatches(filling_, output);
}

}  // namespace pcl
