#pragma once

#include <pcl/lodd/matrix.h>

namespace pcl::lodd::detail {

/// The points along their first principal components.
Matrix<double> leadingComponents(const Matrix<double>& points, Eigen::Index count);

/// The variance along each principal component, largest first, with each row weighted.
Eigen::VectorXd componentVariances(const Matrix<double>& points, const Eigen::VectorXd& weights);

}  // namespace pcl::lodd::detail
