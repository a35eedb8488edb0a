#include <pcl/lodd/detect.h>

#include "core/no_returns.h"
#include "core/option_table.h"
#include "core/parallel.h"
#include "paper/table.h"
#include "pipeline/crop.h"
#include "pipeline/pipeline.h"

namespace pcl::lodd {

template <typename Scalar>
Result detail::detectAny(const MatrixRef<Scalar>& rows, const Options& options,
                         const Sensor& sensor, const Revision& revise, NodeCells* cells) {
  detail::validate(options);
  const detail::Job job(options.threads);
  const std::optional<Matrix<Scalar>> chosen = detail::chosenRows(rows, options, sensor);
  const MatrixRef<Scalar> surface = chosen ? MatrixRef<Scalar>(*chosen) : rows;
  if (rows.cols() != 2 && rows.cols() != 3) {
    return detail::detectInTable(surface.template cast<double>(), options);
  }
  detail::Scan scan(detail::Points(surface), sensor, options.viewpoint,
                    chosen ? std::optional(detail::Points(rows)) : std::nullopt);
  return detail::detectScan(scan, options, detail::onThisThread(options.progress), revise, cells);
}

template Result detail::detectAny(const MatrixRef<float>&, const Options&, const Sensor&,
                                  const Revision&, NodeCells*);
template Result detail::detectAny(const MatrixRef<double>&, const Options&, const Sensor&,
                                  const Revision&, NodeCells*);

Result detect(const MatrixRef<double>& points, const Options& options, const Sensor& sensor) {
  return detail::detectAny<double>(detail::Returns(points, sensor).rows(), options, sensor);
}

Result detect(const MatrixRef<float>& points, const Options& options, const Sensor& sensor) {
  return detail::detectAny<float>(detail::Returns(points, sensor).rows(), options, sensor);
}

}  // namespace pcl::lodd
