// The PCL classes compile for a PCL that was built with 64-bit indices. Nothing links this file.

#include <pcl/features/lodd_boundary.h>
#include <pcl/lodd/cluster_extraction.h>
#include <pcl/lodd/hole_filling.h>
#include <pcl/lodd/kdtree.h>

static_assert(sizeof(pcl::index_t) == 8);

template class pcl::LoDDBoundaryEstimation<pcl::PointXYZ, pcl::Boundary>;
template class pcl::LoDDBoundaryEstimation<pcl::PointXYZ, pcl::LoDDBoundary>;
template class pcl::LoDDClusterExtraction<pcl::PointXYZ>;
template class pcl::LoDDHoleFilling<pcl::PointXYZ>;
template class pcl::search::LoDDKdTree<pcl::PointXYZ>;
