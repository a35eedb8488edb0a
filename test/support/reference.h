#pragma once

#include <pcl/lodd/matrix.h>
#include <pcl/lodd/result.h>

#include <functional>

namespace pcl::lodd::test {

/// By brute force: the distances from a point to every row, with the rows, nearest first.
std::vector<std::pair<double, int>> byDistance(const Matrix<double>& points,
                                               const Eigen::RowVectorXd& from);

/// LoDD as the paper writes it, from the eigenvalues, in double precision. With a radius above 0,
/// k is ignored.
double referenceLodd(const Matrix<double>& points, const Eigen::RowVectorXd& at, int k,
                     double weight = 0.5, double radius = 0);

/// Calls `check` once for each instruction set that this machine runs, the scalar one first.
void forEachSimdTarget(const std::function<void(const char* name)>& check);

std::vector<Loop> loopsOfKind(const Result& result, LoopKind kind);

}  // namespace pcl::lodd::test
