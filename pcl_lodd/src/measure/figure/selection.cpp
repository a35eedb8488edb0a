#include "measure/figure/selection.h"

#include <complex>

#include "core/statistics.h"

namespace pcl::lodd::detail {
namespace {

// A loop strays from its edge by up to this many steps, as a root mean square.
constexpr double kLoopError = 0.8;
// A guess may be off by this share of its width, as where a reveal tilts the loop.
constexpr double kGuessError = 0.04;
// A figure whose guess is this many times as far off as the best one's does not win.
constexpr double kRivalError = 1.6;
// In steps. Below this error a guess says nothing: a few scan lines make a box of any hole.
constexpr double kCoarseError = 0.5;
// The error of form that a figure may have, as a share of its width. An octagon has 0.012.
constexpr double kFormError = 0.005;
// A polygon of more corners is within that error of a circle.
constexpr int kMostCorners = 8;
// The chi-square of one of those harmonics. Simulated circles pass 10 once in a thousand times.
constexpr double kChanceHarmonic = 14;
// In steps: a loop's usual distance from its mean line.
constexpr double kLoopSlack = 0.5;
// The same where a loop reaches out to a far scan line, as where a lidar's rings thin out.
constexpr double kLineSlack = 3;
// In squared steps: the dents beyond that which random gaps leave in one loop of a hundred, and the
// largest that they leave. Between those, a dent counts from a share of the figure's area.
constexpr double kUsualDent = 2;
constexpr double kLargestDent = 6;
constexpr double kDentInArea = 0.06;
// The most uncertainty, as a share of the width. With more, any gap of a few pixels fits a round
// figure. A rectangle that three scan lines cross has a seventh, since its sides run between them.
constexpr double kMostRoundUncertainty = 1.0 / 16;
constexpr double kMostUncertainty = 1.0 / 6;
// Two more parameters gain this much cost by chance once in a thousand times.
constexpr double kChanceGain = 13.8;
// A slot and a rectangle are told apart at odds of this cost, which is 7 to 1.
constexpr double kClearGain = 4;
// A circle has two parameters fewer than a rectangle, so it wins with odds of 3 to 1.
constexpr double kSlightGain = 2;

// A lidar's beam is not round, so it narrows a hole more one way than the other. A real 64-ring
// lidar was seen to do so by three pitches. The share of the width limits that for small holes.
constexpr double kBeamInPitches = 3.5;
constexpr double kBeamInWidths = 0.2;
// In pitches: how far a beam that lights both the surface and the gap moves an edge. It is a part
// of the error of form, and of the uncertainty. A simulated depth camera's holes are too wide by
// it.
constexpr double kBeamError = 0.25;

/// Whether the stretches are farther off than their variances and an error of `form` allow. A
/// polygon's corners, which are each too slight to show, add up in one harmonic.
bool isMisshapen(const Fit& fit, double form) {
  const std::vector<Stretch>& stretches = fit.stretches;
  const auto freedom =
      static_cast<double>(stretches.size()) - static_cast<double>(fit.figure.parameterCount());
  if (freedom < 1) return true;
  double sum = 0, strongest = 0;
  for (const Stretch& stretch : stretches) {
    sum += square(stretch.offset) / (stretch.variance + square(form));
  }
  for (int corners = 3; corners <= kMostCorners && 2 * corners < static_cast<int>(stretches.size());
       ++corners) {
    strongest = std::max(strongest, harmonicOf(stretches, corners, form));
  }
  // By the rule of Wilson and Hilferty, chance exceeds this chi-square once in 4000 times.
  const double spread = 2 / (9 * freedom);
  const double limit = freedom * std::pow(1 - spread + 3.5 * std::sqrt(spread), 3);
  return !(sum <= limit && strongest <= kChanceHarmonic);
}

/// The height of the clearest wave that a loop makes around a figure, less three standard errors.
double lobeHeight(const Figure& figure, const Polygon& loop, const std::vector<double>& distances) {
  const auto count = static_cast<double>(loop.size());
  const double mean = std::accumulate(distances.begin(), distances.end(), 0.0) / count;
  std::array<std::complex<double>, kMostCorners + 1> waves{};
  double variance = 0, highest = 0;
  for (std::size_t i = 0; i < loop.size(); ++i) {
    const Eigen::Vector2d outward = (loop[i] - figure.centre).normalized();
    std::complex<double> term = 2 * (distances[i] - mean) / count;
    for (std::complex<double>& wave : waves) {
      wave += term;
      term *= std::complex(outward.x(), outward.y());
    }
    variance += square(distances[i] - mean) / count;
  }
  for (int lobes = 3; lobes <= kMostCorners && 4 * lobes < count; ++lobes) {
    highest = std::max(highest, std::abs(waves[lobes]));
  }
  return highest - 3 * std::sqrt(std::max(0.0, 2 * variance - square(highest)) / count);
}

/// Whether the loop leaves a figure by more than chance does: in one place, as at a keyway or a
/// tab, or all round, as where the figure is that of a hollow with the hole at its bottom.
bool isNotched(const Fit& fit, const Polygon& loop) {
  const Figure& figure = fit.figure;
  std::vector<double> distances;
  distances.reserve(loop.size());
  for (const Eigen::Vector2d& vertex : loop) distances.push_back(figure.distance(vertex));
  // Noise moves the whole loop off the edge.
  std::vector<double> sorted = distances;
  const double usual = quantile(sorted, 0.5);
  const double slack = (fit.is_sharp ? kLineSlack : kLoopSlack) + kFormError * figure.width;
  if (!fit.is_sharp && lobeHeight(figure, loop, distances) > slack) return true;
  double area = 0, largest = 0;
  // Twice round, as a notch may span the start.
  for (std::size_t i = 0; i < 2 * loop.size(); ++i) {
    const std::size_t at = i % loop.size(), next = (i + 1) % loop.size();
    const double depth = std::abs((distances[at] + distances[next]) / 2 - usual) - slack;
    area = depth > 0 ? area + depth * (loop[next] - loop[at]).norm() : 0;
    largest = std::max(largest, area);
  }
  return largest > std::clamp(kDentInArea * figure.length * figure.width, kUsualDent,
                              kLargestDent + square(kGuessError * figure.width));
}

/// Whether the edge follows a figure all the way round, as closely as the points can tell.
bool follows(const Fit& fit, const Polygon& loop, double pitch) {
  const double width = std::min(fit.figure.width, fit.figure.length);
  const bool round = fit.figure.type != ShapeType::rectangle;
  return fit.uncertainty < (round ? kMostRoundUncertainty : kMostUncertainty) * width &&
         !isMisshapen(fit, std::hypot(kFormError * width, kBeamError * pitch)) &&
         !isNotched(fit, loop);
}

const Fit* find(const std::vector<Fit>& fits, ShapeType type) {
  const auto fit = std::find_if(fits.begin(), fits.end(), [&](const Fit& each) {
    return each.figure.type == type && std::isfinite(each.cost);
  });
  return fit == fits.end() ? nullptr : &*fit;
}

/// Whether a round hole may seem as much longer than wide as a slot is.
bool isSlight(const Figure& slot, double pitch) {
  // A slot whose straight sides have this length is within the error of form of a circle.
  constexpr double kStraight = 8 * kFormError;
  return slot.length - slot.width <=
         std::max(kStraight * slot.width,
                  std::min(kBeamInPitches * pitch, kBeamInWidths * slot.width));
}

/// The fit that the costs favour, or null if they leave it open. Any of the three may be null.
const Fit* winner(const Fit* circle, const Fit* slot, const Fit* rectangle, double pitch) {
  const auto beats = [](const Fit* own, const Fit* rival, double gain) {
    return own != nullptr && (rival == nullptr || own->cost < rival->cost - gain);
  };
  if (beats(slot, circle, kChanceGain) && slot->figure.length > slot->figure.width) {
    if (beats(slot, rectangle, kClearGain)) return slot;
    return beats(rectangle, slot, kClearGain) ? rectangle : nullptr;
  }
  if (beats(rectangle, circle, kChanceGain)) return rectangle;
  // A slot that is a circle stretched by a beam speaks for that circle.
  const bool stretched = beats(slot, rectangle, kClearGain) && isSlight(slot->figure, pitch);
  return stretched || beats(circle, rectangle, kSlightGain) ? circle : nullptr;
}

}  // namespace

std::vector<Figure> contenders(std::vector<Guess> guesses, double slack) {
  std::stable_sort(guesses.begin(), guesses.end(),
                   [](const Guess& a, const Guess& b) { return a.error < b.error; });
  std::vector<Figure> figures;
  for (const auto& [figure, error] : guesses) {
    if (error > slack + kLoopError + kGuessError * figure.width) continue;
    if (error <= std::max(kRivalError * guesses[0].error, kCoarseError)) figures.push_back(figure);
  }
  return figures;
}

std::optional<Fit> simplest(const std::vector<Fit>& fits, const Polygon& loop, double pitch) {
  const Fit *circle = find(fits, ShapeType::circle), *slot = find(fits, ShapeType::slot);
  const Fit* best = winner(circle, slot, find(fits, ShapeType::rectangle), pitch);
  if (best == nullptr || !follows(*best, loop, pitch)) return std::nullopt;
  const double stretch = best->figure.length - best->figure.width;
  const bool is_round = best == slot && isSlight(slot->figure, pitch);
  if (is_round && circle == nullptr) return std::nullopt;
  Fit chosen = is_round ? *circle : *best;
  // Such a circle's true diameter is anywhere between the slot's two sizes.
  chosen.uncertainty = std::sqrt(square(chosen.uncertainty) + square(kBeamError * pitch) +
                                 (is_round ? square(stretch) / 12 : 0));
  return chosen;
}

}  // namespace pcl::lodd::detail
