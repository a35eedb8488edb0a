#include "measure/primitive/model_selection.h"

#include <Eigen/Geometry>
#include <complex>

#include "core/statistics.h"

namespace pcl::lodd::detail {
namespace {

// The limits on a guess's RMS error are chosen. A loop strays from its edge by up to this many
// steps.
constexpr double kLoopError = 0.8;
// A guess may be off by this share of its width, as where a reveal tilts the loop.
constexpr double kGuessError = 0.04;
// A guess with this many times the best one's error is not fitted.
constexpr double kRivalError = 1.6;
// In steps. Below this error a guess says nothing: a few scan lines make a box of any hole.
constexpr double kCoarseError = 0.5;
// The form tolerance, as a share of the width. Chosen below an octagon's 0.012.
constexpr double kFormError = 0.005;
// A regular polygon of more corners is about that near to a circle.
constexpr int kMaxCorners = 8;
// The limit on a harmonic's chi-square. Chosen: simulated circles exceed 10 with p = 0.001.
constexpr double kChanceHarmonic = 14;
// In steps, and chosen: a loop's usual distance from its mean line.
constexpr double kLoopSlack = 0.5;
// The same where a loop reaches out to a far scan line, as where a lidar's rings thin out.
constexpr double kLineSlack = 3;
// In squared steps: the area of the dents beyond that which random gaps leave in one loop of a
// hundred, and of the largest that they leave. Between those, the limit is a chosen share of the
// area.
constexpr double kUsualDent = 2;
constexpr double kLargestDent = 6;
constexpr double kDentInArea = 0.06;
// The largest uncertainty, as a share of the width; chosen. With more, any gap of a few pixels fits
// a circle. A rectangle that three scan lines cross has a seventh, as its sides lie between them.
constexpr double kMaxRoundUncertainty = 1.0 / 16;
constexpr double kMaxUncertainty = 1.0 / 6;
// Chi-square, 2 degrees of freedom, p = 0.001.
constexpr double kChanceGain = 13.8;
// The deviance that tells a slot from a rectangle: a chosen likelihood ratio of 7.
constexpr double kClearGain = 4;
// A circle has two parameters fewer than a rectangle, so a chosen ratio of 3 is enough for it.
constexpr double kSlightGain = 2;

// A lidar's beam is not round, so it narrows a hole more one way than the other. Fitted on a real
// 64-ring lidar, which does so by three pitches. The share of the width limits that for small
// holes.
constexpr double kBeamInPitches = 3.5;
constexpr double kBeamInWidths = 0.2;
// In pitches: how far mixed pixels move an edge. It adds to the form error and to the uncertainty.
// Fitted on a simulated depth camera.
constexpr double kBeamError = 0.25;

/// Whether the bins' offsets exceed their variances and a form error, in sum or in one harmonic. A
/// polygon's corners, which are each too slight to show, add up in a harmonic.
bool failsChiSquare(const PrimitiveFit& fit, double form) {
  const std::vector<ResidualBin>& bins = fit.bins;
  const auto freedom =
      static_cast<double>(bins.size()) - static_cast<double>(fit.primitive.parameterCount());
  if (freedom < 1) return true;
  double sum = 0, strongest = 0;
  for (const ResidualBin& bin : bins) {
    sum += square(bin.offset) / (bin.variance + square(form));
  }
  for (int corners = 3; corners <= kMaxCorners && 2 * corners < static_cast<int>(bins.size());
       ++corners) {
    strongest = std::max(strongest, harmonicChiSquare(bins, corners, form));
  }
  // The Wilson-Hilferty approximation of the chi-square quantile, at 3.5 sigma: p = 1 / 4000.
  const double spread = 2 / (9 * freedom);
  const double limit = freedom * std::pow(1 - spread + 3.5 * std::sqrt(spread), 3);
  return !(sum <= limit && strongest <= kChanceHarmonic);
}

std::vector<double> distancesOf(const Primitive& primitive, const Polygon& loop) {
  std::vector<double> distances;
  distances.reserve(loop.size());
  for (const Eigen::Vector2d& vertex : loop) distances.push_back(primitive.distance(vertex));
  return distances;
}

/// The amplitude of the strongest harmonic of a loop's distances, and the same less three standard
/// errors.
struct Lobes {
  double height, at_least;
};

Lobes lobesOf(const Primitive& primitive, const Polygon& loop,
              const std::vector<double>& distances) {
  const auto count = static_cast<double>(loop.size());
  const double mean = std::accumulate(distances.begin(), distances.end(), 0.0) / count;
  std::array<std::complex<double>, kMaxCorners + 1> waves{};
  double variance = 0, highest = 0;
  for (std::size_t i = 0; i < loop.size(); ++i) {
    const Eigen::Vector2d outward = (loop[i] - primitive.centre).normalized();
    std::complex<double> term = 2 * (distances[i] - mean) / count;
    for (std::complex<double>& wave : waves) {
      wave += term;
      term *= std::complex(outward.x(), outward.y());
    }
    variance += square(distances[i] - mean) / count;
  }
  for (int lobes = 3; lobes <= kMaxCorners && 4 * lobes < count; ++lobes) {
    highest = std::max(highest, std::abs(waves[lobes]));
  }
  return {highest, highest - 3 * std::sqrt(std::max(0.0, 2 * variance - square(highest)) / count)};
}

/// What the edge's departure from a primitive adds to the variance of a width, which has two ends.
double misfitVariance(const PrimitiveFit& fit, const Polygon& loop) {
  // Fitted on simulated plates, whose exact shapes mostly stay below both: a bin's chi-square, and
  // Lobes::at_least in steps.
  constexpr double kUsualChiSquare = 0.7, kUsualLobe = 0.1;
  double excess = 0, weights = 0;
  for (const ResidualBin& bin : fit.bins) {
    excess += square(bin.offset) / bin.variance - kUsualChiSquare;
    weights += 1 / bin.variance;
  }
  // A blurred edge's bins understate a departure that is wider than the blur, which the loop shows.
  const Lobes lobes = lobesOf(fit.primitive, loop, distancesOf(fit.primitive, loop));
  const bool lobed = !fit.is_sharp && lobes.at_least > kUsualLobe;
  return std::max(2 * excess / weights, lobed ? square(lobes.height) : 0);
}

/// Whether the loop leaves a primitive by more than chance: in one place, as at a keyway or a tab,
/// or all round, as where the primitive fits a hollow with the hole at its bottom.
bool hasNotch(const PrimitiveFit& fit, const Polygon& loop) {
  const Primitive& primitive = fit.primitive;
  const std::vector<double> distances = distancesOf(primitive, loop);
  // Noise moves the whole loop off the edge.
  std::vector<double> sorted = distances;
  const double usual = quantile(sorted, 0.5);
  const double slack = (fit.is_sharp ? kLineSlack : kLoopSlack) + kFormError * primitive.width;
  if (!fit.is_sharp && lobesOf(primitive, loop, distances).at_least > slack) return true;
  double area = 0, largest = 0;
  // Twice round, as a notch may span the start.
  for (std::size_t i = 0; i < 2 * loop.size(); ++i) {
    const std::size_t at = i % loop.size(), next = (i + 1) % loop.size();
    const double depth = std::abs((distances[at] + distances[next]) / 2 - usual) - slack;
    area = depth > 0 ? area + depth * (loop[next] - loop[at]).norm() : 0;
    largest = std::max(largest, area);
  }
  return largest > std::clamp(kDentInArea * primitive.length * primitive.width, kUsualDent,
                              kLargestDent + square(kGuessError * primitive.width));
}

/// Whether a primitive extends past its loop by more than half its own width, or out of the band.
/// The tests above measure only from the data to the primitive. They miss a part of it that has no
/// data near it, and the likelihood rewards such a part, since unseen space looks empty.
bool overshoots(const Primitive& primitive, const Polygon& loop, double band_radius) {
  Eigen::AlignedBox2d bounds;
  for (const Eigen::Vector2d& vertex : loop) bounds.extend(primitive.local(vertex));
  const Eigen::Vector2d half(primitive.length / 2, primitive.width / 2);
  const double overshoot = (half - bounds.max().cwiseMin(-bounds.min())).maxCoeff();
  return overshoot > std::min(half.minCoeff(), band_radius);
}

/// Whether a fit is well determined, and passes the goodness-of-fit tests.
bool fitsEdge(const PrimitiveFit& fit, const Polygon& loop, double pitch) {
  const double width = std::min(fit.primitive.width, fit.primitive.length);
  const bool round = fit.primitive.type != ShapeType::rectangle;
  return fit.uncertainty < (round ? kMaxRoundUncertainty : kMaxUncertainty) * width &&
         !failsChiSquare(fit, std::hypot(kFormError * width, kBeamError * pitch)) &&
         !hasNotch(fit, loop);
}

const PrimitiveFit* find(const std::vector<PrimitiveFit>& fits, ShapeType type) {
  const auto fit = std::find_if(fits.begin(), fits.end(), [&](const PrimitiveFit& each) {
    return each.primitive.type == type && std::isfinite(each.cost);
  });
  return fit == fits.end() ? nullptr : &*fit;
}

/// Whether a slot's elongation is slight enough for a round hole.
bool isSlight(const Primitive& slot, double pitch) {
  // A slot whose straight sides have this length is within the error of form of a circle.
  constexpr double kStraight = 8 * kFormError;
  return slot.length - slot.width <=
         std::max(kStraight * slot.width,
                  std::min(kBeamInPitches * pitch, kBeamInWidths * slot.width));
}

/// The fit that likelihood-ratio tests favour, or null if they are undecided. Any may be null.
const PrimitiveFit* winner(const PrimitiveFit* circle, const PrimitiveFit* slot,
                           const PrimitiveFit* rectangle, double pitch) {
  const auto beats = [](const PrimitiveFit* own, const PrimitiveFit* rival, double gain) {
    return own != nullptr && (rival == nullptr || own->cost < rival->cost - gain);
  };
  if (beats(slot, circle, kChanceGain) && slot->primitive.length > slot->primitive.width) {
    if (beats(slot, rectangle, kClearGain)) return slot;
    return beats(rectangle, slot, kClearGain) ? rectangle : nullptr;
  }
  if (beats(rectangle, circle, kChanceGain)) return rectangle;
  // A slot that is a circle stretched by a beam speaks for that circle.
  const bool stretched = beats(slot, rectangle, kClearGain) && isSlight(slot->primitive, pitch);
  return stretched || beats(circle, rectangle, kSlightGain) ? circle : nullptr;
}

}  // namespace

std::vector<Primitive> plausiblePrimitives(std::vector<Guess> guesses, double slack) {
  std::stable_sort(guesses.begin(), guesses.end(),
                   [](const Guess& a, const Guess& b) { return a.error < b.error; });
  std::vector<Primitive> primitives;
  for (const auto& [primitive, error] : guesses) {
    if (error > slack + kLoopError + kGuessError * primitive.width) continue;
    if (error <= std::max(kRivalError * guesses[0].error, kCoarseError))
      primitives.push_back(primitive);
  }
  return primitives;
}

std::optional<PrimitiveFit> selectModel(const std::vector<PrimitiveFit>& fits, const Polygon& loop,
                                        double band_radius, double pitch) {
  const PrimitiveFit *circle = find(fits, ShapeType::circle), *slot = find(fits, ShapeType::slot);
  const PrimitiveFit* best = winner(circle, slot, find(fits, ShapeType::rectangle), pitch);
  if (best == nullptr || !fitsEdge(*best, loop, pitch)) return std::nullopt;
  const double stretch = best->primitive.length - best->primitive.width;
  const bool is_round = best == slot && isSlight(slot->primitive, pitch);
  if (is_round && circle == nullptr) return std::nullopt;
  PrimitiveFit chosen = is_round ? *circle : *best;
  if (overshoots(chosen.primitive, loop, band_radius)) return std::nullopt;
  // Such a circle's true diameter is anywhere between the slot's two sizes.
  const double unround = is_round ? square(stretch) / 12 : 0;
  chosen.uncertainty = std::sqrt(square(chosen.uncertainty) + square(kBeamError * pitch) +
                                 std::max(unround, misfitVariance(*best, loop)));
  return chosen;
}

}  // namespace pcl::lodd::detail
