// A scanner that turns about an axis fires each ring at one elevation, and all rings in the same
// rhythm, each with an offset of its own. The rings are clusters of the elevations, and the columns
// are clusters of the azimuths less those offsets.
#include <complex>

#include "core/parallel.h"
#include "core/statistics.h"
#include "geometry/polygon.h"
#include "view/spin_axis.h"

namespace pcl::lodd::detail {
namespace {

constexpr float kTurn = 2 * kPi;
// The bins of both histograms in a step. Chosen to place a cluster well within kLooseRay.
constexpr float kBinsInStep = 16;
constexpr std::uint32_t kNoRing = UINT32_MAX;

/// From 0 to a turn. It is the polynomial of Abramowitz and Stegun, 4.4.49, which is exact to a
/// float, the same on every system, and several times as fast as atan2.
float azimuthOf(float x, float y) {
  const float low = std::min(std::abs(x), std::abs(y)), high = std::max(std::abs(x), std::abs(y));
  const float t = low / (high + 1e-30F), s = t * t;
  float angle = 0;
  for (const float term : {0.0028662257F, -0.0161657367F, 0.0429096138F, -0.0752896400F,
                           0.1065626393F, -0.1420889944F, 0.1999355085F, -0.3333314528F, 1.0F})
    angle = angle * s + term;
  angle *= t;
  angle = std::abs(y) > std::abs(x) ? kTurn / 4 - angle : angle;
  angle = x < 0 ? kTurn / 2 - angle : angle;
  return y < 0 ? kTurn - angle : angle;
}

/// The clusters of the rays' elevations.
struct RingSet {
  RingSet(const std::vector<Eigen::Vector3f>& rays, const Eigen::Vector3f& axis, float step)
      : of_row(rays.size()) {
    const float bins_in_unit = kBinsInStep / step;
    const auto bins = static_cast<std::uint32_t>(kPi * bins_in_unit) + 3;
    parallelEach(rays.size(), kLightGrain, [&](std::size_t row) {
      const float polar = azimuthOf(-rays[row].dot(axis), rays[row].cross(axis).norm());
      of_row[row] = polar >= 0 ? static_cast<std::uint32_t>(polar * bins_in_unit) + 1 : bins;
    });
    std::vector<std::uint32_t> counts(bins + 1);
    for (const std::uint32_t bin : of_row) ++counts[bin];
    rays_in_all = rays.size() - counts[bins];
    // Chosen: a cluster with fewer rays is made of strays.
    const std::uint32_t few = std::max(4U, *std::max_element(&counts[0], &counts[bins]) / 200);
    std::vector<std::uint32_t> ring_of_bin(bins + 1, kNoRing);
    for (std::uint32_t first = 1, end = 0; first < bins; first = std::max(first + 1, end)) {
      if (counts[first] <= few) continue;
      for (end = first; end < bins && counts[end] > few;) ++end;
      if (static_cast<float>(end - first) > 2 * kLooseRay * kBinsInStep) continue;
      const auto ring = static_cast<std::uint32_t>(sizes.size());
      // The tail of a cluster reaches into the bins beside it.
      std::fill(&ring_of_bin[first - 1], &ring_of_bin[std::min(end + 1, bins)], ring);
      sizes.push_back(0);
    }
    for (std::uint32_t& ring : of_row) {
      ring = ring_of_bin[ring];
      if (ring != kNoRing) ++sizes[ring];
    }
  }

  std::size_t held() const { return std::accumulate(sizes.begin(), sizes.end(), std::size_t{0}); }

  Buffer<std::uint32_t> of_row;
  std::vector<std::size_t> sizes;
  std::size_t rays_in_all = 0;
};

/// For each ring, an even sample of its rows, of at most about this many.
std::vector<std::vector<std::uint32_t>> sampleRings(const RingSet& rings, std::size_t most) {
  std::vector<std::vector<std::uint32_t>> samples(rings.sizes.size());
  std::vector<std::size_t> waits(rings.sizes.size());
  for (std::uint32_t row = 0; row < rings.of_row.size(); ++row) {
    const std::uint32_t ring = rings.of_row[row];
    if (ring == kNoRing || waits[ring]-- > 0) continue;
    samples[ring].push_back(row);
    waits[ring] = strideFor(rings.sizes[ring], most) - 1;
  }
  return samples;
}

/// Each ring's offset from the reference's rays, in steps. They are known up to whole steps, which
/// are chosen so that adjacent rings are shifted least.
std::vector<float> offsetsOf(const std::vector<std::vector<std::uint32_t>>& samples,
                             const Buffer<float>& azimuths, const std::vector<float>& reference,
                             float step) {
  std::vector<float> phases;
  for (const std::vector<std::uint32_t>& rows : samples) {
    std::complex<float> sum;
    for (const std::uint32_t row : rows) {
      const auto after =
          std::upper_bound(reference.begin() + 1, reference.end() - 1, azimuths[row]);
      const float shift = std::min(azimuths[row] - after[-1], azimuths[row] - *after,
                                   [](float a, float b) { return std::abs(a) < std::abs(b); });
      // Where the reference has a gap, its rhythm is only roughly known.
      sum += std::polar(1 / (1 + square(shift / step)), kTurn * shift / step);
    }
    phases.push_back(std::arg(sum) / kTurn);
  }
  std::vector<float> best, offsets = phases;
  float least = INFINITY;
  for (std::size_t cut = 0; cut < phases.size(); cut += strideFor(phases.size(), 128)) {
    float shear = 0;
    for (std::size_t ring = 0; ring < phases.size(); ++ring) {
      offsets[ring] = phases[ring] + (phases[ring] < phases[cut] ? 1.0F : 0.0F);
      if (ring > 0) shear += square(offsets[ring] - offsets[ring - 1]);
    }
    if (shear < least) least = shear, best = offsets;
  }
  return best;
}

/// The clusters of the azimuths. Each is sought a step after the last, so they may drift.
struct ColumnSet {
  /// `counts` is the histogram of one turn.
  explicit ColumnSet(const std::vector<std::uint32_t>& counts) : of_bin(counts.size()) {
    const auto bins = static_cast<int>(counts.size());
    const auto count = [&](int bin) { return counts[(bin + bins) % bins]; };
    // The walk starts after the widest gap.
    int start = 0, widest = 0;
    for (int bin = 0, empty = 0; bin < 2 * bins; ++bin) {
      if (count(bin) > 0 && empty > widest) widest = empty, start = bin % bins;
      empty = count(bin) > 0 ? 0 : empty + 1;
    }
    // Derived: a seam may lack one column, with half a step to spare.
    wraps = static_cast<float>(widest) < 2.5F * kBinsInStep;
    constexpr int kHalf = kBinsInStep / 2;
    const int end = start + bins - widest;
    for (int first = start, centre = start; first < end; centre += 2 * kHalf, ++size) {
      // Mean shift, which an empty column leaves where it is expected.
      for (int round = 0; round < 2; ++round) {
        double sum = 0, moment = 0;
        for (int bin = std::max(first, centre - kHalf); bin < std::min(end, centre + kHalf); ++bin)
          sum += count(bin), moment += (bin - centre) * static_cast<double>(count(bin));
        if (sum > 0) centre += static_cast<int>(std::lround(moment / sum));
      }
      for (; first < std::min(end, centre + kHalf); ++first) {
        of_bin[first % bins] = size;
        if (static_cast<float>(std::abs(first - centre)) > kLooseRay * kBinsInStep)
          loose += count(first);
      }
    }
    if (wraps && static_cast<float>(widest) > 1.5F * kBinsInStep) ++size;
  }

  std::vector<std::uint32_t> of_bin;
  std::uint32_t size = 0;
  std::size_t loose = 0;
  bool wraps = false;
};

/// Makes a line of each ring, and an empty one where rings were lost. Returns each ring's line.
std::vector<std::uint32_t> layRings(const std::vector<float>& elevations,
                                    const std::vector<float>& offsets, float step,
                                    std::vector<RangeGrid::Line>& lines) {
  const std::size_t count = elevations.size();
  const auto rise = [&](std::size_t ring) { return elevations[ring + 1] - elevations[ring]; };
  std::vector<std::uint32_t> line_of(count);
  for (std::size_t ring = 0; ring < count; ++ring) {
    const std::size_t from = std::min(ring, count - 2);
    const float along = step * std::cos(elevations[ring]);
    const float height = elevations[ring] - elevations[0];
    line_of[ring] = static_cast<std::uint32_t>(lines.size());
    lines.push_back(
        {height, {along, std::hypot(rise(from), along * (offsets[from + 1] - offsets[from]))}});
    // A band far wider than both of its neighbours has lost rings. Uneven lidars have a factor 2.
    const float usual =
        std::max(rise(from > 0 ? from - 1 : 1), rise(from + 2 < count ? from + 1 : from - 1));
    if (ring != from || rise(ring) < 2.5F * usual) continue;
    const int rings = static_cast<int>(std::min(std::round(rise(ring) / usual), 64.0F));
    const float each = lines.back().steps[1] = rise(ring) / static_cast<float>(rings);
    for (int lost = 1; lost < rings; ++lost)
      lines.push_back({height + static_cast<float>(lost) * each, {along, each}});
  }
  return line_of;
}

}  // namespace

std::optional<RangeGrid::Bins> binRings(const RayBundle& bundle) {
  // In radians. Chosen to bound the size of the histograms.
  constexpr float kFinestStep = 1e-4F;
  constexpr std::size_t kRingSample = 32, kFewestRings = 8;
  const std::vector<Eigen::Vector3f>& rays = bundle.rays;
  std::optional<Eigen::Vector3f> axis = spinAxis(bundle.fans);
  const float nearest = sampledQuantile(bundle.fans.size(), bundle.fans.size(), 0.5,
                                        [&](auto i) { return bundle.fans[i].chords[0].norm(); });
  if (!axis || nearest < kFinestStep) return std::nullopt;

  // 1. The rings. If the axis is too rough for all of them, those that show refine it.
  const auto is_sound = [](const RingSet& rings, std::size_t loose) {
    return rings.sizes.size() >= kFewestRings &&
           static_cast<double>(loose) < kMostLoose * static_cast<double>(rings.rays_in_all);
  };
  // A ray off its ring leaves an empty pixel, so ten times fewer are borne than loose ones.
  const auto holds_all = [&](const RingSet& rings) {
    return is_sound(rings, 10 * (rings.rays_in_all - rings.held()));
  };
  RingSet rings(rays, *axis, nearest);
  if (!rings.sizes.empty()) axis = flattestAxis(rays, sampleRings(rings, kRingSample));
  if (!holds_all(rings)) rings = RingSet(rays, *axis, nearest);
  if (!holds_all(rings)) return std::nullopt;
  const auto samples = sampleRings(rings, kRingSample);
  std::vector<float> elevations;
  for (const std::vector<std::uint32_t>& rows : samples) {
    const auto sine = [&](std::size_t i) { return rays[rows[i]].dot(*axis); };
    elevations.push_back(
        std::asin(std::clamp(sampledQuantile(rows.size(), rows.size(), 0.5, sine), -1.0F, 1.0F)));
  }
  if (elevations.front() > elevations.back()) {
    for (float& elevation : elevations) elevation = -elevation;
  }

  // 2. The rhythm, from the fullest ring, and each ring's offset from that.
  const Eigen::Matrix<float, 2, 3> plane = planeAxes(axis->cast<double>()).cast<float>();
  Buffer<float> azimuths(rays.size());
  parallelEach(rays.size(), kLightGrain, [&](std::size_t row) {
    azimuths[row] = azimuthOf(plane.row(0).dot(rays[row]), plane.row(1).dot(rays[row]));
  });
  const auto fullest =
      std::max_element(rings.sizes.begin(), rings.sizes.end()) - rings.sizes.begin();
  std::vector<float> reference, gaps;
  for (std::size_t row = 0; row < rays.size(); ++row) {
    if (rings.of_row[row] == fullest) reference.push_back(azimuths[row]);
  }
  std::sort(reference.begin(), reference.end());
  std::adjacent_difference(reference.begin(), reference.end(), std::back_inserter(gaps));
  eraseIf(gaps, [&](float gap) { return gap < kLooseRay * nearest; });
  if (gaps.size() < kFewestRings) return std::nullopt;
  const auto bins = static_cast<std::size_t>(kBinsInStep * kTurn / quantile(gaps, 0.5));
  const float bins_in_unit = static_cast<float>(bins) / kTurn, step = kBinsInStep / bins_in_unit;
  const std::vector<float> offsets = offsetsOf(samples, azimuths, reference, step);

  // 3. The columns.
  RangeGrid::Bins found;
  Buffer<std::uint32_t>& index_of = found.index_of = Buffer<std::uint32_t>(rays.size());
  std::vector<std::uint32_t> counts(bins);
  for (std::size_t row = 0; row < rays.size(); ++row) {
    if (rings.of_row[row] == kNoRing) continue;
    const float at =
        (azimuths[row] + kTurn) * bins_in_unit - kBinsInStep * offsets[rings.of_row[row]];
    ++counts[index_of[row] = static_cast<std::uint32_t>(at) % static_cast<std::uint32_t>(bins)];
  }
  const ColumnSet columns(counts);
  const std::vector<std::uint32_t> line_of = layRings(elevations, offsets, step, found.lines);
  if (!is_sound(rings, columns.loose) ||
      !isDenseGrid(columns.size, found.lines.size(), rings.held()))
    return std::nullopt;
  found.rings = true;
  found.width = columns.size;
  found.wraps = columns.wraps;
  parallelEach(rays.size(), kLightGrain, [&](std::size_t row) {
    const std::uint32_t ring = rings.of_row[row];
    index_of[row] = ring == kNoRing ? RangeGrid::kOutside
                                    : line_of[ring] * columns.size + columns.of_bin[index_of[row]];
  });
  return found;
}

}  // namespace pcl::lodd::detail
