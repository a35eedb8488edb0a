#pragma once

#include <pcl/lodd/io/cloud.h>

namespace pcl::lodd::detail {
struct Crs;
class WorkFrame;
}  // namespace pcl::lodd::detail

namespace pcl::lodd::picture {

using Positions = std::vector<Eigen::Vector3f>;

/// This many points, taken evenly, tell a cloud's quantiles to about a percent.
constexpr std::size_t kSampleSize = 20000;

/// A row of two or more coordinates, as a position in space.
Eigen::Vector3d positionIn(const MatrixRef<double>& points, Eigen::Index row);

/// The frame of the scene, in which the unit ball holds all but the wildest points. Floats lose
/// nothing there that a screen could show, even of UTM, and degrees have become lengths.
class Frame {
 public:
  Frame(const MatrixRef<double>& points, const detail::Crs& crs);

  /// The length, in the report's unit, of one unit of the scene.
  double scale() const { return scale_; }
  Eigen::Vector3d toScene(const Eigen::Vector3d& position) const;
  /// Every row; NaN for one that is invalid.
  Positions toScene(const MatrixRef<double>& points) const;

 private:
  std::shared_ptr<const detail::WorkFrame> work_;
  Eigen::Vector3d centre_ = Eigen::Vector3d::Zero();
  double scale_ = 1;
};

/// That of a cloud's `points`, in its coordinate system.
Frame frameOf(const io::Cloud& cloud, const MatrixRef<double>& points);

}  // namespace pcl::lodd::picture
