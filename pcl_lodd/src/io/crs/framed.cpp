#include "io/crs/framed.h"

#include <pcl/lodd/detect.h>

namespace pcl::lodd::detail {

Result detectInSystem(const Crs& crs, Matrix<double> points, Options options, Sensor sensor) {
  const WorkFrame frame = WorkFrame::enter(crs, points);
  frame.moveToWork(options);
  frame.moveToWork(sensor);
  Result result = detect(points, options, sensor);
  frame.moveToInput(result);
  return result;
}

Filling fillInSystem(const Crs& crs, Matrix<double> points, const std::vector<Loop>& loops,
                     FillOptions options) {
  const WorkFrame frame = WorkFrame::enter(crs, points);
  if (options.viewpoint) options.viewpoint = frame.toWork(*options.viewpoint);
  Filling filling = fill(points, loops, options);
  for (HolePatch& patch : filling.patches) {
    for (Eigen::Vector3d& point : patch.points) point = frame.toInput(point);
  }
  return filling;
}

}  // namespace pcl::lodd::detail
