#pragma once

#include <pcl/features/lodd_boundary.h>
#include <pcl/lodd/detail/cloud_view.h>
#include <pcl/lodd/detail/feature_task.h>
#include <pcl/lodd/kdtree.h>

#include <stdexcept>

namespace pcl {
namespace lodd::detail {

template <typename PointT>
using BoundaryMember = decltype(PointT::boundary_point);
template <typename PointT>
using ClassMember = decltype(PointT::lodd_class);

template <typename PointOutT>
void writePoints(const Result& result, PointCloud<PointOutT>& output) {
  static_assert(kHas<BoundaryMember, PointOutT> || kHas<ClassMember, PointOutT>,
                "the output type needs the fields of pcl::Boundary or of pcl::LoDDBoundary");
  PointOutT* points = output.data();
  const PointClass* classes = result.classes.data();
  for (std::size_t i = 0, size = output.size(); i < size; ++i) {
    if constexpr (kHas<BoundaryMember, PointOutT>) {
      points[i].boundary_point = isBoundary(classes[i]);
    }
    if constexpr (kHas<ClassMember, PointOutT>) {
      points[i].lodd_score = result.scores[i];
      points[i].lodd_class = static_cast<std::uint8_t>(classes[i]);
      points[i].lodd_loop = result.loop_ids[i];
    }
  }
  output.is_dense =
      std::find(classes, classes + output.size(), PointClass::invalid) == classes + output.size();
}

}  // namespace lodd::detail

template <typename PointInT, typename PointOutT>
const std::vector<lodd::Loop>& LoDDBoundaryEstimation<PointInT, PointOutT>::getLoops() const {
  static const std::vector<lodd::Loop> none;
  return loops_.valid() ? loops_.get() : none;
}

template <typename PointInT, typename PointOutT>
bool LoDDBoundaryEstimation<PointInT, PointOutT>::initCompute() {
  loops_ = {};
  note_.clear();
  view_used_ = lodd::View::automatic;
  spacing_ = 0;
  // NOLINTNEXTLINE(bugprone-parent-virtual-call): Feature's is the one to avoid
  if (!PCLBase<PointInT>::initCompute()) {
    note_ = "Init failed.";
  } else if (this->input_->empty()) {
    note_ = "input_ is empty!";
  } else if (this->surface_ && this->surface_->empty()) {
    note_ = "The search surface is empty!";
  } else if (this->k_ != 0 && this->search_radius_ != 0) {
    note_ = "Both radius and K defined! Set one of them to zero first and then re-run compute ().";
  }
  if (!note_.empty()) {
    PCL_ERROR("[pcl::%s::compute] %s\n", this->getClassName().c_str(), note_.c_str());
    return false;
  }
  if (!this->surface_) {
    this->fake_surface_ = true;
    this->surface_ = this->input_;
  }
  if (this->tree_ && this->tree_->getInputCloud() != this->surface_) {
    this->tree_->setInputCloud(this->surface_);
  }
  options_.k = this->k_ != 0 ? this->k_ : lodd::Options().k;
  this->search_parameter_ = this->search_radius_ != 0 ? this->search_radius_ : options_.k;
  return true;
}

template <typename PointInT, typename PointOutT>
void LoDDBoundaryEstimation<PointInT, PointOutT>::computeFeature(PointCloudOut& output) {
  namespace detail = lodd::detail;
  detail::FeatureTask task{detail::rowsOf(*this->input_),
                           detail::rowsOf(*this->surface_),
                           detail::sensorOf(*this->surface_),
                           options_,
                           this->fake_indices_ ? nullptr : this->indices_.get(),
                           this->search_radius_,
                           {},
                           detail::kHas<detail::ClassMember, PointOutT>,
                           &buffers_};
  // A LoDDKdTree over the whole surface finds what the built-in search does, one point at a time.
  const bool as_built_in =
      dynamic_cast<const search::LoDDKdTree<PointInT>*>(this->tree_.get()) != nullptr &&
      !this->tree_->getIndices();
  if (this->tree_ && !as_built_in) {
    task.search = [this](int row, int count, Indices& found) {
      thread_local std::vector<float> distances;
      const PointInT& point = (*this->input_)[row];
      const int size =
          this->search_radius_ != 0
              ? this->tree_->radiusSearch(point, this->search_radius_, found, distances)
              : this->tree_->nearestKSearch(point, count, found, distances);
      found.resize(std::max(size, 0));
    };
  }
  try {
    const detail::FeatureAnswer answer = detail::answer(task);
    detail::writePoints(answer.points, output);
    output.sensor_origin_ = this->input_->sensor_origin_;
    output.sensor_orientation_ = this->input_->sensor_orientation_;
    loops_ = answer.loops;
    note_ = answer.points.note;
    view_used_ = answer.points.view;
    spacing_ = answer.points.spacing;
  } catch (const std::invalid_argument& error) {
    note_ = error.what();
    PCL_ERROR("[pcl::%s::compute] %s\n", this->getClassName().c_str(), error.what());
    output.clear();
  }
}

}  // namespace pcl
