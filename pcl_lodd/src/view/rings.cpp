#include "view/rings.h"

#include <Eigen/Geometry>

#include "core/parallel.h"
#include "core/statistics.h"
#include "geometry/plane.h"

namespace pcl::lodd::detail {
namespace {

// Derived: the seven nearest rays are collinear where rings are over three ray steps apart.
constexpr std::size_t kRaysInChord = 7;
// The sine of a chord's angle to its ring's plane. Chosen to allow for rounding to millimetres.
constexpr float kLevel = 0.05F;

/// A short run of collinear rays, which is tangent to a ring.
struct Chord {
  Eigen::Vector3f middle;
  Eigen::Vector3f direction;
  float step;
};

std::vector<Chord> chordsOf(const PointTree& tree, const std::vector<Eigen::Vector3f>& rays,
                            const Sample& sample) {
  return parallelCollect<std::vector<Chord>>(
      sample.size(), kHeavyGrain / 4, [&](std::size_t i, std::vector<Chord>& chords) {
        thread_local std::vector<Neighbour> near;
        const auto ray = [&](PointId id) { return rays[tree.row(id)]; };
        const Eigen::Vector3f own = ray(sample[i]);
        tree.nearest(tree.position(sample[i]), 2 * kRaysInChord, near);
        for (Neighbour& n : near) n.squared_distance = (ray(n.id) - own).squaredNorm();
        eraseIf(near, [](const Neighbour& n) { return std::isnan(n.squared_distance); });
        if (near.size() < kRaysInChord) return;
        std::sort(near.begin(), near.end());
        Moments moments;
        for (std::size_t j = 0; j < kRaysInChord; ++j) moments.add(ray(near[j].id) - own);
        const Plane run = moments.plane();
        // Seven even steps have a standard deviation of two.
        if (run.width < Plane::kRound / 2 * run.length) {
          chords.push_back({own, run.axes.col(2), run.length / 2});
        }
      });
}

/// The direction that is normal to most chords, by iteratively reweighted least squares with Cauchy
/// weights of a shrinking scale.
Eigen::Vector3f axisOf(const std::vector<Chord>& chords) {
  Eigen::Vector3f axis = Eigen::Vector3f::Zero();
  for (const float tolerance : {1.0F, 4 * kLevel, kLevel, kLevel / 4, kLevel / 16}) {
    Moments moments;
    for (const Chord& chord : chords) {
      const Eigen::Vector3f weighted =
          chord.direction / (1 + square(chord.direction.dot(axis) / tolerance));
      moments.add(weighted);
      moments.add(-weighted);
    }
    axis = moments.plane().normal();
  }
  return axis;
}

}  // namespace

std::optional<Rings> Rings::of(const PointTree& tree, const Sample& sample,
                               const std::vector<Eigen::Vector3f>& rays) {
  const std::vector<Chord> chords = chordsOf(tree, rays, sample);
  Rings rings;
  rings.axis_ = axisOf(chords);
  std::vector<float> steps;
  for (const Chord& chord : chords) {
    if (std::abs(chord.direction.dot(rings.axis_)) > kLevel) continue;
    steps.push_back(chord.step / chord.middle.cross(rings.axis_).norm());
  }
  // A twentieth of the sample is enough. Chosen for a scanner that turns about its zenith, whose
  // rays form rings only near the poles, where a seventh of them lie.
  if (20 * steps.size() <= sample.size() || 2 * steps.size() < chords.size() ||
      !rings.closeUp(rays, quantile(steps, 0.5))) {
    return std::nullopt;
  }
  return rings;
}

/// Sets the heights: those of Mercator's projection, less the empty bands between the rings. False
/// if there are too few such bands.
bool Rings::closeUp(const std::vector<Eigen::Vector3f>& rays, float step) {
  // Chosen: it places a ring to a quarter of a step.
  constexpr float kBinsInStep = 4;
  // In radians. Chosen to bound the size of the histogram.
  constexpr float kFinestStep = 1e-5F;
  if (!(step > kFinestStep && step < 1)) return false;
  bins_in_unit_ = kBinsInStep / step;
  std::vector<std::size_t> counts(static_cast<std::size_t>(2 * bins_in_unit_) + 2, 0);
  for (const Eigen::Vector3f& ray : rays) {
    if (ray.allFinite()) ++counts[static_cast<std::size_t>(binOf(ray))];
  }
  // Chosen: a bin with under 2% of the fullest one holds only outliers of the rings beside it.
  const std::size_t few = *std::max_element(counts.begin(), counts.end()) / 50;
  std::vector<float> rises(counts.size());
  std::vector<std::pair<std::size_t, std::size_t>> bands;
  std::size_t sharp_rings = 0;
  for (std::size_t bin = 0, after_ring = 0; bin < counts.size(); ++bin) {
    const float sine = (static_cast<float>(bin) + 0.5F) / bins_in_unit_ - 1;
    rises[bin] = 1 / (bins_in_unit_ * std::max(1 - square(sine), step));
    if (counts[bin] <= few) continue;
    if (after_ring > 0 && bin > after_ring) {
      bands.emplace_back(after_ring, bin - after_ring);
      // The thin fringe of a sweep that was corrected for motion has empty bins by chance.
      if (counts[bin] + counts[std::min(bin + 1, counts.size() - 1)] > 5 * few) ++sharp_rings;
    }
    after_ring = bin + 1;
  }
  if (sharp_rings < 3) return false;
  for (std::size_t i = 0; i < bands.size(); ++i) {
    const auto [first, width] = bands[i];
    const auto [before, before_width] = bands[i > 0 ? i - 1 : 1];
    // A band far wider than both of its neighbours has lost rings, and keeps their room.
    const std::size_t usual =
        std::max(before_width, bands[i + 1 < bands.size() ? i + 1 : i - 1].second);
    const float rings = width > 3 * usual ? static_cast<float>(width) / usual : 1;
    const float rise = rings * step / static_cast<float>(width);
    if (width < kBinsInStep / 2) continue;
    std::fill_n(&rises[first], width, rise);
    // A thin ring gets one height, so that it does not matter where the bins part it.
    const std::size_t ring = before + before_width;
    if (i > 0 && first - ring <= kBinsInStep) std::fill(&rises[ring], &rises[first], 0);
  }
  heights_.assign(rises.size() + 1, 0);
  std::partial_sum(rises.begin(), rises.end(), heights_.begin() + 1);
  const float horizon = heights_[heights_.size() / 2];
  for (float& height : heights_) height -= horizon;
  return true;
}

Eigen::Vector3f Rings::unroll(const Eigen::Vector3f& ray) const {
  if (!ray.allFinite()) return ray;
  const float at = binOf(ray);
  const auto bin = static_cast<std::size_t>(at);
  const float height =
      heights_[bin] + (at - static_cast<float>(bin)) * (heights_[bin + 1] - heights_[bin]);
  // Four rays of a lattice are cocircular. A slight shear, chosen to outweigh rounding, gives them
  // one Delaunay diagonal all round the cylinder.
  constexpr float kTwist = 0.05F;
  const Eigen::Vector3f outwards = ray - axis_ * ray.dot(axis_);
  return (outwards + kTwist * height * axis_.cross(outwards)).normalized() + height * axis_;
}

}  // namespace pcl::lodd::detail
