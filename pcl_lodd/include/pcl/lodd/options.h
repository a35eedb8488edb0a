#pragma once

#include <pcl/lodd/shape.h>
#include <pcl/lodd/view.h>

#include <Eigen/Geometry>
#include <functional>
#include <limits>
#include <optional>
#include <vector>

namespace pcl::lodd {

/** \brief How boundary points are chosen. All but `automatic` cut a score at a ratio. */
enum class Method {
  automatic,  ///< Holes and rims of a surface, with no parameters.
  lodd,       ///< The paper's method: the share `ratio` of points with the lowest LoDD.
  alodd,      ///< The same, with the ratio estimated for solid clusters.
  border,     ///< Baseline: reverse neighbour count.
  robp,       ///< Baseline: reverse neighbours, weighted by distance.
  nc,         ///< Baseline: affine reconstruction weights.
  dcm,        ///< Baseline: variance of the angles between neighbours.
  ldiv        ///< Baseline: distance from the neighbours' medoid.
};

/** \brief Settings of a detection. The defaults suit any scan. */
struct Options {
  /** How the boundary points are chosen. */
  Method method = Method::automatic;
  /** Neighbours in a point's score. */
  int k = 20;
  /** Share of boundary points, in (0, 1]. `automatic` and `alodd` do not use it. */
  double ratio = 0.1;
  /** The weight w of the LoDD score, in [0, 1]. */
  double weight = 0.5;
  /** Number of clusters that `alodd` assumes; 0 counts them. */
  int clusters = 0;
  /** Holes narrower than this, in the cloud's units, count as surface. */
  double min_diameter = 0;
  /** Holes wider than this make no loop. */
  double max_diameter = std::numeric_limits<double>::infinity();
  /** In [0.25, 4]. Above 1 finds smaller holes, below 1 only clearer ones. */
  double sensitivity = 1;
  /** 0 uses every core. The result does not depend on it. */
  int threads = 0;
  /** Called on the caller's thread with the share of the work that is done. */
  std::function<void(double)> progress;
  /** A view that cannot serve the points is an error. */
  View view = View::automatic;
  /** The sensor's position, in place of the one that the cloud states. */
  std::optional<Eigen::Vector3d> viewpoint = std::nullopt;
  /** Holes of other shapes make no loop. Empty keeps all. */
  std::vector<ShapeType> shapes = {};
  /** Holes of other causes make no loop. Empty keeps all. */
  std::vector<Cause> causes = {};
  /** If set, only these rows are the surface, and the others get PointClass::invalid. Indices in
   * the result stay rows of the whole cloud, all of which still tells a hole's cause. */
  std::optional<std::vector<int>> surface_indices = std::nullopt;
  /** Divides the surface into faces and creases. The loops are then those of the faces. It needs
   * Method::automatic and points in three dimensions. */
  bool faces = false;
  /** Points nearer to the viewpoint are cropped. A cropped point is treated as one that
   * `surface_indices` leaves out, and a loop that runs along the cut is a rim. */
  double min_range = 0;
  /** Points farther from the viewpoint are cropped. */
  double max_range = std::numeric_limits<double>::infinity();
  /** If set, points outside it are cropped. */
  std::optional<Eigen::AlignedBox3d> box = std::nullopt;
};

}  // namespace pcl::lodd
