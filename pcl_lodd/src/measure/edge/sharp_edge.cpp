#include "measure/edge/sharp_edge.h"

#include "core/statistics.h"
#include "measure/figure/least_squares.h"

namespace pcl::lodd::detail {
namespace {

// Scatter is the error of a crossing beyond that of its span, such as a lidar's beams have.
// These limits are in the shortest spans. The least keeps a row that grazes the edge from
// outweighing the others. The most keeps a wrong figure through few crossings from passing as
// noise.
constexpr double kLeastScatter = 0.12;
constexpr double kMostScatter = 0.7;
// Beyond this many crossings, the most grows with their number, as a sensor left running needs.
constexpr double kManyCrossings = 100;
// A crossing that is this many standard deviations off, as beside a lost return, has half its
// weight.
constexpr double kOutlier = 3;
// Neighbours share a part of their errors. On simulated grids, the variance of a width is this many
// times what independent crossings would give.
constexpr double kSharedErrors = 1.4;

/// A crossing as a figure sees it.
struct Reading {
  double offset;
  /// The span's extent across the edge.
  double span;

  double variance(double scatter) const { return square(span) / 12 + square(scatter); }
};

Reading read(const Figure& figure, const Crossing& crossing) {
  Figure::Parameters gradient;
  const double offset = figure.distance(crossing.place, gradient);
  return {offset, std::abs(gradient.head<2>().dot(crossing.span))};
}

Figure refined(const Figure& start, const std::vector<Crossing>& crossings, double scatter) {
  std::vector<double> scales;
  scales.reserve(crossings.size());
  for (const Crossing& crossing : crossings) {
    const Reading reading = read(start, crossing);
    scales.push_back(std::sqrt(crossing.weight /
                               (reading.variance(scatter) + square(reading.offset / kOutlier))));
  }
  Eigen::VectorXd parameters = start.parameters();
  const auto residuals = [&](const Eigen::VectorXd& at) {
    const Figure figure = start.with(at);
    Figure::Parameters gradient;
    Residuals sums;
    for (std::size_t i = 0; i < crossings.size(); ++i) {
      const double distance = figure.distance(crossings[i].place, gradient);
      Residuals::Gradient all;
      all << scales[i] * gradient, 0;
      sums.add(scales[i] * distance, all);
    }
    return sums;
  };
  minimise(residuals, parameters);
  return start.with(parameters);
}

/// From the differences between neighbours along the edge, in which an error of form cancels.
double scatterAbout(const Figure& figure, const std::vector<Crossing>& crossings, double unit) {
  std::vector<std::pair<double, Reading>> along;
  for (const Crossing& crossing : crossings) {
    if (crossing.span.norm() > 2 * unit) continue;
    along.emplace_back(figure.arcOf(crossing.place), read(figure, crossing));
  }
  std::stable_sort(along.begin(), along.end(),
                   [](const auto& a, const auto& b) { return a.first < b.first; });
  double excess = 0;
  for (std::size_t i = 0; i < along.size(); ++i) {
    const Reading &a = along[i].second, &b = along[(i + 1) % along.size()].second;
    excess += (square(a.offset - b.offset) / 2 - a.variance(0)) / static_cast<double>(along.size());
  }
  const double most =
      kMostScatter * std::max(1.0, static_cast<double>(along.size()) / kManyCrossings);
  return std::clamp(std::sqrt(std::max(excess, 0.0)), kLeastScatter * unit, most * unit);
}

/// A straight side that runs along the rows has the same error at all of its crossings. This is the
/// variance that the room between the last points and the first missing ones adds to the width.
double slackVariance(const Figure& figure, const std::vector<Crossing>& crossings) {
  if (figure.type == ShapeType::circle) return 0;
  const bool turned = figure.length < figure.width;
  const Eigen::Vector2d across =
      turned ? figure.axis : Eigen::Vector2d(-figure.axis.y(), figure.axis.x());
  double variance = 0;
  for (const double way : {1, -1}) {
    std::vector<double> offsets, spans;
    for (const Crossing& crossing : crossings) {
      // Within 45 degrees of the side's normal.
      Figure::Parameters gradient;
      figure.distance(crossing.place, gradient);
      if (way * gradient.head<2>().dot(across) < std::sqrt(0.5)) continue;
      const Reading reading = read(figure, crossing);
      if (2 * square(reading.span) < crossing.span.squaredNorm()) continue;
      offsets.push_back(reading.offset);
      spans.push_back(reading.span);
    }
    if (offsets.empty()) continue;
    // The quartiles of an even spread are half of its range apart.
    const double range = 2 * (quantile(offsets, 0.75) - quantile(offsets, 0.25));
    variance += square(std::max(quantile(spans, 0.25) - range, 0.0)) / 12;
  }
  return variance;
}

/// Minus twice the logarithm of a crossing's likelihood. It is Student's, whose weights `refined`
/// uses.
double costOf(const Crossing& crossing, const Reading& reading, double scatter) {
  // A step between scan lines has less weight than this.
  constexpr double kBetweenLines = 0.5;
  // Such a step's ends are blurred by this share of it, since the fit does not keep within them.
  constexpr double kSoftEnds = 0.1;
  // The cosine for a row that runs along the edge, which a slight bend makes it cross.
  constexpr double kLeastCosine = 0.02;
  const auto student = [](double offset, double variance) {
    return (1 + square(kOutlier)) * std::log1p(square(offset / kOutlier) / variance);
  };
  const double length = crossing.span.norm(), variance = reading.variance(scatter);
  if (length == 0) return student(reading.offset, variance);
  if (crossing.weight < kBetweenLines) {
    return student(std::max(std::abs(reading.offset) - reading.span / 2, 0.0),
                   square(scatter) + square(kSoftEnds * length));
  }
  // A side that grazes a row would pass near any crossing on it, and so it foretells none.
  const double cosine = std::max(reading.span / length, kLeastCosine);
  return student(reading.offset, variance) + std::log(variance / square(cosine));
}

Fit assess(const Figure& figure, const std::vector<Crossing>& crossings, double scatter) {
  struct Sums {
    double in_rows = 0, weight = 0, offset = 0;
  };
  std::vector<Sums> stretches(kMostStretches);
  Information information(figure);
  Fit fit{figure, 0, {}, 0, true};
  for (const Crossing& crossing : crossings) {
    const Reading reading = read(figure, crossing);
    const double variance = reading.variance(scatter);
    fit.cost += crossing.weight * costOf(crossing, reading, scatter);
    information.add(crossing.place, crossing.weight / variance);
    Sums& sums = stretches[stretchOf(figure, crossing.place, kMostStretches)];
    sums.in_rows += crossing.span.isZero(0) ? 0 : crossing.weight;
    sums.weight += crossing.weight / variance;
    sums.offset += crossing.weight / variance * reading.offset;
  }
  for (std::size_t i = 0; i < stretches.size(); ++i) {
    const Sums& sums = stretches[i];
    if (sums.weight == 0) continue;
    // Neighbours in a grid share their errors, so that a stretch is worth one crossing at most.
    fit.stretches.push_back({turnOf(i, kMostStretches), sums.offset / sums.weight,
                             std::max(1.0, sums.in_rows) / sums.weight});
  }
  fit.uncertainty =
      std::sqrt(kSharedErrors * information.widthVariance() + slackVariance(figure, crossings));
  return fit;
}

/// `unit` is the shortest span.
std::vector<Fit> fitAll(const std::vector<Crossing>& crossings, std::vector<Figure> figures,
                        double unit) {
  double scatter = std::numeric_limits<double>::infinity();
  for (Figure& figure : figures) {
    figure = refined(figure, crossings, kMostScatter * unit);
    scatter = std::min(scatter, scatterAbout(figure, crossings, unit));
  }
  std::vector<Fit> fits;
  fits.reserve(figures.size());
  for (const Figure& figure : figures) {
    fits.push_back(assess(refined(figure, crossings, scatter), crossings, scatter));
  }
  return fits;
}

}  // namespace

double pitchOf(const std::vector<Crossing>& crossings) {
  std::vector<double> spans;
  spans.reserve(crossings.size());
  for (const Crossing& crossing : crossings)
    spans.push_back(crossing.weight * crossing.span.norm());
  return quantile(spans, 0.25);
}

std::vector<Fit> fitSharpEdge(const std::vector<Crossing>& crossings,
                              const std::vector<Figure>& starts) {
  return fitAll(crossings, starts, pitchOf(crossings));
}

std::vector<Fit> fitWall(const Polygon& wall, const std::vector<Figure>& starts) {
  std::vector<Crossing> crossings;
  crossings.reserve(wall.size());
  for (const Eigen::Vector2d& point : wall) crossings.push_back({point});
  return fitAll(crossings, starts, 1);
}

}  // namespace pcl::lodd::detail
