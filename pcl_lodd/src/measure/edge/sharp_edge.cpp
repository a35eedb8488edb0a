#include "measure/edge/edge_fits.h"

#include "core/statistics.h"
#include "measure/primitive/least_squares.h"

namespace pcl::lodd::detail {
namespace {

// Scatter is a crossing's error beyond the quantisation of its span, as from a lidar's beams. These
// limits on it are in pitches, and chosen. The lower keeps a row that grazes the edge from
// outweighing the others. The upper keeps a wrong primitive's residuals from passing as noise.
constexpr double kMinScatter = 0.12;
constexpr double kMaxScatter = 0.7;
// The Cauchy loss's scale in sigmas: a crossing this far off has half its weight. Chosen.
constexpr double kOutlier = 3;
// Neighbouring errors are correlated, which inflates a width's variance. Fitted on simulated grids.
constexpr double kSharedErrors = 1.4;

/// A crossing's signed distance from a primitive.
struct EdgeResidual {
  double offset;
  /// The span's extent across the edge.
  double span;

  double variance(double scatter) const { return square(span) / 12 + square(scatter); }
};

EdgeResidual residualOf(const Primitive& primitive, const Crossing& crossing) {
  Primitive::Parameters gradient;
  const double offset = primitive.distance(crossing.place, gradient);
  return {offset, std::abs(gradient.head<2>().dot(crossing.span))};
}

Primitive refined(const Primitive& start, const std::vector<Crossing>& crossings, double scatter) {
  std::vector<double> scales;
  scales.reserve(crossings.size());
  for (const Crossing& crossing : crossings) {
    const EdgeResidual residual = residualOf(start, crossing);
    scales.push_back(std::sqrt(crossing.weight /
                               (residual.variance(scatter) + square(residual.offset / kOutlier))));
  }
  Eigen::VectorXd parameters = start.parameters();
  const auto residuals = [&](const Eigen::VectorXd& at) {
    const Primitive primitive = start.with(at);
    Primitive::Parameters gradient;
    NormalEquations sums;
    for (std::size_t i = 0; i < crossings.size(); ++i) {
      const double distance = primitive.distance(crossings[i].place, gradient);
      NormalEquations::Gradient all;
      all << scales[i] * gradient, 0;
      sums.add(scales[i] * distance, all);
    }
    return sums;
  };
  minimise(residuals, parameters);
  return start.with(parameters);
}

/// Estimated from successive differences along the edge, in which a form error cancels.
double scatterAbout(const Primitive& primitive, const std::vector<Crossing>& crossings,
                    double unit) {
  std::vector<std::pair<double, EdgeResidual>> along;
  for (const Crossing& crossing : crossings) {
    if (crossing.span.norm() > 2 * unit) continue;
    along.emplace_back(primitive.arcOf(crossing.place), residualOf(primitive, crossing));
  }
  std::stable_sort(along.begin(), along.end(),
                   [](const auto& a, const auto& b) { return a.first < b.first; });
  double excess = 0;
  for (std::size_t i = 0; i < along.size(); ++i) {
    const EdgeResidual &a = along[i].second, &b = along[(i + 1) % along.size()].second;
    excess += (square(a.offset - b.offset) / 2 - a.variance(0)) / static_cast<double>(along.size());
  }
  return std::clamp(std::sqrt(std::max(excess, 0.0)), kMinScatter * unit, kMaxScatter * unit);
}

/// A straight side that runs along the rows has the same quantisation error at all of its
/// crossings. This is the variance that it adds to the width.
double slackVariance(const Primitive& primitive, const std::vector<Crossing>& crossings) {
  if (primitive.type == ShapeType::circle) return 0;
  const bool turned = primitive.length < primitive.width;
  const Eigen::Vector2d across =
      turned ? primitive.axis : Eigen::Vector2d(-primitive.axis.y(), primitive.axis.x());
  double variance = 0;
  for (const double way : {1, -1}) {
    std::vector<double> offsets, spans;
    for (const Crossing& crossing : crossings) {
      // Within 45 degrees of the side's normal.
      Primitive::Parameters gradient;
      primitive.distance(crossing.place, gradient);
      if (way * gradient.head<2>().dot(across) < std::sqrt(0.5)) continue;
      const EdgeResidual residual = residualOf(primitive, crossing);
      if (2 * square(residual.span) < crossing.span.squaredNorm()) continue;
      offsets.push_back(residual.offset);
      spans.push_back(residual.span);
    }
    if (offsets.empty()) continue;
    // The interquartile range of a uniform distribution is half of its range.
    const double range = 2 * (quantile(offsets, 0.75) - quantile(offsets, 0.25));
    variance += square(std::max(quantile(spans, 0.25) - range, 0.0)) / 12;
  }
  return variance;
}

/// A crossing's deviance under Student's t distribution, whose weights `refined` uses.
double costOf(const Crossing& crossing, const EdgeResidual& residual, double scatter) {
  // A span between scan lines has less weight than this. Chosen.
  constexpr double kBetweenLines = 0.5;
  // Its likelihood is flat along it, with ends that are softened by this share of it. Chosen.
  constexpr double kSoftEnds = 0.1;
  // The floor for a row that runs along the edge, which a slight bend makes it cross. Chosen.
  constexpr double kMinCosine = 0.02;
  const auto student = [](double offset, double variance) {
    return (1 + square(kOutlier)) * std::log1p(square(offset / kOutlier) / variance);
  };
  const double length = crossing.span.norm(), variance = residual.variance(scatter);
  if (length == 0) return student(residual.offset, variance);
  if (crossing.weight < kBetweenLines) {
    return student(std::max(std::abs(residual.offset) - residual.span / 2, 0.0),
                   square(scatter) + square(kSoftEnds * length));
  }
  // A side that grazes a row passes near any crossing on it, which is then weak evidence.
  const double cosine = std::max(residual.span / length, kMinCosine);
  return student(residual.offset, variance) + std::log(variance / square(cosine));
}

PrimitiveFit assess(const Primitive& primitive, const std::vector<Crossing>& crossings,
                    double scatter) {
  struct Sums {
    double in_rows = 0, weight = 0, offset = 0;
  };
  std::vector<Sums> bins(kMaxBins);
  FisherInformation information(primitive);
  PrimitiveFit fit{primitive, 0, {}, 0, true};
  for (const Crossing& crossing : crossings) {
    const EdgeResidual residual = residualOf(primitive, crossing);
    const double variance = residual.variance(scatter);
    fit.cost += crossing.weight * costOf(crossing, residual, scatter);
    information.add(crossing.place, crossing.weight / variance);
    Sums& sums = bins[binOf(primitive, crossing.place, kMaxBins)];
    sums.in_rows += crossing.span.isZero(0) ? 0 : crossing.weight;
    sums.weight += crossing.weight / variance;
    sums.offset += crossing.weight / variance * residual.offset;
  }
  for (std::size_t i = 0; i < bins.size(); ++i) {
    const Sums& sums = bins[i];
    if (sums.weight == 0) continue;
    // Errors in a grid are correlated, so a bin counts as one crossing at most.
    fit.bins.push_back({phaseOf(i, kMaxBins), sums.offset / sums.weight,
                        std::max(1.0, sums.in_rows) / sums.weight});
  }
  fit.uncertainty =
      std::sqrt(kSharedErrors * information.widthVariance() + slackVariance(primitive, crossings));
  return fit;
}

/// `unit` is the pitch.
std::vector<PrimitiveFit> fitAll(const std::vector<Crossing>& crossings,
                                 std::vector<Primitive> primitives, double unit) {
  double scatter = std::numeric_limits<double>::infinity();
  for (Primitive& primitive : primitives) {
    primitive = refined(primitive, crossings, kMaxScatter * unit);
    scatter = std::min(scatter, scatterAbout(primitive, crossings, unit));
  }
  std::vector<PrimitiveFit> fits;
  fits.reserve(primitives.size());
  for (const Primitive& primitive : primitives) {
    fits.push_back(assess(refined(primitive, crossings, scatter), crossings, scatter));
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

std::vector<PrimitiveFit> fitSharpEdge(const std::vector<Crossing>& crossings,
                                       const std::vector<Primitive>& starts) {
  return fitAll(crossings, starts, pitchOf(crossings));
}

std::vector<PrimitiveFit> fitWall(const Polygon& wall, const std::vector<Primitive>& starts) {
  std::vector<Crossing> crossings;
  crossings.reserve(wall.size());
  for (const Eigen::Vector2d& point : wall) crossings.push_back({point});
  return fitAll(crossings, starts, 1);
}

}  // namespace pcl::lodd::detail
