#include "boundary/view.h"

#include <Eigen/Geometry>

#include "boundary/lattice.h"
#include "core/parallel.h"
#include "core/statistics.h"

namespace pcl::lodd::detail {
namespace {

constexpr std::size_t kSmallestSide = 8;
constexpr std::size_t kSampleSize = 16384;
// An image that is nearly all empty would cost far more memory than the cloud.
constexpr std::size_t kMostPixelsPerPoint = 40;

/// Whether the rays mostly come in unbroken blocks. Those of a thinned scan do not.
bool isFilled(const View& view) {
  std::size_t seen = 0, inside = 0;
  const auto has = [&](std::size_t pixel) { return view.ranges[pixel] > 0; };
  for (std::size_t pixel = view.width; pixel + view.width < view.ranges.size(); pixel += 7) {
    if (!has(pixel)) continue;
    ++seen;
    inside += has(pixel - 1) && has(pixel + 1) && has(pixel - view.width) && has(pixel + view.width)
                  ? 1
                  : 0;
  }
  return seen >= 30 && 4 * inside >= 3 * seen;
}

/// The usual angle between rays `step` pixels apart, or 0 if they do not advance evenly.
template <typename Ray>
float evenStep(const View& view, std::size_t step, const Ray& ray) {
  std::vector<float> angles;
  std::size_t bent = 0;
  for (std::size_t pixel = step; pixel + step < view.ranges.size();
       pixel += strideFor(view.ranges.size(), 2000) | 1U) {
    if (view.ranges[pixel - step] == 0 || view.ranges[pixel] == 0 || view.ranges[pixel + step] == 0)
      continue;
    const Eigen::Vector3f before = ray(pixel) - ray(pixel - step);
    const Eigen::Vector3f after = ray(pixel + step) - ray(pixel);
    angles.push_back(after.norm());
    bent += (after - before).norm() > 0.5F * after.norm() ? 1 : 0;
  }
  if (angles.size() < 30 || 5 * bent > angles.size() ||
      quantile(angles, 0.9) > 4 * quantile(angles, 0.1))
    return 0;
  return quantile(angles, 0.5);
}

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
    if (at.allFinite())
      box.extend(at.matrix());
    else
      ++off;
  }
  const Eigen::Array2f size = box.sizes().array() + 1;
  if (100 * off > tree.size() || size.minCoeff() < kSmallestSide ||
      size.prod() > static_cast<float>(kMostPixelsPerPoint * tree.size()))
    return std::nullopt;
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
    hidden +=
        view.ranges[pixel] > 0 && std::abs(range - view.ranges[pixel]) > 0.05F * range ? 1 : 0;
    if (view.ranges[pixel] > 0 && view.ranges[pixel] <= range) continue;
    view.ranges[pixel] = range;
    view.sites[pixel] = site;
  }
  // A sensor sees nothing behind anything else.
  if (20 * hidden > tree.size() || !isFilled(view)) return std::nullopt;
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

std::optional<View> cameraView(const SiteTree& tree, const Eigen::Vector3f& eye) {
  const auto u = [](const Eigen::Vector3f& p) { return p.x() / p.z(); };
  const auto v = [](const Eigen::Vector3f& p) { return p.y() / p.z(); };
  const std::optional<Lattice> columns = sampleLattice(tree, eye, u);
  const std::optional<Lattice> rows = columns ? sampleLattice(tree, eye, v) : std::nullopt;
  if (!rows) return std::nullopt;
  View view;
  view.steps = {columns->pitch, rows->pitch};
  return rasterise(tree, eye, view, [&](const Eigen::Vector3f& p) {
    return Eigen::Array2f(columns->index(u(p)), rows->index(v(p)));
  });
}

std::optional<View> lidarView(const SiteTree& tree, const Eigen::Vector3f& eye) {
  constexpr auto kTurn = static_cast<float>(2 * kPi);
  const auto elevation = [](const Eigen::Vector3f& p) {
    return std::atan2(p.z(), p.head<2>().norm());
  };
  const auto azimuth = [](const Eigen::Vector3f& p) {
    return std::atan2(p.y(), p.x()) + kTurn / 2;
  };
  const std::optional<Lattice> rings = sampleLattice(tree, eye, elevation);
  if (!rings) return std::nullopt;
  // Azimuths jitter, so a column is made as wide as the widest usual step within a ring.
  std::vector<std::pair<float, float>> rays;
  for (Site site = 0; site < tree.size(); ++site) {
    const Eigen::Vector3f p = tree.position(site) - eye;
    const float ring = rings->index(elevation(p));
    if (std::fmod(ring, 4.0F) == 0) rays.emplace_back(ring, azimuth(p));
  }
  std::sort(rays.begin(), rays.end());
  std::vector<float> steps;
  for (std::size_t i = 1; i < rays.size(); ++i) {
    if (rays[i].first == rays[i - 1].first) steps.push_back(rays[i].second - rays[i - 1].second);
  }
  if (steps.empty()) return std::nullopt;
  const float usual = quantile(steps, 0.75);
  steps.erase(
      std::remove_if(steps.begin(), steps.end(), [&](float step) { return step > 1.8F * usual; }),
      steps.end());
  const float columns = std::floor(kTurn / std::max(1.02F * quantile(steps, 0.999), 1e-5F));
  if (columns < kSmallestSide) return std::nullopt;
  View view;
  view.width = static_cast<std::size_t>(columns);
  view.steps = {kTurn / columns, rings->pitch};
  return rasterise(tree, eye, view, [&](const Eigen::Vector3f& p) {
    return Eigen::Array2f(std::min(std::floor(azimuth(p) / view.steps[0]), columns - 1),
                          rings->index(elevation(p)));
  });
}

}  // namespace

std::optional<View> organisedView(const Points& points, const Sensor& sensor) {
  View view;
  view.width = std::max(sensor.width, 0);
  if (view.width < kSmallestSide || points.size() % view.width != 0 ||
      !Points::finite(sensor.viewpoint))
    return std::nullopt;
  view.height = points.size() / view.width;
  if (view.height < kSmallestSide) return std::nullopt;
  const Eigen::Vector3f eye = points.toLocal(sensor.viewpoint);
  view.ranges.resize(points.size());
  parallelEach(points.size(), kLightGrain, [&](std::size_t row) {
    view.ranges[row] = points.valid(row) ? (points.local(row) - eye).norm() : 0;
  });
  const auto ray = [&](std::size_t row) -> Eigen::Vector3f {
    return (points.local(row) - eye) / view.ranges[row];
  };
  view.steps = {evenStep(view, 1, ray), evenStep(view, view.width, ray)};
  if (view.steps[0] == 0 || view.steps[1] == 0 || !isFilled(view)) return std::nullopt;
  std::size_t adjoining = 0, apart = 0;
  for (std::size_t first = 0, last = view.width - 1; first < points.size();
       first += view.width, last += view.width) {
    if (view.ranges[first] > 0 && view.ranges[last] > 0)
      ++((ray(first) - ray(last)).norm() < 2.5F * view.steps[0] ? adjoining : apart);
  }
  view.wraps = adjoining > apart;
  return view;
}

std::optional<View> recoveredView(const Points& points, const SiteTree& tree,
                                  const Sensor& sensor) {
  if (points.dimensions() < 3 || !Points::finite(sensor.viewpoint)) return std::nullopt;
  const Eigen::Vector3f eye = points.toLocal(sensor.viewpoint);
  std::optional<View> view = cameraView(tree, eye);
  return view ? view : lidarView(tree, eye);
}

}  // namespace pcl::lodd::detail
