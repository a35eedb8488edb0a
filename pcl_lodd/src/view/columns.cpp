#include "view/columns.h"

#include <atomic>

#include "core/parallel.h"
#include "core/statistics.h"
#include "geometry/plane.h"

namespace pcl::lodd::detail {
namespace {

/// Whether the largest gap in height parts a column into two groups that lie side by side.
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
  // Chosen below the 0.85 radii between the centroids of the two halves of a disc.
  return rising[upper].z() - rising[upper - 1].z() > (rising.back().z() - rising[0].z()) / 2 &&
         apart.head<2>().norm() > 0.6 * radius;
}

/// Whether at most a quarter of a column's points lie in a volume.
template <typename Ids, typename SpreadOf>
bool isStacked(const Ids& ids, const SpreadOf& spread_of) {
  std::size_t in_volume = 0, left = ids.size();
  while (in_volume <= kScreenK / 4 && in_volume + left > kScreenK / 4)
    in_volume += spread_of(ids[--left]) == Spread::volume ? 1 : 0;
  return in_volume <= kScreenK / 4;
}

/// The column through a point, which stands for `weight` points. `doubt` gets its points if they
/// decide whether it is broken.
template <typename Ids>
Columns columnAt(const Points& points, const PointTree& tree, PointId id, double weight,
                 std::optional<Ids>& doubt) {
  // In radii of the column, so six spacings. Chosen above the 1.4 of a slope of 45 degrees.
  constexpr double kTall = 2.5;
  // Trimmed from each end of a column. Chosen: a tenth of its points.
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
  const double low = rising[kOutliers].z(), high = rising[rising.size() - 1 - kOutliers].z();
  if (high - low > kTall * radius) {
    (radius > 0 ? column.broken : column.stacked) = weight;
    if (radius > 0 && !isStep(rising, radius)) {
      std::transform(near.begin(), near.end(), doubt.emplace().begin(),
                     [](const Neighbour& n) { return n.id; });
    }
    // Fitted: nine in ten of the tall columns in Gaussian noise are within it.
    const double skew = std::abs(rising[rising.size() / 2].z() - (low + high) / 2) / (high - low);
    column.symmetric = skew < 0.2 ? weight : 0;
  } else if (rising.back().z() - rising.front().z() > kTall * radius) {
    column.speckled = weight;
  }
  // A column along a wall may have no width. Its k-NN radius in space is below its length.
  constexpr double kThinnest = 1e-3;
  const bool thin = radius < kThinnest * (radius + rising.back().z() - rising.front().z());
  const double least = thin ? kThinnest * screenPoint(tree, id).knn_radius : 0;
  const double log = std::log(std::max(radius, least) / points.scale());
  column.count = weight;
  column.logs = weight * log;
  column.squared_logs = weight * log * log;
  return column;
}

Eigen::AlignedBox3d trimmedBounds(const Points& points, const PointTree& tree,
                                  const Sample& sample) {
  // Chosen: it drops strays that are 2% of the points and all on one side.
  constexpr double kTrimmed = 0.02;
  Eigen::AlignedBox3d bounds;
  for (Eigen::Index axis = 0; axis < 3 && !sample.empty(); ++axis) {
    std::vector<double> values;
    for (const PointId id : sample) values.push_back(points.world(tree.row(id))[axis]);
    bounds.min()[axis] = quantile(values, kTrimmed);
    bounds.max()[axis] = quantile(values, 1 - kTrimmed);
  }
  return bounds;
}

}  // namespace

Columns::Columns(const Points& points, const PointTree& tree) {
  const auto [doubts, weight] = add(points, tree, sampleOf(points, tree));
  std::atomic<int> found = 0;
  parallelEach(doubts.size(), kHeavyGrain / 32, [&, &doubts = doubts](std::size_t i) {
    found += isStacked(doubts[i], [&](PointId id) { return screenPoint(tree, id).spread; }) ? 1 : 0;
  });
  *this = withStacked(found * weight);
}

Columns::Columns(Scan& scan, const Progress& progress) {
  // Chosen: so many cost about as much as the local geometry of 3,000 points.
  constexpr std::size_t kTried = 48;
  const auto [doubts, weight] = add(scan.points(), scan.tree(), scan.sample());
  if (!airborne()) return;
  // The tried ones are a sample of the rest, whose count is bounded at two standard deviations.
  const auto bound = [size = doubts.size(), weight = weight](double found) {
    const double most =
        size <= kTried ? found : (found + 1 + 2 * std::sqrt(found + 1)) * size / kTried;
    return weight * std::min<double>(most, size);
  };
  std::size_t next = 0;
  double found = 0;
  for (; next < std::min(kTried, doubts.size()) && withStacked(bound(found)).airborne(); ++next) {
    found +=
        isStacked(doubts[next], [&](PointId id) { return screenPoint(scan.tree(), id).spread; });
  }
  if (withStacked(bound(found)).airborne()) return;
  const LocalGeometry& geometry = scan.geometry(progress);
  for (; next < doubts.size(); ++next)
    found += isStacked(doubts[next], [&](PointId id) { return geometry.spread[id]; });
  *this = withStacked(found * weight);
}

Columns Columns::withStacked(double weight) const {
  Columns sums = *this;
  sums.broken -= weight;
  sums.stacked += weight;
  return sums;
}

std::pair<std::vector<Columns::Doubt>, double> Columns::add(const Points& points,
                                                            const PointTree& tree, Sample sample) {
  bounds = trimmedBounds(points, tree, sample);
  // Chosen: a few columns will do for a cloud that is higher than it is wide.
  constexpr std::size_t kFewColumns = 62;
  if (square(bounds.sizes().z()) > bounds.sizes().head<2>().prod()) {
    sample = prefixOf(sample, kFewColumns);
  }
  const double weight = static_cast<double>(tree.size()) / static_cast<double>(sample.size());
  std::vector<Columns> each(sample.size());
  std::vector<std::optional<Doubt>> doubts(sample.size());
  parallelEach(sample.size(), kHeavyGrain / 8, [&](std::size_t i) {
    each[i] = columnAt(points, tree, sample[i], weight, doubts[i]);
  });
  std::vector<Doubt> open;
  for (std::size_t i = 0; i < sample.size(); ++i) {
    *this += each[i];
    if (doubts[i]) open.push_back(*doubts[i]);
  }
  return {std::move(open), sample.empty() ? 0 : weight};
}

Columns& Columns::operator+=(const Columns& other) {
  bounds.extend(other.bounds);
  count += other.count;
  broken += other.broken;
  stacked += other.stacked;
  symmetric += other.symmetric;
  speckled += other.speckled;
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
  // The standard deviation of the log spacing. Fitted: overlapping flight strips reach 0.6, and a
  // scan from the ground has about 1.
  constexpr double kMostUneven = 0.8;
  // Height over width, raised by a multiple of the share of stacked columns. Fitted: a mountainside
  // has 0.60, and tilted scans of rooms have 0.75 or more.
  constexpr double kMostRelief = 0.67, kReliefPerStacked = 3;
  // Fitted: 2% of bare ground's columns are broken. A small object's creases may break a hundred.
  constexpr double kLeastBroken = 0.005, kCreases = 100;
  // Fitted on six airborne tiles: at most 4% of the columns are stacked, and fewer than are broken.
  // A room has more, and so has a part on a table, whose sides were scanned.
  constexpr double kMostStacked = 0.1, kStackedPerBroken = 2;
  // Fitted on those tiles and on noisy plates. Noise of two spacings or more leaves over 0.79 of
  // the columns speckled or symmetric, and the tiles at most 0.57.
  constexpr double kMostNoisy = 0.68;
  if (count == 0 || squared_logs / count - square(logs / count) > square(kMostUneven)) return false;
  const bool wide = bounds.sizes().z() * (1 + kReliefPerStacked * stacked / count) <
                    kMostRelief * std::sqrt(coveredArea());
  const bool walled = stacked >= std::min(kMostStacked * count, kStackedPerBroken * broken);
  const bool noisy = speckled + symmetric > kMostNoisy * count;
  // Strays fall independently, and it takes three to break a column. Where they speckle a share s
  // of the columns, Poisson's law has them break s^3 / 6 if s is small, and s^3 / 2 near s = 0.8.
  const double by_chance = speckled * square(speckled / count) / 2;
  return inDegrees() ||
         (wide && !walled && !noisy && broken - by_chance > kLeastBroken * count + kCreases);
}

bool Columns::upright() const {
  // Chosen above a lone conifer, which is three times as high as its crown is wide.
  constexpr double kMostSlender = 4;
  return count > 0 && bounds.sizes().z() > kMostSlender * std::sqrt(coveredArea()) && !inDegrees();
}

double Columns::widestGap() const {
  if (count == 0) return std::numeric_limits<double>::infinity();
  // It is from 2.5 to 3.5 usual spacings. Rounding makes it the same for a cloud and for its tiles.
  return std::exp2(std::ceil(2 * logs / count / std::log(2)) / 2);
}

}  // namespace pcl::lodd::detail
