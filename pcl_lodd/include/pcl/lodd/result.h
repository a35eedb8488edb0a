#pragma once

#include <pcl/lodd/faces.h>
#include <pcl/lodd/shape.h>
#include <pcl/lodd/view.h>

#include <Eigen/Core>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace pcl::lodd {

/** \brief What a point is. The values are those of the `lodd_class` field. */
enum class PointClass : std::uint8_t {
  interior = 0,
  boundary = 1,  ///< On a boundary, but on no loop.
  hole = 2,
  rim = 3,
  stray = 4,    ///< An outlier that floats off the surface.
  invalid = 5,  ///< A coordinate is NaN or infinite, or the point was left out of the surface.
  crease = 6,   ///< Where two faces meet at an angle. Only Options::faces marks these.
  unchecked =
      7  ///< In a part that forms no surface, such as foliage, where a hole would be missed.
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
  /** The id of the face that it bounds; -1 without Options::faces. */
  int face = -1;
  /** What lies in a hole of a face. A rim has none. */
  std::optional<Relief> relief = std::nullopt;
  /** Of a recess or of what is raised, from the face around it; or a through hole's length. It is
   * never negative, and absent where unseen. */
  std::optional<double> depth = std::nullopt;
  /** Of a recess or of what is raised. It is never negative, and absent where unseen. */
  std::optional<double> volume = std::nullopt;
  /** Whether it runs partly on a near surface and partly on a far one. It then lies in neither, so
   * its shape is free, and its sizes measure the step and no hole. */
  bool depth_step = false;
  /** A flat, closed loop as a simple polygon in the plane of `shape`, with as few corners as the
   * points support, counter-clockwise about its normal. The first corner is not repeated. It is
   * empty for any other loop. */
  std::vector<Eigen::Vector3d> outline = {};
  /** How many times the least that counts as a loop it is, as the view saw it. It is 0 where that
   * is not known, as for a result that was read from a cloud's fields. */
  double evidence = 0;
};

/** \brief Adjoining points that form no surface, so that they could not be checked for holes. */
struct UncheckedPart {
  /** The centre of their bounding box. */
  Eigen::Vector3d center = Eigen::Vector3d::Zero();
  /** The length of its diagonal. */
  double size = 0;
  /** How many they are. */
  std::size_t points = 0;
  /** Whether they lie along curves, as on a wire. Otherwise they fill a volume. */
  bool curves = false;
};

/** \brief A gap that runs right across a surface, so that it has two rims and no hole. */
struct Parting {
  /** A place in the middle of the gap. */
  Eigen::Vector3d center = Eigen::Vector3d::Zero();
  /** Its typical width. */
  double width = 0;
};

/** \brief What Result::note says, as data. */
struct Diagnostics {
  /** Why no hole is reported. */
  enum class NoHole {
    no_reason,             ///< Holes are reported, or the method gives no verdict.
    none_found,            ///< There is none as wide as Result::smallest_hole.
    outside_diameters,     ///< The diameter limits leave out all that were found.
    other_shape_or_cause,  ///< The chosen shapes and causes do.
    cause_unknown,         ///< The chosen causes do, because no hole has a known one.
    too_few_points,        ///< The points are too few to form a surface.
    curve,                 ///< They form a curve.
    solid,                 ///< They fill a solid.
    no_faces               ///< Options::faces is set, and no part of the cloud is smooth.
  };
  /** Why no hole is reported. */
  NoHole no_hole = NoHole::no_reason;
  /** Whether the sensor's position is known, without which every cause is unknown. */
  bool knows_causes = false;
  /** The larger parts that could not be checked, largest first. */
  std::vector<UncheckedPart> unchecked_parts;
  /** The narrowest gap that parts two large pieces of surface, if there is one. */
  std::optional<Parting> parting;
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
  /** The width from which a hole is sure to be found, where the points have that spacing. It is 0
   * unless the automatic method found a surface. */
  double smallest_hole = 0;
  /** How many valid points lie in parts that could not be checked. */
  std::size_t unchecked = 0;
  /** The facts of the note. */
  Diagnostics diagnostics = {};
  /** With Options::faces, the faces, largest area first. */
  std::vector<Face> faces = {};
  /** With Options::faces, the creases, longest first. */
  std::vector<Crease> creases = {};
  /** With Options::faces, each row's face, or -1 for none. Otherwise empty. */
  std::vector<int> face_ids = {};
};

}  // namespace pcl::lodd
