#pragma once

#include <pcl/features/lodd_boundary.h>
#include <pcl/lodd/detail/cloud_view.h>
#include <pcl/lodd/detail/feature_task.h>

#include <stdexcept>
#include <typeinfo>

namespace pcl {
namespace lodd::detail {

template <typename PointT>
using BoundaryMember = decltype(PointT::boundary_point);
template <typename PointT>
using ClassMember = decltype(PointT::lodd_class);

/// In the order of PCL's sample consensus models, whose angles are in radians.
inline std::vector<float> coefficientsOf(const Face& face) {
  std::vector<float> values;
  const auto add = [&](const Eigen::Vector3d& v) {
    values.insert(values.end(), v.begin(), v.end());
  };
  if (face.type == FaceType::free) return values;
  add(face.normal.value_or(face.center));
  if (face.normal) values.push_back(static_cast<float>(-face.normal->dot(face.center)));
  if (face.axis) add(*face.axis);
  if (face.radius) values.push_back(static_cast<float>(*face.radius));
  if (face.angle) values.push_back(static_cast<float>(*face.angle * EIGEN_PI / 180));
  return values;
}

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
void LoDDBoundaryEstimation<PointInT, PointOutT>::getFaces(
    std::vector<PointIndices>& inliers, std::vector<ModelCoefficients>& models) const {
  inliers.assign(verdict_.faces.size(), {});
  models.assign(verdict_.faces.size(), {});
  for (const lodd::Face& face : verdict_.faces) {
    inliers[face.id].header = models[face.id].header = surface_header_;
    inliers[face.id].indices.assign(face.indices.begin(), face.indices.end());
    models[face.id].values = lodd::detail::coefficientsOf(face);
  }
}

template <typename PointInT, typename PointOutT>
bool LoDDBoundaryEstimation<PointInT, PointOutT>::fail(const std::string& cause) {
  verdict_.note = cause;
  PCL_ERROR("[pcl::%s::compute] %s\n", this->getClassName().c_str(), cause.c_str());
  return false;
}

template <typename PointInT, typename PointOutT>
search::LoDDKdTree<PointInT>* LoDDBoundaryEstimation<PointInT, PointOutT>::searchOverSurface()
    const {
  // One that the user has restricted to some rows is a search like any other.
  auto* tree = dynamic_cast<OwnSearch*>(this->tree_.get());
  return tree != nullptr && (!tree->getIndices() || tree->getIndices() == searched_indices_)
             ? tree
             : nullptr;
}

template <typename PointInT, typename PointOutT>
bool LoDDBoundaryEstimation<PointInT, PointOutT>::prepareSearch() {
  auto& tree = this->tree_;
  if (!tree || (tree == own_search_.lock() && own_search_user_ != this)) useOwnSearch();
  const bool same_cloud = tree->getInputCloud() == this->surface_;
  if (OwnSearch* own = same_cloud ? searchOverSurface() : dynamic_cast<OwnSearch*>(tree.get())) {
    own->follow(this->surface_, surface_indices_);
  } else if (!same_cloud || surface_indices_ || searched_indices_) {
    tree->setInputCloud(this->surface_, surface_indices_);
  }
  searched_indices_ = surface_indices_;
  this->search_method_surface_ = [this](const PointCloud<PointInT>& cloud, std::size_t index,
                                        double parameter, Indices& found,
                                        std::vector<float>& squared) {
    return this->search_radius_ != 0
               ? this->tree_->radiusSearch(cloud[index], parameter, found, squared, 0)
               : this->tree_->nearestKSearch(cloud[index], static_cast<int>(parameter), found,
                                             squared);
  };
  return tree->getInputCloud() == this->surface_;
}

template <typename PointInT, typename PointOutT>
bool LoDDBoundaryEstimation<PointInT, PointOutT>::initCompute() {
  loops_ = {};
  verdict_ = {};
  // NOLINTNEXTLINE(bugprone-parent-virtual-call): Feature's is the one to avoid
  if (!PCLBase<PointInT>::initCompute()) return fail("Init failed.");
  if (this->input_->empty()) return fail("input_ is empty!");
  if (this->surface_ && this->surface_->empty()) return fail("The search surface is empty!");
  if (this->k_ != 0 && this->search_radius_ != 0) {
    return fail(
        "Both radius and K defined! Set one of them to zero first and then re-run compute ().");
  }
  const auto outside = [size = (this->surface_ ? this->surface_ : this->input_)->size()](
                           index_t row) { return static_cast<std::size_t>(row) >= size; };
  if (surface_indices_ &&
      std::any_of(surface_indices_->begin(), surface_indices_->end(), outside)) {
    return fail("a surface index lies outside the cloud");
  }
  if (!this->surface_) {
    this->fake_surface_ = true;
    this->surface_ = this->input_;
  }
  options_.k = this->k_ != 0 ? this->k_ : lodd::Options().k;
  this->search_parameter_ = this->search_radius_ != 0 ? this->search_radius_ : options_.k;
  if (prepareSearch()) return true;
  this->deinitCompute();
  return fail("The search did not take the cloud.");
}

template <typename PointInT, typename PointOutT>
void LoDDBoundaryEstimation<PointInT, PointOutT>::computeFeature(PointCloudOut& output) {
  namespace detail = lodd::detail;
  detail::FeatureTask task{detail::rowsOf(*this->input_), detail::rowsOf(*this->surface_),
                           detail::sensorOf(*this->surface_), options_};
  task.options.surface_indices = detail::asInts(surface_indices_);
  if (!this->fake_indices_) task.indices = detail::asInts(*this->indices_);
  task.radius = this->search_radius_;
  task.needs_scores = detail::kHas<detail::ClassMember, PointOutT>;
  task.buffers = &buffers_;
  if (const OwnSearch* own = searchOverSurface();
      own != nullptr && typeid(*own) == typeid(OwnSearch)) {
    task.index = &*own->index_;
  } else {
    task.search = [this](bool of_surface, int row, int count, std::vector<int>& rows) {
      thread_local Indices found;
      thread_local std::vector<float> squared;
      const int size = this->searchForNeighbors(
          of_surface ? *this->surface_ : *this->input_, row,
          this->search_radius_ != 0 ? this->search_radius_ : count, found, squared);
      if (size < 0) throw std::runtime_error("the search failed");
      rows.assign(found.begin(), found.begin() + std::min<std::size_t>(size, found.size()));
    };
  }
  try {
    detail::FeatureAnswer answer = detail::answer(task);
    detail::writePoints(answer.points, output);
    output.sensor_origin_ = this->input_->sensor_origin_;
    output.sensor_orientation_ = this->input_->sensor_orientation_;
    loops_ = std::move(answer.loops);
    surface_header_ = this->surface_->header;
    verdict_ = detail::verdictOf(std::move(answer.points));
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {
    fail(error.what());
    output.clear();
  }
}

}  // namespace pcl
