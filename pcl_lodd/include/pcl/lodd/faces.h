#pragma once

#include <Eigen/Core>
#include <array>
#include <optional>
#include <vector>

namespace pcl::lodd {

/** \brief The simplest surface that fits a face's points to within their noise. */
enum class FaceType {
  free,  ///< Smooth, but none of the others.
  plane,
  cylinder,
  cone,
  sphere
};

/** \brief A connected, smooth piece of surface, in the units and frame of the input. */
struct Face {
  /** Its place in the list of faces, and the `lodd_face` of its points. */
  int id = 0;
  /** Which surface it is. That says which of the optional members it has. */
  FaceType type = FaceType::free;
  /** Its rows of the input, in rising order. */
  std::vector<int> indices;
  /** Along the surface, less its holes. */
  double area = 0;
  /** The root mean square of its points' distances from the surface. */
  double rms = 0;
  /** A sphere's centre, a cone's apex, the middle of a cylinder's axis, or else the centroid. */
  Eigen::Vector3d center = Eigen::Vector3d::Zero();
  /** A plane's unit normal, which points outside. */
  std::optional<Eigen::Vector3d> normal = std::nullopt;
  /** The unit axis of a cylinder, or of a cone from its apex towards the face. */
  std::optional<Eigen::Vector3d> axis = std::nullopt;
  /** Of a cylinder or a sphere. */
  std::optional<double> radius = std::nullopt;
  /** Between a cone's axis and its side, in degrees. */
  std::optional<double> angle = std::nullopt;
  /** A plane's outer loop as a simple polygon with few corners, counter-clockwise about `normal`.
   * The first corner is not repeated. It is empty for the other types, and where the
   * points show no single outer loop. */
  std::vector<Eigen::Vector3d> outline;
};

/** \brief A curve along which two faces meet at an angle. */
struct Crease {
  /** Its place in the list of creases. */
  int id = 0;
  /** The ids of the two faces, the lower first. */
  std::array<int, 2> faces = {-1, -1};
  /** The mean angle between the faces' normals, in degrees. It is 90 on a box. */
  double angle = 0;
  /** True on a ridge and false in a groove, as seen from outside. */
  bool convex = false;
  /** Whether the last point joins the first, which is not repeated. */
  bool closed = false;
  /** Of the polyline. */
  double length = 0;
  /** A polyline on the faces' intersection. Where it bends, its vertices are at most two spacings
   * apart. */
  std::vector<Eigen::Vector3d> points;
};

/** \brief What lies in a hole of a face. */
enum class Relief {
  gap,      ///< Nothing was scanned there.
  through,  ///< It leads through the body, and is reported at each mouth.
  recess,   ///< It has a floor below the face.
  raised    ///< Something stands in it.
};

}  // namespace pcl::lodd
