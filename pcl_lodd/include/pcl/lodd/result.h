#pragma once

#include <pcl/lodd/shape.h>
#include <pcl/lodd/view.h>

#include <Eigen/Core>
#include <cstdint>
#include <string>
#include <vector>

namespace pcl::lodd {

/** \brief What a point is. The values are those of the `lodd_class` field. */
enum class PointClass : std::uint8_t {
  interior = 0,
  boundary = 1,  ///< On a boundary, but on no loop.
  hole = 2,
  rim = 3,
  stray = 4,   ///< An outlier that floats off the surface.
  invalid = 5  ///< A coordinate is NaN or infinite.
};

/** \brief Whether the class is `boundary`, `hole` or `rim`.
 * \param value a point's class
 * \return what pcl::Boundary holds for that point
 */
constexpr bool isBoundary(PointClass value) {
  return value == PointClass::boundary || value == PointClass::hole || value == PointClass::rim;
}

/** \brief A hole has the surface outside it. Any other loop, such as a tube's end, is a rim. */
enum class LoopKind { hole, rim };

/** \brief One boundary curve, measured in the units and frame of the input. */
struct Loop {
  /** Its place in the list of loops, and the `lodd_loop` of its points. */
  int id = 0;
  /** Whether the surface lies outside it. */
  LoopKind kind = LoopKind::hole;
  /** False where the boundary fades out before it returns to its start. */
  bool closed = true;
  /** Rows of the input, counter-clockwise about `normal`. The first is not repeated. */
  std::vector<int> indices;
  /** Centroid of the curve. */
  Eigen::Vector3d center = Eigen::Vector3d::Zero();
  /** Unit normal of the loop's plane, on the side of the viewpoint. */
  Eigen::Vector3d normal = Eigen::Vector3d::UnitZ();
  /** Of the largest circle that fits inside the edge, without the bias of noise. */
  double diameter = 0;
  /** Length of the polyline through `indices`. */
  double perimeter = 0;
  /** Enclosed in that plane. */
  double area = 0;
  /** How many points a hole would hold at the density around it; 0 for a rim. */
  double missing = 0;
  /** The figure fitted to the edge, which lies between the last point and the first missing one. */
  Shape shape = {};
  /** Why a sensor has no points in the hole. */
  Cause cause = Cause::unknown;
};

/** \brief A detection: one score, class and loop id for each row of the input, and the loops. */
struct Result {
  /** NaN for an invalid point. */
  std::vector<float> scores;
  /** What each point is. */
  std::vector<PointClass> classes;
  /** -1 for a point on no loop. */
  std::vector<int> loop_ids;
  /** Largest diameter first. */
  std::vector<Loop> loops;
  /** The ratio at which the scores were cut; 0 for Method::automatic. */
  double ratio = 0;
  /** For a person to read: what could have been found where no hole was, and which parts were
   * skipped as no surface. Otherwise empty. */
  std::string note;
  /** The view that ran. */
  View view = View::automatic;
  /** The side of the square that a typical point has to itself; 0 where no view ran. */
  double spacing = 0;
};

}  // namespace pcl::lodd
