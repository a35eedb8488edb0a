#include "pipeline/crop.h"

#include <set>

#include "core/parallel.h"
#include "core/statistics.h"

namespace pcl::lodd::detail {
namespace {

/// The vertices that lie near enough to the crop's limits to have neighbours beyond them.
std::vector<Vertex> verticesNearCut(const Contour& hole, const Crop& crop) {
  // In the loop's mean edges, which are about a spacing. Chosen above the k-NN radius of 2.5.
  constexpr double kNear = 4;
  const double near = kNear * hole.loop.perimeter / static_cast<double>(hole.vertices.size());
  std::vector<Vertex> found;
  std::copy_if(hole.vertices.begin(), hole.vertices.end(), std::back_inserter(found),
               [&](const Vertex& vertex) { return crop.margin(vertex.position) < near; });
  return found;
}

bool isCut(const Contour& hole, const Crop& crop, Scan& whole) {
  std::set<PointId> cropped;
  std::vector<Neighbour> near;
  for (const Vertex& vertex : verticesNearCut(hole, crop)) {
    whole.tree().nearest(whole.points().toLocal(vertex.position), kScreenK, near);
    eraseIf(near, [&](const Neighbour& n) {
      return crop.keeps(whole.points().world(whole.tree().row(n.id)));
    });
    // A straight cut takes nearly half of the neighbours. A crop that trims the noise takes few.
    if (3 * near.size() >= kScreenK) return true;
    for (const Neighbour& n : near) cropped.insert(n.id);
  }
  // A small cut takes few too, but those are the points that the hole lacks.
  return !cropped.empty() && 2 * static_cast<double>(cropped.size()) >= hole.loop.missing;
}

}  // namespace

bool crops(const Options& options) {
  return options.min_range > 0 || std::isfinite(options.max_range) || options.box;
}

Crop::Crop(const Options& options, const Sensor& sensor)
    : viewpoint_(options.viewpoint.value_or(sensor.viewpoint)),
      min_range_(options.min_range),
      max_range_(options.max_range),
      box_(options.box) {}

double Crop::margin(const Eigen::Vector3d& position) const {
  const double range = (position - viewpoint_).norm();
  const double by_range =
      std::min(max_range_ - range, min_range_ > 0 ? range - min_range_ : HUGE_VAL);
  if (!box_) return by_range;
  return std::min(by_range, (position - box_->min()).cwiseMin(box_->max() - position).minCoeff());
}

template <typename Scalar>
std::optional<Matrix<Scalar>> chosenRows(const MatrixRef<Scalar>& rows, const Options& options,
                                         const Sensor& sensor) {
  const bool cropping = crops(options);
  if (!cropping && !options.surface_indices) return std::nullopt;
  if (cropping && rows.cols() != 2 && rows.cols() != 3) {
    throw std::invalid_argument("a range or a box needs points in two or three dimensions");
  }
  std::vector<bool> listed(rows.rows(), !options.surface_indices);
  for (std::size_t i = 0; options.surface_indices && i < options.surface_indices->size(); ++i) {
    const int row = (*options.surface_indices)[i];
    if (row < 0 || row >= rows.rows()) {
      throw std::invalid_argument("a surface index lies outside the cloud");
    }
    listed[row] = true;
  }
  const Crop crop(options, sensor);
  Matrix<Scalar> chosen(rows.rows(), rows.cols());
  parallelEach(rows.rows(), kLightGrain, [&](Eigen::Index row) {
    const Scalar* from = rows.data() + row * rows.outerStride();
    Scalar* to = chosen.data() + row * rows.cols();
    if (listed[row] &&
        (!cropping || crop.keeps({from[0], from[1], rows.cols() > 2 ? from[2] : Scalar()}))) {
      std::copy_n(from, rows.cols(), to);
    } else {
      std::fill_n(to, rows.cols(), std::numeric_limits<Scalar>::quiet_NaN());
    }
  });
  return chosen;
}

template std::optional<Matrix<float>> chosenRows(const MatrixRef<float>&, const Options&,
                                                 const Sensor&);
template std::optional<Matrix<double>> chosenRows(const MatrixRef<double>&, const Options&,
                                                  const Sensor&);

void rimsAtCuts(std::vector<Contour>& contours, Scan& scan, const Options& options) {
  if (!crops(options)) return;
  const Crop crop(options, scan.sensor());
  for (Contour& contour : contours) {
    if (contour.loop.kind != LoopKind::hole || !isCut(contour, crop, scan.whole())) continue;
    contour.loop.kind = LoopKind::rim;
    contour.loop.missing = 0;
  }
}

}  // namespace pcl::lodd::detail
