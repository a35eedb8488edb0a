#pragma once

#include <pcl/console/print.h>
#include <pcl/lodd/detail/cloud_view.h>
#include <pcl/lodd/detect.h>
#include <pcl/lodd/hole_filling.h>

#include <algorithm>
#include <stdexcept>

namespace pcl {
namespace lodd::detail {

template <typename PointT>
using ColourMember = decltype(PointT::r);
template <typename PointT>
using NormalMember = decltype(PointT::normal_x);
template <typename PointT>
using FilledMember = decltype(PointT::lodd_filled);

template <typename PointT>
PointT newPoint(const PointCloud<PointT>& cloud, const HolePatch& patch, std::size_t index) {
  const std::vector<double> weights = patch.weights(index);
  PointT point =
      cloud[patch.border[std::max_element(weights.begin(), weights.end()) - weights.begin()]];
  [[maybe_unused]] const auto blend = [&](const auto& value_of) {
    Eigen::Vector3f sum = Eigen::Vector3f::Zero();
    for (std::size_t i = 0; i < weights.size(); ++i) {
      const Eigen::Vector3f value = value_of(cloud[patch.border[i]]);
      if (value.allFinite()) sum += static_cast<float>(weights[i]) * value;
    }
    return sum;
  };
  Eigen::Vector3f::Map(&point.x) = patch.points[index].cast<float>();
  if constexpr (kHas<ColourMember, PointT>) {
    const Eigen::Array3f colour =
        blend([](const PointT& p) { return Eigen::Vector3f(p.r, p.g, p.b); }).array().round();
    point.r = static_cast<std::uint8_t>(colour[0]);
    point.g = static_cast<std::uint8_t>(colour[1]);
    point.b = static_cast<std::uint8_t>(colour[2]);
  }
  if constexpr (kHas<NormalMember, PointT>) {
    // Estimated normals need not agree in sign, so each is turned to the nearest one's side.
    const Eigen::Vector3f nearest(&point.normal_x);
    Eigen::Vector3f::Map(&point.normal_x) = blend([&](const PointT& p) -> Eigen::Vector3f {
                                              const Eigen::Vector3f normal(&p.normal_x);
                                              return normal.dot(nearest) < 0 ? -normal : normal;
                                            }).normalized();
  }
  if constexpr (kHas<FilledMember, PointT>) point.lodd_filled = 1;
  return point;
}

}  // namespace lodd::detail

template <typename PointT>
void LoDDHoleFilling<PointT>::fill(PointCloud<PointT>& output) {
  filling_ = {};
  try {
    if (!input_) throw std::invalid_argument("No input set.");
    const lodd::MatrixRef<float> rows = lodd::detail::rowsOf(*input_);
    options_.threads = detector_.threads;
    filling_ = lodd::fill(
        rows, lodd::detect(rows, detector_, lodd::detail::sensorOf(*input_)).loops, options_);
  } catch (const std::invalid_argument& error) {
    PCL_ERROR("[pcl::LoDDHoleFilling::fill] %s\n", error.what());
    output.clear();
    return;
  }
  if (&output != input_.get()) output = *input_;
  for (const lodd::HolePatch& patch : filling_.patches) {
    for (std::size_t i = 0; i < patch.points.size(); ++i)
      output.push_back(lodd::detail::newPoint(output, patch, i));
  }
}

}  // namespace pcl
