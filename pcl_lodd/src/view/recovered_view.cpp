#include <Eigen/Geometry>

#include "core/parallel.h"
#include "core/statistics.h"
#include "view/lattice.h"
#include "view/view.h"

namespace pcl::lodd::detail {
namespace {

constexpr std::size_t kSampleSize = 16384;
// An image that is nearly all empty would cost far more memory than the cloud.
constexpr std::size_t kMostPixelsPerPoint = 40;
// Shares of the points that may lie off the lattice, and behind another point.
constexpr double kMostOff = 0.01;
constexpr double kMostHidden = 0.05;
// Two ranges this far apart, as a share of one, are not of one surface.
constexpr float kOtherSurface = 0.05F;
constexpr auto kTurn = static_cast<float>(2 * kPi);

/// Puts the sites on the pixels that `place` gives for their offsets from the sensor. `place`
/// returns the column and the row, each as a whole number or as NaN for one off the lattice.
template <typename Place>
std::optional<View> rasterise(const SiteTree& tree, const Eigen::Vector3f& eye, View view,
                              const Place& place) {
  std::vector<Eigen::Array2f> places(tree.size());
  parallelEach(tree.size(), kLightGrain, [&](std::size_t site) {
    places[site] = place(tree.position(static_cast<Site>(site)) - eye);
  });
  Eigen::AlignedBox2f box;
  std::size_t off = 0;
  for (const Eigen::Array2f& at : places) {
    if (at.allFinite()) {
      box.extend(at.matrix());
    } else {
      ++off;
    }
  }
  const auto share = [&](std::size_t count) {
    return static_cast<double>(count) / static_cast<double>(tree.size());
  };
  const Eigen::Array2f size = box.sizes().array() + 1;
  if (share(off) > kMostOff || size.minCoeff() < View::kSmallestSide ||
      size.prod() > static_cast<float>(kMostPixelsPerPoint * tree.size())) {
    return std::nullopt;
  }
  view.wraps = view.width == static_cast<std::size_t>(size.x());
  view.width = static_cast<std::size_t>(size.x());
  view.height = static_cast<std::size_t>(size.y());
  view.ranges.assign(view.width * view.height, 0);
  view.sites.assign(view.ranges.size(), 0);
  std::size_t hidden = 0;
  for (Site site = 0; site < tree.size(); ++site) {
    if (!places[site].allFinite()) continue;
    const Eigen::Array2f at = places[site] - box.min().array();
    const std::size_t pixel =
        static_cast<std::size_t>(at.y()) * view.width + static_cast<std::size_t>(at.x());
    const float range = (tree.position(site) - eye).norm();
    hidden += view.ranges[pixel] > 0 && std::abs(range - view.ranges[pixel]) > kOtherSurface * range
                  ? 1
                  : 0;
    if (view.ranges[pixel] > 0 && view.ranges[pixel] <= range) continue;
    view.ranges[pixel] = range;
    view.sites[pixel] = site;
  }
  // A sensor sees nothing behind anything else.
  if (share(hidden) > kMostHidden || !view.isFilled()) return std::nullopt;
  return view;
}

template <typename Value>
std::optional<Lattice> sampleLattice(const SiteTree& tree, const Eigen::Vector3f& eye,
                                     const Value& value) {
  std::vector<float> values;
  for (std::size_t site = 0; site < tree.size(); site += strideFor(tree.size(), kSampleSize)) {
    const float sample = value(tree.position(static_cast<Site>(site)) - eye);
    if (std::isfinite(sample)) values.push_back(sample);
  }
  return findLattice(values);
}

float tangentX(const Eigen::Vector3f& p) { return p.x() / p.z(); }
float tangentY(const Eigen::Vector3f& p) { return p.y() / p.z(); }

std::optional<View> cameraView(const SiteTree& tree, const Eigen::Vector3f& eye,
                               const Lattice& columns) {
  const std::optional<Lattice> rows = sampleLattice(tree, eye, tangentY);
  if (!rows) return std::nullopt;
  View view;
  view.steps = {columns.pitch, rows->pitch};
  return rasterise(tree, eye, view, [&](const Eigen::Vector3f& p) {
    return Eigen::Array2f(columns.index(tangentX(p)), rows->index(tangentY(p)));
  });
}

float elevation(const Eigen::Vector3f& p) { return std::atan2(p.z(), p.head<2>().norm()); }
float azimuth(const Eigen::Vector3f& p) { return std::atan2(p.y(), p.x()) + kTurn / 2; }

/// Columns in a full turn. Azimuths jitter, so a column is made as wide as the widest usual step
/// within a ring.
float columnCount(const SiteTree& tree, const Eigen::Vector3f& eye, const Lattice& rings) {
  constexpr float kRingStride = 4;
  constexpr float kMissingRay = 1.8F;  // In usual steps.
  constexpr float kSlack = 1.02F;
  constexpr float kFinestStep = 1e-5F;
  std::vector<std::pair<float, float>> rays;
  for (Site site = 0; site < tree.size(); ++site) {
    const Eigen::Vector3f p = tree.position(site) - eye;
    const float ring = rings.index(elevation(p));
    if (std::fmod(ring, kRingStride) == 0) rays.emplace_back(ring, azimuth(p));
  }
  std::sort(rays.begin(), rays.end());
  std::vector<float> steps;
  for (std::size_t i = 1; i < rays.size(); ++i) {
    if (rays[i].first == rays[i - 1].first) steps.push_back(rays[i].second - rays[i - 1].second);
  }
  if (steps.empty()) return 0;
  const float usual = quantile(steps, 0.75);
  eraseIf(steps, [&](float step) { return step > kMissingRay * usual; });
  return std::floor(kTurn / std::max(kSlack * quantile(steps, 0.999), kFinestStep));
}

std::optional<View> lidarView(const SiteTree& tree, const Eigen::Vector3f& eye,
                              const Lattice& rings) {
  const float columns = columnCount(tree, eye, rings);
  if (columns < View::kSmallestSide) return std::nullopt;
  View view;
  view.width = static_cast<std::size_t>(columns);
  view.steps = {kTurn / columns, rings.pitch};
  return rasterise(tree, eye, view, [&](const Eigen::Vector3f& p) {
    return Eigen::Array2f(std::min(std::floor(azimuth(p) / view.steps[0]), columns - 1),
                          rings.index(elevation(p)));
  });
}

}  // namespace

std::optional<View> recoveredView(const Points& points, const SiteTree& tree,
                                  const Sensor& sensor) {
  if (points.dimensions() < 3 || !Points::finite(sensor.viewpoint)) return std::nullopt;
  const Eigen::Vector3f eye = points.toLocal(sensor.viewpoint);
  std::optional<Lattice> columns;
  std::optional<Lattice> rings;
  inParallel([&] { columns = sampleLattice(tree, eye, tangentX); },
             [&] { rings = sampleLattice(tree, eye, elevation); });
  std::optional<View> view;
  if (columns) view = cameraView(tree, eye, *columns);
  if (rings && !view) view = lidarView(tree, eye, *rings);
  return view;
}

}  // namespace pcl::lodd::detail
