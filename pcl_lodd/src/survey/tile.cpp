#include "survey/tile.h"

#include "core/statistics.h"
#include "pipeline/spatial.h"

namespace pcl::lodd::detail {
namespace {

// The largest patch spans 12 reaches, and whether its points are strays depends on 2 more.
constexpr double kMarginInReaches = 14;
constexpr std::size_t kSampleSize = 2000;
// A cell's number holds its three indices, of this many bits each.
constexpr unsigned kCellBits = 21;

}  // namespace

Matrix<double> tilePoints(const Cloud& cloud) {
  if (cloud.axes.size() > 3) throw FormatError("a survey takes two or three coordinates");
  Matrix<double> points = cloud.doubleCoordinates();
  if (points.cols() < 3) points.conservativeResizeLike(Matrix<double>::Zero(points.rows(), 3));
  return points;
}

TileSummary summarise(const Matrix<double>& points) {
  const Points cloud{MatrixRef<double>(points)};
  TileSummary summary;
  summary.points = cloud.size();
  for (std::size_t row = 0; row < cloud.size(); ++row) {
    if (cloud.valid(row)) summary.bounds.extend(cloud.world(row));
  }
  const SiteTree tree(cloud);
  if (tree.size() <= kScreenK) return summary;
  std::vector<Neighbour> near;
  const float long_reach = sampledQuantile(tree.size(), kSampleSize, 0.95, [&](Site site) {
    tree.nearest(tree.position(site), kScreenK + 1, near);
    return std::sqrt(near.back().squared_distance);
  });
  summary.margin = kMarginInReaches * long_reach / cloud.scale();
  return summary;
}

Surroundings::Surroundings(const Matrix<double>& own, const TileSummary& summary, double margin)
    : own_(own.rows()),
      margin_(margin),
      box_(summary.bounds.min().array() - margin, summary.bounds.max().array() + margin) {
  std::unordered_set<std::uint64_t> occupied;
  points_.reserve(own_ + own_ / 4);
  for (const auto& row : own.rowwise()) {
    points_.emplace_back(row.transpose());
    if (row.allFinite()) occupied.insert(cellOf(points_.back()));
  }
  constexpr std::array<std::int64_t, 3> kSteps = {-1, 0, 1};
  constexpr std::int64_t kRow = 1U << kCellBits;
  for (const std::uint64_t cell : occupied) {
    for (const std::int64_t x : kSteps) {
      for (const std::int64_t y : kSteps) {
        for (const std::int64_t z : kSteps) cells_.insert(cell + (x * kRow + y) * kRow + z);
      }
    }
  }
}

std::uint64_t Surroundings::cellOf(const Eigen::Vector3d& point) const {
  constexpr double kHalf = 1U << (kCellBits - 1);
  std::uint64_t cell = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const double index = (point[axis] - box_.min()[axis]) / margin_;
    cell = cell << kCellBits | static_cast<std::uint64_t>(index < kHalf ? index + 1 : kHalf);
  }
  return cell;
}

void Surroundings::addFrom(const Matrix<double>& other) {
  for (const auto& row : other.rowwise()) {
    const Eigen::Vector3d point = row.transpose();
    if (box_.contains(point) && cells_.count(cellOf(point)) != 0) points_.push_back(point);
  }
}

Result Surroundings::examine(const Options& options, std::vector<Gap>& gaps) const {
  const Points cloud{MatrixRef<double>(asRows(points_))};
  const Sensor sensor;
  Result result = SpatialDetector(cloud, options, sensor).examine(gaps);
  eraseIf(gaps, [&](const Gap& gap) { return gap.at.row >= own_; });
  result.scores.resize(own_);
  result.classes.resize(own_);
  return result;
}

}  // namespace pcl::lodd::detail
