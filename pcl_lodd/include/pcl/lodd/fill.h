#pragma once

#include <pcl/lodd/matrix.h>
#include <pcl/lodd/result.h>

#include <limits>

namespace pcl::lodd {

/** \brief Which holes to fill. Rims never are. */
struct FillOptions {
  /** Loop ids; empty means every hole. */
  std::vector<int> holes;
  /** Wider holes stay open. */
  double max_diameter = std::numeric_limits<double>::infinity();
  /** 0 uses every core. */
  int threads = 0;
};

/** \brief The new points across one hole. */
struct HolePatch {
  int loop_id = 0;
  std::vector<Eigen::Vector3d> points;
  /** The input's rows along the hole, and then along its islands. */
  std::vector<int> border;
};

/** \brief A chosen hole that stays open. */
struct SkippedHole {
  int loop_id = 0;
  std::string reason;
};

struct Filling {
  std::vector<HolePatch> patches;
  std::vector<SkippedHole> skipped;
};

/** \brief Continues the surface across its holes, at the density around each.
 * \param points two or three columns
 * \param loops all that `detect` found in them; the rims tell where islands lie
 * \throws std::invalid_argument for an id that no loop has, or loops of another cloud.
 */
Filling fill(const MatrixRef<double>& points, const std::vector<Loop>& loops,
             const FillOptions& options = {});

/** \overload */
Filling fill(const MatrixRef<float>& points, const std::vector<Loop>& loops,
             const FillOptions& options = {});

}  // namespace pcl::lodd
