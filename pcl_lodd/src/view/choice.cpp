#include "view/choice.h"

#include "core/statistics.h"
#include "geometry/plane.h"
#include "view/range_jump.h"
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

/// The difference between the upper and lower deciles.
double spreadOf(std::vector<double> values) { return quantile(values, 0.9) - quantile(values, 0.1); }

}  // namespace

Columns::Columns(const Points& points, const Surface& surface) {
  // A column's heights span this many radii, eight spacings, before it counts as more than a slope.
  static const double kTall = knob("TALL", 2.5);
  constexpr std::size_t kOutliers = 2;
  const SiteTree& tree = surface.tree;
  const std::vector<Site> sample = sampleOf(tree);
  std::vector<Neighbour> near;
  std::vector<Eigen::Vector3d> column;
  for (const Site site : sample) {
    const double weight = static_cast<double>(tree.size()) / static_cast<double>(sample.size());
    const Eigen::Vector3d own = points.world(tree.row(site));
    Box line = Box::at(tree.position(site));
    line.high[2] = std::numeric_limits<float>::max() / 4;
    line.low[2] = -line.high[2];
    tree.nearest(line, kScreenK + 1, near);
    column.clear();
    std::size_t in_volume = 0;
    for (const Neighbour& n : near) {
      column.emplace_back((tree.position(n.site) - tree.position(site)).cast<double>());
      in_volume += surface.spread[n.site] == Spread::volume ? 1 : 0;
    }
    std::sort(column.begin(), column.end(), [](const auto& a, const auto& b) { return a.z() < b.z(); });
    const double radius = std::sqrt(near.back().squared_distance);
    if (column[kScreenK - kOutliers].z() - column[kOutliers].z() > kTall * radius) {
      (radius > 0 && (in_volume > kScreenK / 4 || isStep(column, radius)) ? broken : stacked) += weight;
    }
    const double log = std::log(std::max<double>(radius, 1e-3 * surface.reach[site]) / points.scale());
    bounds.extend(own);
    sites += weight;
    logs += weight * log;
    squared_logs += weight * log * log;
  }
}

Columns& Columns::operator+=(const Columns& other) {
  bounds.extend(other.bounds);
  sites += other.sites;
  broken += other.broken;
  stacked += other.stacked;
  logs += other.logs;
  squared_logs += other.squared_logs;
  return *this;
}

bool Columns::airborne() const {
  if (sites == 0) return false;
  const Eigen::Vector3d size = bounds.sizes();
  const double width = size.head<2>().norm();
  const double unevenness = std::sqrt(std::max(0.0, squared_logs / sites - square(logs / sites)));
  const double covered = sites * kPi * std::exp(2 * logs / sites) / kScreenK;
  if (getenv("DBG")) fprintf(stderr, "top: aspect %.2f broken %.3f stacked %.3f uneven %.2f covered %.3f\n", size.z() / width, broken / sites, stacked / sites, unevenness, covered / square(width));
  if (unevenness > 0.5 || covered < 0.02 * square(width)) return false;
  const bool in_degrees = size.z() > 100 * width && std::abs(bounds.center().x()) <= 360 &&
                          std::abs(bounds.center().y()) <= 90;
  return in_degrees || (size.z() < 0.4 * width && broken > 0.02 * sites && stacked < 0.1 * sites);
}

double Columns::widestGap() const {
  if (sites == 0) return std::numeric_limits<double>::infinity();
  // It is from 2.5 to 3.5 usual spacings. Rounding makes it the same for a cloud and for its tiles.
  return std::exp2(std::ceil(2 * logs / sites / std::log(2)) / 2);
}

bool spreadsFrom(const Eigen::Vector3d& viewpoint, const Points& points, const Surface& surface) {
  const SiteTree& tree = surface.tree;
  if (points.dimensions() < 3 || !Points::finite(viewpoint)) return false;
  const Eigen::Vector3f eye = points.toLocal(viewpoint);
  std::vector<Neighbour> near;
  std::vector<double> angles, ranges;
  for (const Site site : sampleOf(tree)) {
    const Eigen::Vector3f ray = tree.position(site) - eye;
    tree.nearest(tree.position(site), kScreenK + 1, near);
    std::array<float, kScreenK> across{};
    for (std::size_t i = 0; i < kScreenK; ++i) {
      across[i] = (tree.position(near[i + 1].site) - tree.position(site)).cross(ray).norm();
    }
    const double angle = quantile(across, knob("AQ", 0.06)) / ray.squaredNorm();
    if (!(angle > 0)) continue;
    angles.push_back(std::log(angle));
    ranges.push_back(std::log(angle * ray.norm()));
  }
  if (angles.empty()) return false;
  if (getenv("DBG")) fprintf(stderr, "sensor: angles %.3f lengths %.3f\n", spreadOf(angles), spreadOf(ranges));
  return spreadOf(angles) < 0.6 * spreadOf(ranges);
}

std::string whyUnfit(const Chart& chart) {
  const SiteTree& tree = chart.surface().tree;
  if (chart.view() != View::sensor) return {};
  std::vector<Neighbour> near;
  const std::vector<Site> sample = sampleOf(tree);
  std::size_t mixed = 0;
  for (const Site site : sample) {
    tree.nearest(tree.position(site), 9, near);
    mixed += std::count_if(near.begin(), near.end(), [&](const Neighbour& n) {
      return !closeInRange(chart.range(site), chart.range(n.site), 3 * static_cast<float>((chart.ray(chart.row(site)) - chart.ray(chart.row(n.site))).norm()));
    }) >= 2;
  }
  if (getenv("DBG")) fprintf(stderr, "sensor: mixed %.3f\n", 1.0 * mixed / sample.size());
  return 2 * mixed > sample.size() ? "most points lie behind others" : "";
}

}  // namespace pcl::lodd::detail
