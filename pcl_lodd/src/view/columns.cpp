#include "view/columns.h"

#include "core/parallel.h"
#include "core/statistics.h"
#include "geometry/plane.h"

#include "view/sample.h"

namespace pcl::lodd::detail {
namespace {

/// Whether the highest gap in a column parts it into two groups that lie side by side.
bool isStep(const std::vector<Eigen::Vector3d>& rising, double radius) {
  std::size_t upper = 1;
  for (std::size_t i = 2; i < rising.size(); ++i) {
    if (rising[i].z() - rising[i - 1].z() > rising[upper].z() - rising[upper - 1].z()) upper = i;
  }
  Eigen::Vector3d apart = Eigen::Vector3d::Zero();
  for (std::size_t i = 0; i < rising.size(); ++i) {
    apart += i < upper ? rising[i] / -static_cast<double>(upper)
                       : rising[i] / static_cast<double>(rising.size() - upper);
  }
  // The centroids of the two halves of a disc are 0.85 radii apart.
  return rising[upper].z() - rising[upper - 1].z() > (rising.back().z() - rising[0].z()) / 2 &&
         apart.head<2>().norm() > 0.6 * radius;
}

/// The points nearest to the vertical line through one, which stands for `weight` points.
Columns columnAt(const Points& points, const PointTree& tree, const Columns::Around& around,
                 PointId id, double weight) {
  // A column's heights span this many radii, six spacings, before it counts as more than a slope.
  constexpr double kTall = 2.5;
  // Strays at each end of a column.
  constexpr std::size_t kOutliers = 2;
  thread_local std::vector<Neighbour> near;
  thread_local std::vector<Eigen::Vector3d> rising;
  tree.nearest(Box::verticalLine(tree.position(id)), kScreenK + 1, near);
  rising.clear();
  for (const Neighbour& n : near) {
    rising.emplace_back((tree.position(n.id) - tree.position(id)).cast<double>());
  }
  std::sort(rising.begin(), rising.end(),
            [](const auto& a, const auto& b) { return a.z() < b.z(); });
  const double radius = std::sqrt(near.back().squared_distance);
  Columns column;
  if (rising[rising.size() - 1 - kOutliers].z() - rising[kOutliers].z() > kTall * radius) {
    const std::size_t in_volume = std::count_if(near.begin(), near.end(), [&](const Neighbour& n) {
      return around(n.id).spread == Spread::volume;
    });
    const bool broken = radius > 0 && (in_volume > kScreenK / 4 || isStep(rising, radius));
    (broken ? column.broken : column.stacked) = weight;
    // The median of 21 Gaussian heights is this close to their middle five times in six.
    const double low = rising.front().z(), high = rising.back().z();
    const double skew = std::abs(rising[rising.size() / 2].z() - (low + high) / 2) / (high - low);
    column.symmetric = skew < 0.15 ? weight : 0;
  }
  const double log =
      std::log(std::max<double>(radius, 1e-3 * around(id).knn_radius) / points.scale());
  column.bounds.extend(points.world(tree.row(id)));
  column.count = weight;
  column.logs = weight * log;
  column.squared_logs = weight * log * log;
  return column;
}

}  // namespace

Columns::Columns(const Points& points, const LocalGeometry& geometry)
    : Columns(points, geometry.tree, [&](PointId id) {
        return Screened{geometry.knn_radius[id], geometry.spread[id]};
      }) {}

Columns::Columns(const Points& points, const PointTree& tree)
    : Columns(points, tree, [&](PointId id) { return screenPoint(tree, id); }) {}

Columns::Columns(const Points& points, const PointTree& tree, const Around& around) {
  // Bare ground has one broken column in fifty, and must be told from a surface with none.
  constexpr std::size_t kColumns = 1000;
  std::vector<PointId> sample = sampleOf(tree, kColumns);
  Eigen::AlignedBox3f box;
  for (const PointId id : sample) box.extend(tree.position(id));
  // A few columns will do for a cloud that is higher than it is wide.
  if (square(box.sizes().z()) > box.sizes().head<2>().prod())
    sample = sampleOf(tree, kColumns / 16);
  const double weight = static_cast<double>(tree.size()) / static_cast<double>(sample.size());
  std::vector<Columns> each(sample.size());
  parallelEach(sample.size(), kHeavyGrain / 8,
               [&](std::size_t i) { each[i] = columnAt(points, tree, around, sample[i], weight); });
  for (const Columns& column : each) *this += column;
}

Columns& Columns::operator+=(const Columns& other) {
  bounds.extend(other.bounds);
  count += other.count;
  broken += other.broken;
  stacked += other.stacked;
  symmetric += other.symmetric;
  logs += other.logs;
  squared_logs += other.squared_logs;
  return *this;
}

double Columns::coveredArea() const { return count * kPi * std::exp(2 * logs / count) / kScreenK; }

bool Columns::inDegrees() const {
  const double width = bounds.sizes().head<2>().norm();
  // A degree is 100 km, so any relief is far higher than such a tile is wide.
  return bounds.sizes().z() > 100 * width && coveredArea() > square(width / 8) &&
         std::abs(bounds.center().x()) <= 360 && std::abs(bounds.center().y()) <= 90;
}

bool Columns::airborne() const {
  // The standard deviation of the spacing's logarithm. Overlapping flight strips reach 0.6, and a
  // scan from the ground has more than 1.
  constexpr double kMostUneven = 0.8;
  // A mountainside rises by 0.65 of its width.
  constexpr double kMostRelief = 0.8;
  // Bare ground has 0.02 of broken columns. A hundred may be no more than a small object's creases.
  constexpr double kLeastBroken = 0.005, kCreases = 100;
  // A room has more walls and ceiling than this, and a noisy slab more symmetric columns.
  constexpr double kMostStacked = 0.1, kMostSymmetric = 0.65;
  if (count == 0 || squared_logs / count - square(logs / count) > square(kMostUneven)) return false;
  return inDegrees() || (bounds.sizes().z() < kMostRelief * std::sqrt(coveredArea()) &&
                         broken > kLeastBroken * count + kCreases &&
                         stacked < kMostStacked * count && symmetric < kMostSymmetric * count);
}

bool Columns::upright() const {
  // A lone conifer is three times as high as its crown is wide.
  constexpr double kMostSlender = 4;
  return count > 0 && bounds.sizes().z() > kMostSlender * std::sqrt(coveredArea()) && !inDegrees();
}

double Columns::widestGap() const {
  if (count == 0) return std::numeric_limits<double>::infinity();
  // It is from 2.5 to 3.5 usual spacings. Rounding makes it the same for a cloud and for its tiles.
  return std::exp2(std::ceil(2 * logs / count / std::log(2)) / 2);
}

}  // namespace pcl::lodd::detail
