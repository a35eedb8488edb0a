#pragma once

#include <pcl/lodd/fill.h>
#include <pcl/lodd/options.h>
#include <pcl/point_cloud.h>

namespace pcl {

/** \brief Finds the holes of a cloud, and adds points across them.
 *
 * Colours are interpolated, and normals are the patch's own. Any other field is that of the nearest
 * point on the hole's edge, and a field named `lodd_filled` is set to 1.
 */
template <typename PointT>
class LoDDHoleFilling {
 public:
  /** A shared pointer to this class. */
  using Ptr = shared_ptr<LoDDHoleFilling<PointT>>;
  /** The same, to a constant. */
  using ConstPtr = shared_ptr<const LoDDHoleFilling<PointT>>;
  /** A shared pointer to a constant input cloud. */
  using PointCloudConstPtr = typename PointCloud<PointT>::ConstPtr;

  /** \brief Sets the cloud whose holes are filled.
   * \param cloud the scan, which is not changed
   */
  void setInputCloud(const PointCloudConstPtr& cloud) { input_ = cloud; }
  /** \return the value of setInputCloud() */
  PointCloudConstPtr getInputCloud() const { return input_; }

  /** \brief Fills these loops alone, rims too. The ids are those that the detector gives.
   * \param ids empty, the default, means every hole
   */
  void setHoleIds(const std::vector<int>& ids) { options_.holes = ids; }
  /** \return the value of setHoleIds() */
  const std::vector<int>& getHoleIds() const { return options_.holes; }

  /** \brief Leaves wider holes open.
   * \param diameter in the cloud's units
   */
  void setMaxHoleDiameter(double diameter) { options_.max_diameter = diameter; }
  /** \return the value of setMaxHoleDiameter() */
  double getMaxHoleDiameter() const { return options_.max_diameter; }

  /** \brief Leaves open the holes whose patch has a larger estimated error. 0, the default, sets a
   * limit that suits each hole.
   * \param error in the cloud's units
   */
  void setMaxError(double error) { options_.max_error = error; }
  /** \return the value of setMaxError() */
  double getMaxError() const { return options_.max_error; }

  /** \brief Sets how the holes are found, and on how many threads.
   * \param detector the settings of the detection that `fill` runs first
   */
  void setDetector(const lodd::Options& detector) { detector_ = detector; }
  /** \return the value of setDetector() */
  const lodd::Options& getDetector() const { return detector_; }

  /** \brief Gives the input's points, untouched, and then the new ones. `output` may be the input.
   * Bad parameters print an error and give an empty cloud.
   * \param output gets the filled cloud
   */
  void fill(PointCloud<PointT>& output);

  /** \brief The patches of the last `fill`, and the holes that it left open, with the reasons.
   * \return a result that holds until the next `fill`
   */
  const lodd::Filling& getFilling() const { return filling_; }

 private:
  PointCloudConstPtr input_;
  lodd::Options detector_;
  lodd::FillOptions options_;
  lodd::Filling filling_;
};

}  // namespace pcl

#include <pcl/lodd/impl/hole_filling.hpp>
