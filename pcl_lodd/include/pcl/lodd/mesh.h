#pragma once

#include <pcl/lodd/fill.h>
#include <pcl/lodd/options.h>

#include <array>

namespace pcl::lodd {

/** \brief A triangle mesh and its sizes, in the units and frame of the input. */
struct Mesh {
  /** The scan's own points, except where noise or scan lines had to be resampled. */
  std::vector<Eigen::Vector3d> vertices;
  /** Indices of vertices, counter-clockwise as seen from outside. */
  std::vector<std::array<std::uint32_t, 3>> triangles;
  /** For each vertex, the input's row that it stands for, and whose colour it has. The points of
   * the patches are numbered on from the input's last row. */
  std::vector<int> rows;
  /** Along the surface. */
  double area = 0;
  /** What the mesh encloses, less its cavities. It is absent unless the mesh is closed. */
  std::optional<double> volume = std::nullopt;
  /** How many connected pieces it has. */
  std::size_t pieces = 0;
  /** How many loops its open edges form; 0 if it is closed. */
  std::size_t open_loops = 0;
};

/** \brief A mesh, and what it was made from. */
struct Meshing {
  /** It is open at the result's loops, but for those that have a patch. */
  Mesh mesh;
  /** The detection. */
  Result result;
  /** If holes were to be closed, the patches and the chosen holes that stay open. */
  Filling filling;
};

/** \brief Joins the points into a manifold, consistently oriented mesh that is open at their loops.
 *
 * Holes below Options::min_diameter count as surface. The other choices of holes leave the mesh
 * open, and only limit which are filled.
 * \param points two or three columns; a row that is not finite is left out
 * \param options the settings of the detection
 * \param sensor the viewpoint, the width of an organised cloud, and any normals
 * \param filling if set, these holes are closed with the patches of fill(); the view, the threads,
 * and by default the viewpoint, are the detection's
 * \return the mesh, the detection and the patches
 * \throws std::invalid_argument if the points form no surface, for another method than
 * Method::automatic, for Options::faces, and as detect() and fill() do.
 */
Meshing mesh(const MatrixRef<double>& points, const Options& options = {},
             const Sensor& sensor = {}, const std::optional<FillOptions>& filling = std::nullopt);

/** \overload */
Meshing mesh(const MatrixRef<float>& points, const Options& options = {}, const Sensor& sensor = {},
             const std::optional<FillOptions>& filling = std::nullopt);

}  // namespace pcl::lodd
