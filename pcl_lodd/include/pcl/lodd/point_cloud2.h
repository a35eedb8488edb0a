#pragma once

#include <pcl/PCLPointCloud2.h>
#include <pcl/lodd/options.h>
#include <pcl/lodd/result.h>

namespace pcl::lodd {

/** \brief All that a node publishes for one cloud. */
struct LabelledCloud {
  /** The input, with lodd_score, lodd_class and lodd_loop added to each point. */
  PCLPointCloud2 labelled;
  /** Its boundary points alone. */
  PCLPointCloud2 boundary;
  /** Largest diameter first. */
  std::vector<Loop> loops;
  /** For each loop, the positions of its `indices`. */
  std::vector<std::vector<Eigen::Vector3d>> outlines;
};

/** \brief Detects in a cloud of any field layout and byte order, seen from its frame's origin.
 * \param cloud a message with the fields x, y and z
 * \param options the method and its settings
 * \return the labelled points and the loops
 * \throws std::invalid_argument for a malformed or empty cloud, or an option out of range.
 */
LabelledCloud labelCloud(const PCLPointCloud2& cloud, const Options& options = {});

}  // namespace pcl::lodd
