#include "survey/tile.h"

#include "core/statistics.h"
#include "pipeline/spatial.h"

namespace pcl::lodd::detail {
namespace {

// A corner depends on cells, these on nodes, and those on patches: about this many reaches of the
// thinned surface in all.
constexpr double kMarginInReaches = 14;
constexpr std::size_t kSampleSize = 2000;
// A cell's number holds its three indices, of this many bits each.
constexpr unsigned kCellBits = 21;

double marginOf(const Chart& chart) {
  if (chart.surface().tree.size() <= kScreenK) return 0;
  const Thinned thinned(chart.surface(), chart.space());
  const Buffer<float>& reach = thinned.nodes().reach;
  if (reach.empty()) return 0;
  const float long_reach =
      sampledQuantile(reach.size(), kSampleSize, 0.95, [&](std::size_t i) { return reach[i]; });
  return kMarginInReaches * long_reach / chart.points().scale();
}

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
  const Surface surface(tree);
  summary.columns = Columns(cloud, surface);
  summary.margin = marginOf({cloud, surface, View::surface, Eigen::Vector3d::Zero()});
  summary.margin_from_above = marginOf({cloud, surface, View::top, Eigen::Vector3d::Zero()});
  return summary;
}

Surroundings::Surroundings(const Matrix<double>& own, Row first_row, const TileSummary& summary,
                           double margin, View view)
    : own_(own.rows()),
      first_row_(first_row),
      margin_(margin),
      view_(view),
      box_(summary.bounds.min().array() - margin, summary.bounds.max().array() + margin) {
  if (view == View::top) {
    box_.max().z() = std::numeric_limits<double>::max();
    box_.min().z() = -box_.max().z();
  }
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
    const double index =
        axis == 2 && view_ == View::top ? 0 : (point[axis] - box_.min()[axis]) / margin_;
    cell = cell << kCellBits | static_cast<std::uint64_t>(index < kHalf ? index + 1 : kHalf);
  }
  return cell;
}

void Surroundings::addFrom(const Matrix<double>& other, Row first_row) {
  for (Eigen::Index row = 0; row < other.rows(); ++row) {
    const Eigen::Vector3d point = other.row(row).transpose();
    if (!box_.contains(point) || cells_.count(cellOf(point)) == 0) continue;
    points_.push_back(point);
    foreign_rows_.push_back(first_row + row);
  }
}

TileEdges Surroundings::examine(Options options, const Columns& columns) const {
  const Points cloud{MatrixRef<double>(asRows(points_))};
  options.view = view_;
  SpatialDetector detector(cloud, options, {});
  detector.setColumns(columns);
  TileEdges found;
  found.points = detector.examine(found.edges, own_);
  found.points.scores.resize(own_);
  found.points.classes.resize(own_);

  // Where tiles overlap, a point goes by the first of its rows, and belongs to that row's tile.
  const auto in_survey = [&](Row local) {
    const SiteTree& tree = detector.tree();
    Row first = UINT64_MAX;
    tree.forEachRow(tree.closest(cloud.local(local)).site, [&](std::uint32_t copy) {
      if (points_[copy] != points_[local]) return;
      first = std::min(first, copy < own_ ? first_row_ + copy : foreign_rows_[copy - own_]);
    });
    return first;
  };
  eraseIf(found.edges.corners,
          [&](const Corner& corner) { return in_survey(corner.vertex) - first_row_ >= own_; });
  for (Corner& corner : found.edges.corners) {
    for (Row* row : {&corner.vertex, &corner.from, &corner.to}) *row = in_survey(*row);
    for (std::size_t i = 0; i < corner.path_size; ++i) {
      found.vertices.push_back({points_[corner.path[i]], in_survey(corner.path[i])});
      corner.path[i] = found.vertices.back().row;
    }
  }
  return found;
}

}  // namespace pcl::lodd::detail
