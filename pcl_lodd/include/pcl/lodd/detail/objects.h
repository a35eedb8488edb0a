#pragma once

#include <pcl/lodd/cluster.h>

namespace pcl::lodd::detail {

/// Peeled DBSCAN for a scene: the rows of each object, largest first. Points that no chain of steps
/// within `eps` connects are never one object, even if peeling leaves one of them no interior.
std::vector<std::vector<int>> findObjects(const MatrixRef<float>& points,
                                          const std::vector<int>& rows,
                                          const ClusterOptions& options);

}  // namespace pcl::lodd::detail
