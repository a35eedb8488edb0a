#include "measure/primitive/primitive.h"

#include "core/statistics.h"

namespace pcl::lodd::detail {

Eigen::VectorXd Primitive::parameters() const {
  const Parameters all(centre.x(), centre.y(), width, length, std::atan2(axis.y(), axis.x()));
  return all.head(parameterCount());
}

Primitive Primitive::with(const Eigen::VectorXd& values) const {
  if (type == ShapeType::circle) {
    return {type, values.head<2>(), axis, values[kWidth], values[kWidth]};
  }
  const Eigen::Vector2d direction(std::cos(values[4]), std::sin(values[4]));
  return {type, values.head<2>(), direction, values[kLength], values[kWidth]};
}

double Primitive::area(Parameters& gradient) const {
  // What round corners take from the rectangle, in squared widths.
  const double cut = radius() == 0 ? 0 : 1 - kPi / 4;
  gradient << 0, 0, length - 2 * cut * width, width, 0;
  if (type == ShapeType::circle) gradient[kWidth] += width;
  return length * width - cut * square(width);
}

double Primitive::perimeter() const { return 4 * straight().sum() + 2 * kPi * radius(); }

Polygon Primitive::polygon(int chords) const {
  const int points = radius() == 0 ? 1 : type == ShapeType::circle ? chords : chords + 1;
  Polygon corners;
  for (int quarter = 0; quarter < 4; ++quarter) {
    const double x = (quarter % 3 == 0 ? 1 : -1) * straight().x();
    const double y = (quarter < 2 ? 1 : -1) * straight().y();
    for (int i = 0; i < points; ++i) {
      const double angle = kPi / 2 * (quarter + (i > 0 ? static_cast<double>(i) / chords : 0));
      corners.emplace_back(centre + (x + radius() * std::cos(angle)) * axis +
                           (y + radius() * std::sin(angle)) * across());
    }
  }
  return corners;
}

double Primitive::arcOf(const Eigen::Vector2d& point) const {
  const Eigen::Vector2d at = local(point);
  const Eigen::Vector2d beyond = at.cwiseAbs() - straight();
  const double whole = perimeter();
  double arc = beyond.x() > beyond.y() ? std::abs(at.y()) : whole / 4 - std::abs(at.x());
  if (beyond.minCoeff() > 0) arc = straight().y() + radius() * std::atan(beyond.y() / beyond.x());
  if (at.x() < 0) arc = whole / 2 - arc;
  return at.y() < 0 ? whole - arc : arc;
}

Eigen::Vector2d Primitive::pointAt(double arc, double* turn) const {
  const double whole = perimeter();
  const bool below = arc > whole / 2;
  if (below) arc = whole - arc;
  const bool behind = arc > whole / 4;
  if (behind) arc = whole / 2 - arc;
  const double past = arc - straight().y();
  double angle = past <= 0 ? 0 : past >= radius() * kPi / 2 ? kPi / 2 : past / radius();
  const double x = std::min(straight().x(), whole / 4 - arc) + radius() * std::cos(angle);
  const double y = std::min(straight().y(), arc) + radius() * std::sin(angle);
  if (behind) angle = kPi - angle;
  if (turn != nullptr) *turn = below ? 2 * kPi - angle : angle;
  return centre + (behind ? -x : x) * axis + (below ? -y : y) * across();
}

}  // namespace pcl::lodd::detail
