#include "measure/nearby/rays.h"

#include <utility>

#include "core/parallel.h"
#include "core/statistics.h"
#include "measure/nearby/touches.h"

namespace pcl::lodd::detail {
namespace {

using Index = std::ptrdiff_t;

// The sample of a cone's rays. Chosen: a quarter lie in a round hole, which gives shares to 0.1.
constexpr std::size_t kConeSample = 300;

/// The directions in which a sensor sees a ball.
struct Cone {
  Eigen::Vector3f axis;
  float angle;

  bool holds(const Eigen::Vector3f& direction) const {
    return (direction - axis).squaredNorm() <= square(angle);
  }
};

}  // namespace

Rays::Rays(const Points& points, const RangeGrid* image, const Eigen::Vector3d& origin)
    : points_(points), image_(image), origin_(origin) {
  if (image != nullptr) return;
  std::vector<Eigen::Vector3f> directions(points.size());
  parallelEach(points.size(), kLightGrain,
               [&](std::size_t row) { directions[row] = directionOf(points.world(row)); });
  directions_.emplace(Points::ofLocal(asRows(directions)));
}

/// A point at the origin gets NaN, and is left out like an invalid one.
Eigen::Vector3f Rays::directionOf(const Eigen::Vector3d& position) const {
  const Eigen::Vector3d ray = (position - origin_) * points_.scale();
  return (ray / ray.norm()).cast<float>();
}

Eigen::Vector3d Rays::firstReturn(PointId id) const {
  Eigen::Vector3d first = points_.world(directions_->row(id));
  for (std::uint32_t copy = 1; copy < directions_->copies(id); ++copy) {
    const Eigen::Vector3d other = points_.world(directions_->row(id, copy));
    if ((other - origin_).squaredNorm() < (first - origin_).squaredNorm()) first = other;
  }
  return first;
}

Positions Rays::through(const Band& band) const {
  return image_ != nullptr ? pixelsThrough(band) : pointsThrough(band);
}

Positions Rays::pointsThrough(const Band& band) const {
  std::vector<Cone> cones;
  Touches touches;
  for (const Vertex& station : band.stations) {
    const Cone cone{directionOf(station.position),
                    static_cast<float>(band.radius / (station.position - origin_).norm())};
    touches.addLeaves(*directions_, Box::at(cone.axis), cone.angle, cones.size());
    cones.push_back(cone);
  }
  Positions found;
  touches.forEach([&](PointId id, const auto& any) {
    const Eigen::Vector3f ray = directions_->position(id);
    if (any([&](std::size_t i) { return cones[i].holds(ray); })) found.push_back(firstReturn(id));
  });
  return found;
}

/// Each station's cone is an ellipse of pixels.
Positions Rays::pixelsThrough(const Band& band) const {
  const auto width = static_cast<Index>(image_->width());
  const auto height = static_cast<Index>(image_->height());
  // For each row, the first and last columns of its runs. They may go on across a lidar's seam.
  std::vector<std::vector<std::pair<Index, Index>>> runs(height);
  for (const auto& [position, pixel] : band.stations) {
    const double angle = band.radius / (position - origin_).norm();
    const auto [own_row, column] = image_->placeOf(pixel);
    const double level = image_->line(own_row).height;
    for (Index row = image_->rowFrom(level - angle), end = image_->rowFrom(level + angle);
         row < end; ++row) {
      const RangeGrid::Line& line = image_->line(row);
      const double columns = std::min(angle / line.steps[0], static_cast<double>(width - 1) / 2);
      const auto half = static_cast<Index>(
          columns * std::sqrt(std::max(0.0, 1 - square((line.height - level) / angle))));
      runs[row].emplace_back(column - half, column + half);
    }
  }
  Positions found;
  for (Index row = 0; row < height; ++row) {
    if (runs[row].empty()) continue;
    std::sort(runs[row].begin(), runs[row].end());
    Index column = runs[row][0].first;
    // On a turn, the columns past this one come round again.
    const Index limit = image_->wraps() ? column + width - 1 : width - 1;
    for (const auto& [first, last] : runs[row]) {
      for (column = std::max(column, first); column <= std::min(last, limit); ++column) {
        const std::uint32_t pixel = image_->pixelAt(row, column);
        if (image_->range(pixel) > 0) found.push_back(points_.world(pixel));
      }
    }
  }
  return found;
}

std::optional<Eigen::Vector3d> Rays::along(const Vertex& from, const Vertex& to,
                                           double place) const {
  if (image_ == nullptr) {
    const Eigen::Vector3f a = directionOf(from.position), b = directionOf(to.position);
    const PointId id =
        directions_->closest((a + static_cast<float>(place) * (b - a)).normalized()).id;
    return id == kNoPointId ? std::nullopt : std::optional(firstReturn(id));
  }
  const RangeGrid::Place a = image_->placeOf(from.row), b = image_->placeOf(to.row);
  auto columns = static_cast<double>(b.column - a.column);
  if (image_->wraps()) columns = std::remainder(columns, image_->width());
  const double low = image_->line(a.row).height;
  const double level = low + place * (image_->line(b.row).height - low);
  Index row = image_->rowFrom(level);
  const RangeGrid::Line& below = image_->line(row - 1);
  if (row > 0 ? level - below.height < below.steps[1] / 2 : -level > below.steps[1] / 2) --row;
  const std::uint32_t pixel = image_->pixelAt(row, a.column + std::lround(place * columns));
  if (!(image_->range(pixel) > 0)) return std::nullopt;
  return points_.world(pixel);
}

Positions Rays::inCone(const Contour& contour, const Eigen::Vector3d& axis, double angle) const {
  Positions found = image_ != nullptr ? pixelsAround(contour, angle) : pointsAround(axis, angle);
  const double cosine = std::cos(angle);
  eraseIf(found, [&](const Eigen::Vector3d& position) {
    return !((position - origin_).dot(axis) > cosine * (position - origin_).norm());
  });
  return found;
}

Positions Rays::pointsAround(const Eigen::Vector3d& axis, double angle) const {
  const Cone cone{axis.cast<float>(), static_cast<float>(2 * std::sin(angle / 2))};
  std::vector<PointId> ids;
  directions_->visitLeaves(Box::at(cone.axis), square(cone.angle),
                           [&](const PointTree::Leaf& leaf) {
                             for (PointId id = leaf.begin; id < leaf.end; ++id) {
                               if (cone.holds(directions_->position(id))) ids.push_back(id);
                             }
                             return true;
                           });
  Positions found;
  for (std::size_t i = 0; i < ids.size(); i += strideFor(ids.size(), kConeSample)) {
    found.push_back(firstReturn(ids[i]));
  }
  return found;
}

Positions Rays::pixelsAround(const Contour& contour, double angle) const {
  const auto width = static_cast<Index>(image_->width());
  // Columns are counted on along the loop, which may cross the seam of a spinning lidar.
  Eigen::AlignedBox<Index, 2> box;
  Index column = image_->placeOf(contour.vertices[0].row).column;
  for (const Vertex& vertex : contour.vertices) {
    const RangeGrid::Place place = image_->placeOf(vertex.row);
    column += std::lround(std::remainder(place.column - column, width));
    box.extend(Eigen::Matrix<Index, 2, 1>(column, place.row));
  }
  const Index half_width = width / 2;
  const double along = image_->line(box.center().y()).steps[0];
  const auto columns = static_cast<Index>(std::min<double>(angle / along, half_width));
  const double level =
      (image_->line(box.min().y()).height + image_->line(box.max().y()).height) / 2;
  const Index top = image_->rowFrom(level - angle);
  const Index count = (image_->rowFrom(level + angle) - top) * (2 * columns + 1);
  Positions found;
  // The golden ratio's low-discrepancy sequence spreads the sample along the rows without aliasing.
  constexpr double kGolden = 0.6180339887498949;
  const auto stride = static_cast<Index>(strideFor(count, kConeSample));
  for (Index i = 0, taken = 0; i < count; i += stride, ++taken) {
    const Index across = 2 * columns + 1;
    const double turns = kGolden * static_cast<double>(taken);
    const Index offset =
        stride == 1 ? i % across : std::lround((turns - std::floor(turns)) * (across - 1));
    const std::uint32_t pixel =
        image_->pixelAt(top + i / across, (box.center().x() - columns + offset) % width);
    if (image_->range(pixel) > 0) found.push_back(points_.world(pixel));
  }
  return found;
}

}  // namespace pcl::lodd::detail
