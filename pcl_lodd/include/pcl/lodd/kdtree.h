#pragma once

#include <pcl/lodd/detail/cloud_view.h>
#include <pcl/lodd/detail/search_index.h>
#include <pcl/search/kdtree.h>

#include <optional>

namespace pcl {
template <typename PointInT, typename PointOutT>
class LoDDBoundaryEstimation;
}

namespace pcl::search {

/** \brief The exact search of LoDDBoundaryEstimation, for any class that takes a KdTree.
 *
 * Results are sorted, and NaN points are never among them. It measures x, y and z alone, so it
 * ignores an epsilon or a point representation.
 */
template <typename PointT>
class LoDDKdTree : public KdTree<PointT> {
  using Accepted = decltype(std::declval<KdTree<PointT>&>().setInputCloud({}));

 public:
  /** A shared pointer to this class. */
  using Ptr = shared_ptr<LoDDKdTree<PointT>>;
  /** The same, to a constant. */
  using ConstPtr = shared_ptr<const LoDDKdTree<PointT>>;
  /** A shared pointer to a constant input cloud. */
  using PointCloudConstPtr = typename KdTree<PointT>::PointCloudConstPtr;
  using KdTree<PointT>::nearestKSearch;
  using KdTree<PointT>::radiusSearch;

  /** \brief Indexes the cloud, or its given rows.
   * \param cloud the points to search among
   * \param indices the rows that may be found; null for all
   * \return Nothing before PCL 1.14. From then on, whether there is a cloud.
   */
  Accepted setInputCloud(const PointCloudConstPtr& cloud,
                         const IndicesConstPtr& indices = IndicesConstPtr()) override {
    setLazily(cloud, indices);
    if (index_) index_->build();
    return static_cast<Accepted>(index_.has_value());
  }

  /** \brief Finds the points nearest to a point.
   * \param point the query
   * \param k how many points are wanted
   * \param indices gets the rows that were found, nearest first
   * \param squared_distances gets their squared distances
   * \return how many were found
   */
  int nearestKSearch(const PointT& point, int k, Indices& indices,
                     std::vector<float>& squared_distances) const override {
    return collect(indices, squared_distances, [&](std::vector<int>& rows) {
      index_->nearest({point.x, point.y, point.z}, k, rows, squared_distances);
    });
  }

  /** \brief Finds the points within a distance of a point.
   * \param point the query
   * \param radius points at exactly this distance are left out
   * \param indices gets the rows that were found, nearest first
   * \param squared_distances gets their squared distances
   * \param max_nn the most that are wanted; 0 for all
   * \return how many were found
   */
  int radiusSearch(const PointT& point, double radius, Indices& indices,
                   std::vector<float>& squared_distances, unsigned int max_nn = 0) const override {
    return collect(indices, squared_distances, [&](std::vector<int>& rows) {
      index_->within({point.x, point.y, point.z}, radius, max_nn, rows, squared_distances);
    });
  }

 private:
  template <typename, typename>
  friend class pcl::LoDDBoundaryEstimation;

  /// Leaves the index to the first search, since a range image is traced without one.
  void setLazily(const PointCloudConstPtr& cloud, const IndicesConstPtr& indices) {
    this->input_ = cloud;
    this->indices_ = indices;
    index_.reset();
    if (!cloud) return;
    index_.emplace([cloud] { return lodd::detail::rowsOf(*cloud); }, lodd::detail::asInts(indices));
  }

  /// The same, but it keeps an index that still holds.
  void follow(const PointCloudConstPtr& cloud, const IndicesConstPtr& indices) {
    if (this->input_ != cloud || indices || !index_ ||
        !index_->isCurrent(lodd::detail::rowsOf(*cloud))) {
      setLazily(cloud, indices);
    }
  }

  template <typename Found, typename Query>
  int collect(Found& indices, std::vector<float>& squared_distances, const Query& query) const {
    indices.clear();
    squared_distances.clear();
    if (!index_) return 0;
    if constexpr (std::is_same_v<Found, std::vector<int>>) {
      query(indices);
    } else {
      std::vector<int> rows;
      query(rows);
      indices.assign(rows.begin(), rows.end());
    }
    return static_cast<int>(indices.size());
  }

  std::optional<lodd::detail::SearchIndex> index_;
};

}  // namespace pcl::search
