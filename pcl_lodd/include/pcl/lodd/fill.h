#pragma once

#include <pcl/lodd/matrix.h>
#include <pcl/lodd/result.h>

#include <limits>
#include <optional>

namespace pcl::lodd {

/** \brief Which holes to fill, and how the detector saw them. */
struct FillOptions {
  /** Loop ids; empty means every hole. A rim is capped only if it is named here. */
  std::vector<int> holes;
  /** Wider holes stay open. */
  double max_diameter = std::numeric_limits<double>::infinity();
  /** 0 uses every core. */
  int threads = 0;
  /** A patch with a larger estimated error stays open. 0 sets a limit that suits each hole. */
  double max_error = 0;
  /** The `view` of the detection's result. In the top view, holes are filled as terrain. */
  View view = View::automatic;
  /** The sensor's position. With it, a shadow that touches what casts it is filled behind that. */
  std::optional<Eigen::Vector3d> viewpoint = std::nullopt;
};

/** \brief How a patch closes its hole. */
enum class PatchKind {
  smooth,  ///< The surface around the hole goes on as one face.
  sharp,   ///< Several faces go on until they meet.
  cap,     ///< A lid on an open end, as flat as its rim allows.
  terrain  ///< A height over x and y.
};

/** \brief The new points across one hole. */
struct HolePatch {
  /** The Loop::id of the hole. */
  int loop_id = 0;
  /** In the frame of the input. */
  std::vector<Eigen::Vector3d> points;
  /** The input's rows along the hole, and then along its islands. */
  std::vector<int> border;
  /** The estimated root mean square distance from the patch to the points that a scan would have
   * had there, so it includes the scan's noise. A cap's holds only if the missing end is flat. */
  double error = 0;
  /** How the patch was made. */
  PatchKind kind = PatchKind::smooth;
  /** The surface's unit normals at `points`. They all point to the same side. */
  std::vector<Eigen::Vector3d> normals = {};
  /** The same at `border`. */
  std::vector<Eigen::Vector3d> border_normals = {};
};

/** \brief A chosen hole that stays open. */
struct SkippedHole {
  /** The Loop::id of the hole. */
  int loop_id = 0;
  /** For a person to read. */
  std::string reason;
};

/** \brief What became of each chosen hole. */
struct Filling {
  /** One for each hole that was filled. */
  std::vector<HolePatch> patches;
  /** One for each of the others. */
  std::vector<SkippedHole> skipped;
};

/** \brief Continues the surface across its holes, at the density around each.
 * \param points two or three columns
 * \param loops all that `detect` found in them; the rims tell where islands lie
 * \param options which holes to fill, and the view in which they were found
 * \return the patches, and the chosen holes that stay open
 * \throws std::invalid_argument for an id that no loop has, or loops of another cloud.
 */
Filling fill(const MatrixRef<double>& points, const std::vector<Loop>& loops,
             const FillOptions& options = {});

/** \overload */
Filling fill(const MatrixRef<float>& points, const std::vector<Loop>& loops,
             const FillOptions& options = {});

}  // namespace pcl::lodd
