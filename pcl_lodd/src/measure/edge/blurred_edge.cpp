#include "measure/edge/edge_fits.h"

#include <array>

#include "core/statistics.h"
#include "measure/primitive/least_squares.h"

namespace pcl::lodd::detail {
namespace {

// The density of outliers in a hole, over the surface's. It bounds the cost of one. Chosen.
constexpr double kStrays = 0.003;
// In spacings, and chosen. With less, only as many points as there are parameters decide the fit.
constexpr double kMinBlur = 0.15;
// In band radii, and chosen. More would thin the part of the band where the density is estimated.
constexpr double kMaxBlur = 0.2;
// In blurs: a point this far onto the surface says nothing of the edge. The density is 0.9998
// there.
constexpr double kTail = 3.5;
// The Fisher information of an edge's position: the integral of f^2 / F, for the normal density f
// and its CDF F. A unit length of edge has a variance of blur / (density * kEdgeInformation).
constexpr double kEdgeInformation = 0.9032;
// From the same integrals with z and z^2: not knowing the blur adds this much to the variance of
// the whole edge's offset, in blur / (density * perimeter).
constexpr double kUnknownBlur = 0.66;
// The derivative of the fitted edge's position, in blurs, by the relative error of the density.
constexpr double kDensityLever = 1.77;

/// A point's deviance residual by its distance `z` from the edge, in blurs. It is tabulated because
/// its four special functions would take most of the time of a fit.
class EdgeProfile {
 public:
  struct Entry {
    double residual;
    double slope;
  };

  static Entry at(double z) {
    static const EdgeProfile profile;
    const double place = (std::clamp(z, -kRange, kRange) + kRange) * kPerBlur;
    const auto index = static_cast<std::size_t>(place);
    const double share = place - static_cast<double>(index);
    const Entry &a = profile.entries_[index], &b = profile.entries_[index + 1];
    return {a.residual + share * (b.residual - a.residual), a.slope + share * (b.slope - a.slope)};
  }

 private:
  static constexpr double kRange = 7;
  static constexpr double kPerBlur = 32;

  EdgeProfile() {
    for (std::size_t i = 0; i < entries_.size(); ++i) {
      const double z = static_cast<double>(i) / kPerBlur - kRange;
      const double lost = (1 - kStrays) * std::erfc(z / std::sqrt(2.0)) / 2;
      const double residual = std::sqrt(-2 * std::log1p(-lost));
      const double rise = (1 - kStrays) * std::exp(-z * z / 2) / std::sqrt(2 * kPi);
      entries_[i] = {residual, -rise / (1 - lost) / residual};
    }
  }

  std::array<Entry, static_cast<std::size_t>(2 * kRange * kPerBlur) + 2> entries_{};
};

/// The area that blurring adds within a primitive's edge, in squared blurs, because its offset
/// curves are longer outside than inside.
double blurArea(const Primitive& primitive) {
  return primitive.type == ShapeType::rectangle ? kPi / 2 + 2 : kPi;
}

class BlurredEdge {
 public:
  /// The density is estimated beside `start`, which must be near the edge.
  BlurredEdge(const Polygon& points, double side, double band_radius, const Primitive& start)
      : points_(points), side_(side), band_radius_(band_radius) {
    estimateDensity(start);
  }

  /// The maximum-likelihood primitive near a start, and its blur. False if there is none.
  bool fit(Primitive& primitive, double& blur, double& cost) const {
    constexpr int kMaxRounds = 3;
    if (!(density_ > 0)) return false;
    blur = kFirstBlur;
    for (int round = 0; round < kMaxRounds; ++round) {
      const Primitive start = primitive;
      const double depth = (kTail + 1) * blur;
      Polygon near;
      for (const Eigen::Vector2d& point : points_) {
        if (side_ * start.distance(point) < depth) near.push_back(point);
      }
      cost = maximiseLikelihood(near, primitive, blur);
      if (!(std::isfinite(cost) && blur < kMaxBlur * band_radius_ && primitive.width > 0 &&
            primitive.length > 0))
        break;
      const auto left_out = [&](const Eigen::Vector2d& point) {
        return side_ * primitive.distance(point) < (kTail - 1) * blur &&
               side_ * start.distance(point) >= depth;
      };
      if (std::none_of(points_.begin(), points_.end(), left_out)) return true;
      blur = std::max(blur, kFirstBlur);
    }
    return false;
  }

  /// Noise moves points and loses none, so the true primitive has the area that the blurred one
  /// lacks.
  static Primitive unblurred(Primitive primitive, double blur) {
    const double growth = 2 * blurArea(primitive) * square(blur) / primitive.perimeter();
    primitive.width += growth;
    primitive.length += growth;
    return primitive;
  }

  /// Each bin's offset is one step of Fisher scoring, with a blur that takes in several points.
  std::vector<ResidualBin> bins(const Primitive& primitive, double blur) const {
    const double wide = std::max(blur, kFirstBlur);
    const std::size_t count = binCount(primitive, 4 * wide);
    std::vector<double> scores(count);
    for (const Eigen::Vector2d& point : points_) {
      const double z = side_ * primitive.distance(point) / wide;
      if (z > kTail) continue;
      const EdgeProfile::Entry entry = EdgeProfile::at(z);
      scores[binOf(primitive, point, count)] -= entry.residual * entry.slope / wide;
    }
    const double mean =
        std::accumulate(scores.begin(), scores.end(), 0.0) / static_cast<double>(count);
    const double variance = unitVariance(wide) * static_cast<double>(count) / primitive.perimeter();
    std::vector<ResidualBin> all;
    all.reserve(count);
    for (std::size_t i = 0; i < count; ++i) {
      all.push_back({phaseOf(i, count), side_ * (mean - scores[i]) * variance, variance});
    }
    return all;
  }

  double uncertainty(const Primitive& primitive, double blur) const {
    // At a sharp edge the gaps between points still act like this blur, in spacings. Chosen.
    constexpr double kGapBlur = 0.3;
    const double unit = unitVariance(std::hypot(blur, kGapBlur * spacing()));
    const double whole = primitive.perimeter();
    constexpr int kPlaces = 2 * kMaxBins;
    FisherInformation information(primitive);
    for (int i = 0; i < kPlaces; ++i) {
      information.add(primitive.pointAt((i + 0.5) * whole / kPlaces), whole / kPlaces / unit);
    }
    const double shared =
        kUnknownBlur * kEdgeInformation * unit / whole + square(kDensityLever * blur) / counted_;
    // The Cramer-Rao bound is asymptotic. This correction is fitted on simulated plates.
    constexpr double kFewPoints = 1.1;
    return kFewPoints * std::sqrt(information.widthVariance() + 4 * shared);
  }

  double spacing() const { return 1 / std::sqrt(density_); }

 private:
  // The initial blur in steps. Chosen to span the distance between a loop and its edge.
  static constexpr double kFirstBlur = 0.4;

  static std::size_t binCount(const Primitive& primitive, double shortest) {
    constexpr double kMinBins = 8;
    return static_cast<std::size_t>(
        std::clamp<double>(primitive.perimeter() / shortest, kMinBins, kMaxBins));
  }

  double unitVariance(double blur) const { return blur / (density_ * kEdgeInformation); }

  /// Counts in the outer part of the band, but not in bins that another edge or a crease thins.
  void estimateDensity(const Primitive& primitive) {
    const double outer =
        std::min(0.85 * band_radius_, side_ > 0 ? band_radius_ : primitive.width / 2);
    const double inner = 0.35 * outer;
    const std::size_t count = binCount(primitive, band_radius_);
    std::vector<double> counts(count), areas(count), densities(count);
    for (const Eigen::Vector2d& point : points_) {
      const double depth = side_ * primitive.distance(point);
      if (depth >= inner && depth < outer) ++counts[binOf(primitive, point, count)];
    }
    const double length = primitive.perimeter() / static_cast<double>(count);
    double before = 0, turn = 0;
    for (std::size_t i = 0; i < count; ++i, before = turn) {
      primitive.pointAt(static_cast<double>(i + 1) * length, &turn);
      areas[i] = (outer - inner) * (length + side_ * (turn - before) * (outer + inner) / 2);
      densities[i] = areas[i] > 0 ? counts[i] / areas[i] : 0;
    }
    const double usual = quantile(densities, 0.6);
    double area = 0;
    for (std::size_t i = 0; i < count; ++i) {
      const double expected = usual * areas[i];
      if (areas[i] <= 0 || counts[i] < expected - 3 * std::sqrt(expected)) continue;
      counted_ += counts[i];
      area += areas[i];
    }
    density_ = counted_ / area;
  }

  /// The Poisson log-likelihood is a term for each point, less the expected number of points. That
  /// number becomes one more squared residual, counted from a level that keeps it positive.
  double maximiseLikelihood(const Polygon& near, Primitive& primitive, double& blur) const {
    const Primitive start = primitive;
    const Eigen::Index last = start.parameterCount();
    const double least_blur = kMinBlur * spacing();
    Primitive::Parameters gradient;
    const double level = side_ * start.area(gradient) + 4 * band_radius_ * start.perimeter();
    const auto residuals = [&](const Eigen::VectorXd& at) {
      const Primitive now = start.with(at);
      const double width = std::max(at[last], least_blur), free = at[last] >= least_blur ? 1 : 0;
      NormalEquations sums;
      const auto add = [&](double value, double by_distance, double by_blur) {
        NormalEquations::Gradient all;
        all << by_distance * gradient, 0;
        all[last] = free * by_blur;
        sums.add(value, all);
      };
      const double per_blur = 1 / width;
      for (const Eigen::Vector2d& point : near) {
        const double z = side_ * now.distance(point, gradient) * per_blur;
        if (z > kTail + 1) continue;
        const auto [residual, slope] = EdgeProfile::at(z);
        add(residual, side_ * slope * per_blur, -slope * per_blur * z);
      }
      const double area = now.area(gradient) + blurArea(now) * square(width);
      const double room = std::sqrt(2 * density_ * (level - side_ * area));
      const double slope = -side_ * density_ / room;
      add(room, slope, slope * 2 * blurArea(now) * width);
      return sums;
    };
    Eigen::VectorXd parameters(last + 1);
    parameters << start.parameters(), std::max(blur, least_blur);
    const double sum = minimise(residuals, parameters);
    primitive = start.with(parameters);
    blur = std::max(parameters[last], least_blur);
    return sum - 2 * density_ * level;
  }

  const Polygon& points_;
  double side_;
  double band_radius_;
  double density_ = 0;
  double counted_ = 0;
};

/// Whether a fit is a circle with so little ovality that no slot could beat it.
bool isRound(const PrimitiveFit& fit) {
  // A chi-square, and chosen. The bins' variances are conservative, so a slot would gain about
  // twice this.
  constexpr double kSlightOvality = 3;
  return fit.primitive.type == ShapeType::circle &&
         harmonicChiSquare(fit.bins, 2, 0) < kSlightOvality;
}

}  // namespace

std::vector<PrimitiveFit> fitBlurredEdge(const Projection& projection,
                                         std::vector<Primitive> starts, bool& too_blurred) {
  const BlurredEdge edge(projection.surface, projection.side, projection.band_radius,
                         starts.front());
  std::stable_partition(starts.begin(), starts.end(),
                        [](const Primitive& start) { return start.type == ShapeType::circle; });
  std::vector<PrimitiveFit> fits;
  for (Primitive primitive : starts) {
    if (primitive.type == ShapeType::slot && std::any_of(fits.begin(), fits.end(), isRound))
      continue;
    double blur = 0, cost = 0;
    if (!edge.fit(primitive, blur, cost)) {
      too_blurred |= fits.empty() && blur >= kMaxBlur * projection.band_radius / 2;
      continue;
    }
    fits.push_back({BlurredEdge::unblurred(primitive, blur), cost, edge.bins(primitive, blur),
                    edge.uncertainty(primitive, blur)});
  }
  return fits;
}

}  // namespace pcl::lodd::detail
