#include "io/crs/work_frame.h"

#include "core/parallel.h"
#include "io/crs/units.h"
#include "pipeline/note.h"

namespace pcl::lodd::detail {
namespace {

// The origin is rounded to this, so that the order of the points cannot move it. Lengths there are
// then off by less than 2 in 10,000, up to a latitude of 60 degrees.
constexpr double kOriginStep = kDegree / 128;
// Each of Newton's steps doubles the digits, and the sphere's latitude has the first two.
constexpr int kNewtonSteps = 4;
// Each step towards a latitude on Mercator's map shrinks the error by the squared eccentricity,
// 1 / 150, so these reach a double's precision.
constexpr int kMercatorSteps = 7;

}  // namespace

PlanSum planSumOf(const MatrixRef<double>& points) {
  PlanSum sum = PlanSum::Zero();
  for (Eigen::Index row = 0; points.cols() >= 2 && row < points.rows(); ++row) {
    if (points.row(row).allFinite()) sum += PlanSum(points(row, 0), points(row, 1), 1);
  }
  return sum;
}

WorkFrame::WorkFrame(const Crs& crs, const PlanSum& sum)
    : height_scale_(crs.heightScale()), mercator_(crs.mercator) {
  if (crs.kind != Crs::Kind::geographic && !mercator_) return;
  radians_ = mercator_ ? 1 / mercator_->radius : crs.horizontal_unit;
  const double radius = crs.semi_major_axis / crs.lengthUnit();
  squared_radius_ = square(radius);
  eccentricity_ = crs.eccentricity();
  Eigen::Vector2d mean = sum.head<2>() / std::max(sum.z(), 1.0);
  mean = Eigen::Vector2d(mean.x() * radians_,
                         mercator_ ? std::asin(sineAt(mean.y())) : mean.y() * radians_);
  const Eigen::Vector2d origin = (mean / kOriginStep).array().round() * kOriginStep;
  const double latitude = std::clamp(origin.y(), kOriginStep - kPi / 2, kPi / 2 - kOriginStep);
  longitude_ = origin.x() / radians_;
  parallel_ =
      radius * std::cos(latitude) / std::sqrt(1 - square(eccentricity_ * std::sin(latitude)));
  zone_ = zoneArea(std::sin(latitude));
}

WorkFrame WorkFrame::enter(const Crs& crs, Matrix<double>& points) {
  if (!needed(crs) || points.cols() > 3) return {};
  const WorkFrame frame(crs, planSumOf(points));
  frame.moveToWork(points);
  return frame;
}

double WorkFrame::zoneArea(double sine) const {
  const double e = eccentricity_;
  if (e == 0) return squared_radius_ * sine;
  return squared_radius_ * (1 - e * e) / 2 *
         (sine / (1 - square(e * sine)) + std::atanh(e * sine) / e);
}

double WorkFrame::sineAt(double y) const {
  if (!mercator_) return std::sin(y * radians_);
  const double isometric_latitude = (y - mercator_->equator) * radians_;
  double sine = std::tanh(isometric_latitude);
  for (int step = 0; !mercator_->spherical && step < kMercatorSteps; ++step) {
    sine = std::tanh(isometric_latitude + eccentricity_ * std::atanh(eccentricity_ * sine));
  }
  return sine;
}

double WorkFrame::yAt(double sine) const {
  if (!mercator_) return std::asin(sine) / radians_;
  const double e = mercator_->spherical ? 0 : eccentricity_;
  return mercator_->equator + (std::atanh(sine) - e * std::atanh(e * sine)) / radians_;
}

Eigen::Vector3d WorkFrame::toWork(const Eigen::Vector3d& position) const {
  const double z = position.z() * height_scale_;
  if (radians_ == 0) return {position.x(), position.y(), z};
  return {(position.x() - longitude_) * radians_ * parallel_,
          (zoneArea(sineAt(position.y())) - zone_) / parallel_, z};
}

Eigen::Vector3d WorkFrame::toInput(const Eigen::Vector3d& position) const {
  const double z = position.z() / height_scale_;
  if (radians_ == 0) return {position.x(), position.y(), z};
  const double zone = zone_ + position.y() * parallel_;
  double sine = zone / zoneArea(1);
  for (int step = 0; step < kNewtonSteps; ++step) {
    const double slope =
        squared_radius_ * (1 - square(eccentricity_)) / square(1 - square(eccentricity_ * sine));
    sine -= (zoneArea(sine) - zone) / slope;
  }
  return {longitude_ + position.x() / parallel_ / radians_, yAt(std::clamp(sine, -1.0, 1.0)), z};
}

void WorkFrame::moveToWork(Matrix<double>& points) const {
  if (radians_ == 0 && height_scale_ == 1) return;
  const Eigen::Index columns = std::min<Eigen::Index>(points.cols(), 3);
  parallelEach(points.rows(), kLightGrain, [&](std::size_t row) {
    double* values = points.data() + row * points.cols();
    Eigen::Vector3d position = Eigen::Vector3d::Zero();
    std::copy_n(values, columns, position.data());
    position = toWork(position);
    std::copy_n(position.data(), columns, values);
  });
}

void WorkFrame::moveToWork(Options& options) const {
  if (options.viewpoint) options.viewpoint = toWork(*options.viewpoint);
  if (!options.box) return;
  // Each axis maps by itself and keeps its order, as far as the poles.
  const double pole = radians_ > 0 && !mercator_ ? kPi / 2 / radians_ : HUGE_VAL;
  for (Eigen::Vector3d* corner : {&options.box->min(), &options.box->max()}) {
    corner->y() = std::clamp(corner->y(), -pole, pole);
    *corner = toWork(*corner);
  }
}

void WorkFrame::moveToWork(Sensor& sensor) const {
  // The origin is every cloud's default, and no place on the globe.
  if (!sensor.viewpoint.isZero(0)) sensor.viewpoint = toWork(sensor.viewpoint);
}

void WorkFrame::moveToInput(Loop& loop) const {
  loop.center = toInput(loop.center);
  if (loop.closed) loop.shape.center = toInput(loop.shape.center);
  for (Eigen::Vector3d& corner : loop.outline) corner = toInput(corner);
}

void WorkFrame::moveToInput(Result& result) const {
  // Six decimals of a degree are a decimetre.
  constexpr int kDegreeDecimals = 6, kLengthDecimals = 2;
  if (radians_ == 0 && height_scale_ == 1) return;
  for (Loop& loop : result.loops) moveToInput(loop);
  for (Face& face : result.faces) {
    face.center = toInput(face.center);
    for (Eigen::Vector3d& corner : face.outline) corner = toInput(corner);
  }
  for (Crease& crease : result.creases) {
    for (Eigen::Vector3d& point : crease.points) point = toInput(point);
  }
  for (UncheckedPart& part : result.diagnostics.unchecked_parts) part.center = toInput(part.center);
  if (auto& parting = result.diagnostics.parting) parting->center = toInput(parting->center);
  const bool in_degrees = radians_ > 0 && !mercator_;
  result.note =
      noteOf(result, Decimals{in_degrees ? kDegreeDecimals : kLengthDecimals, kLengthDecimals});
}

}  // namespace pcl::lodd::detail
