#include <pcl/lodd/detect.h>

#include "core/option_table.h"
#include "core/parallel.h"
#include "paper/table.h"
#include "pipeline/spatial.h"

namespace pcl::lodd {
namespace {

template <typename Scalar>
Result detectAny(const MatrixRef<Scalar>& rows, const Options& options, const Sensor& sensor) {
  detail::validate(options);
  const detail::Job job(options.threads, options.progress);
  if (rows.cols() != 2 && rows.cols() != 3) {
    return detail::detectInTable(rows.template cast<double>(), options);
  }
  const detail::Points points(rows);
  return detail::SpatialDetector(points, options, sensor).run();
}

}  // namespace

Result detect(const MatrixRef<double>& points, const Options& options, const Sensor& sensor) {
  return detectAny<double>(points, options, sensor);
}

Result detect(const MatrixRef<float>& points, const Options& options, const Sensor& sensor) {
  return detectAny<float>(points, options, sensor);
}

}  // namespace pcl::lodd
