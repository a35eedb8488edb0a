#pragma once

#include <pcl/lodd/matrix.h>
#include <pcl/lodd/options.h>
#include <pcl/lodd/result.h>

namespace pcl::lodd {

/** \brief Finds the boundary of the points in the rows of a matrix.
 *
 * Two or three columns give loops. More columns give scores and classes alone, and there
 * Method::automatic means Method::alodd. Doubles far from the origin keep their detail.
 * \param points one point in each row. A row that is not finite is an invalid point. So is one of
 * 0 0 0, a driver's missing return, in an organised cloud or a 3-D scan with many such rows.
 * \param options the method and its settings
 * \param sensor the viewpoint, and the width of an organised cloud
 * \return a score, a class and a loop id for each row, and the loops
 * \throws std::invalid_argument for an option out of range, or fewer than two columns.
 */
Result detect(const MatrixRef<double>& points, const Options& options = {},
              const Sensor& sensor = {});

/** \overload */
Result detect(const MatrixRef<float>& points, const Options& options = {},
              const Sensor& sensor = {});

}  // namespace pcl::lodd
