#pragma once

#include <pcl/PointIndices.h>
#include <pcl/console/print.h>
#include <pcl/lodd/detail/cloud_view.h>
#include <pcl/lodd/detail/objects.h>
#include <pcl/pcl_base.h>

#include <stdexcept>

namespace pcl {

/** \brief Like EuclideanClusterExtraction, but it parts objects that touch: it peels the boundary
 * off, runs DBSCAN on the rest, and gives each peeled point to the nearest object.
 */
template <typename PointT>
class LoDDClusterExtraction : public PCLBase<PointT> {
 public:
  /** A shared pointer to this class. */
  using Ptr = shared_ptr<LoDDClusterExtraction<PointT>>;
  /** The same, to a constant. */
  using ConstPtr = shared_ptr<const LoDDClusterExtraction<PointT>>;

  LoDDClusterExtraction() {
    options_.detector.method = lodd::Method::lodd;
    options_.detector.ratio = 0.3;
  }

  /** \brief The longest step within an object, in the cloud's units; 0, the default, estimates it.
   * \param tolerance the radius of DBSCAN
   */
  void setClusterTolerance(double tolerance) { options_.eps = tolerance; }
  /** \return the value of setClusterTolerance() */
  double getClusterTolerance() const { return options_.eps; }

  /** \brief How many points within the tolerance make a core point. The default is 5.
   * \param count the point itself is among them
   */
  void setMinPoints(int count) { options_.min_points = count; }
  /** \return the value of setMinPoints() */
  int getMinPoints() const { return options_.min_points; }

  /** \brief Leaves out smaller objects.
   * \param size a number of points; 1 by default
   */
  void setMinClusterSize(uindex_t size) { min_size_ = size; }
  /** \return the value of setMinClusterSize() */
  uindex_t getMinClusterSize() const { return min_size_; }
  /** \brief Leaves out larger objects.
   * \param size a number of points; there is no limit by default
   */
  void setMaxClusterSize(uindex_t size) { max_size_ = size; }
  /** \return the value of setMaxClusterSize() */
  uindex_t getMaxClusterSize() const { return max_size_; }

  /** \brief The share of points to peel. The default is 0.3; wider contacts need more.
   * \param ratio above 0, and at most 1
   */
  void setRatio(double ratio) { options_.detector.ratio = ratio; }
  /** \return the value of setRatio() */
  double getRatio() const { return options_.detector.ratio; }

  /** \brief Replaces every setting of the detector, the ratio too.
   * \param detector how the points to peel are found
   */
  void setDetector(const lodd::Options& detector) { options_.detector = detector; }
  /** \return the value of setDetector() */
  const lodd::Options& getDetector() const { return options_.detector; }

  /** \brief Gives the objects, largest first. Bad parameters print an error and give none.
   * \param clusters gets the rows of each object
   */
  void extract(std::vector<PointIndices>& clusters) {
    clusters.clear();
    if (!this->initCompute()) return;
    try {
      for (const std::vector<int>& rows :
           lodd::detail::findObjects(lodd::detail::rowsOf(*this->input_),
                                     lodd::detail::asInts(*this->indices_), options_)) {
        if (rows.size() < min_size_ || rows.size() > max_size_) continue;
        clusters.emplace_back().header = this->input_->header;
        clusters.back().indices.assign(rows.begin(), rows.end());
      }
    } catch (const std::invalid_argument& error) {
      PCL_ERROR("[pcl::LoDDClusterExtraction::extract] %s\n", error.what());
    }
    this->deinitCompute();
  }

 private:
  lodd::ClusterOptions options_;
  uindex_t min_size_ = 1;
  uindex_t max_size_ = std::numeric_limits<uindex_t>::max();
};

}  // namespace pcl
