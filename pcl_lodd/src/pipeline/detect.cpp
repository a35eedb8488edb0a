#include <pcl/lodd/detect.h>

#include "core/option_table.h"
#include "core/parallel.h"
#include "paper/table.h"
#include "pipeline/pipeline.h"

namespace pcl::lodd {

template <typename Scalar>
Result detail::detectAny(const MatrixRef<Scalar>& rows, const Options& options,
                         const Sensor& sensor, const Revision& revise, NodeCells* cells) {
  detail::validate(options);
  const detail::Job job(options.threads);
  const bool some = options.surface_indices.has_value();
  const Matrix<Scalar> chosen =
      some ? detail::onlyRows(rows, *options.surface_indices) : Matrix<Scalar>();
  const MatrixRef<Scalar> surface = some ? MatrixRef<Scalar>(chosen) : rows;
  if (rows.cols() != 2 && rows.cols() != 3) {
    return detail::detectInTable(surface.template cast<double>(), options);
  }
  detail::Scan scan(detail::Points(surface), sensor, options.viewpoint,
                    some ? std::optional(detail::Points(rows)) : std::nullopt);
  return detail::detectScan(scan, options, detail::onThisThread(options.progress), revise, cells);
}

template Result detail::detectAny(const MatrixRef<float>&, const Options&, const Sensor&,
                                  const Revision&, NodeCells*);
template Result detail::detectAny(const MatrixRef<double>&, const Options&, const Sensor&,
                                  const Revision&, NodeCells*);

Result detect(const MatrixRef<double>& points, const Options& options, const Sensor& sensor) {
  return detail::detectAny<double>(points, options, sensor);
}

Result detect(const MatrixRef<float>& points, const Options& options, const Sensor& sensor) {
  return detail::detectAny<float>(points, options, sensor);
}

}  // namespace pcl::lodd
