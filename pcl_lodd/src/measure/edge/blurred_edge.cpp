#include "measure/edge/blurred_edge.h"

#include <array>

#include "core/statistics.h"
#include "measure/figure/least_squares.h"

namespace pcl::lodd::detail {
namespace {

// The density of strays in a hole, over the surface's. It limits what one point there can cost.
constexpr double kStrays = 0.003;
// In spacings. With less, only as many points as there are parameters would decide the fit.
constexpr double kLeastBlur = 0.15;
// As a share of the reach. More would thin the part of the band in which the density is counted.
constexpr double kMostBlur = 0.2;
// In blurs: a point this far onto the surface tells nothing of the edge.
constexpr double kTail = 3.5;
// With the normal density f and its integral F, the integral of f^2 / F. A unit of edge tells its
// place with a variance of blur / (density * kEdgeInformation).
constexpr double kEdgeInformation = 0.9032;
// From the same integrals with z and z^2: not knowing the blur adds this much to the variance of
// the whole edge's offset, in blur / (density * perimeter).
constexpr double kUnknownBlur = 0.66;
// A density that is wrong by a share moves the fitted edge by this many blurs times that share.
constexpr double kDensityLever = 1.77;

/// The root of twice a point's negative log-likelihood, by its place `z` in blurs. It is tabulated
/// because its four special functions would take most of the time of a fit.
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

/// The area that blurring adds within a figure's edge, in squared blurs, because the lines of equal
/// distance are longer outside than inside.
double blurArea(const Figure& figure) {
  return figure.type == ShapeType::rectangle ? kPi / 2 + 2 : kPi;
}

class BlurredEdge {
 public:
  /// The density is counted beside `start`, which must be near the edge.
  BlurredEdge(const Polygon& points, double side, double reach, const Figure& start)
      : points_(points), side_(side), reach_(reach) {
    countDensity(start);
  }

  /// The figure of greatest likelihood near a start, and its blur. False if there is none.
  bool fit(Figure& figure, double& blur, double& cost) const {
    constexpr int kMostRounds = 3;
    if (!(density_ > 0)) return false;
    blur = kFirstBlur;
    for (int round = 0; round < kMostRounds; ++round) {
      const Figure start = figure;
      const double depth = (kTail + 1) * blur;
      Polygon near;
      for (const Eigen::Vector2d& point : points_) {
        if (side_ * start.distance(point) < depth) near.push_back(point);
      }
      cost = climb(near, figure, blur);
      if (!(std::isfinite(cost) && blur < kMostBlur * reach_ && figure.width > 0 &&
            figure.length > 0))
        break;
      const auto left_out = [&](const Eigen::Vector2d& point) {
        return side_ * figure.distance(point) < (kTail - 1) * blur &&
               side_ * start.distance(point) >= depth;
      };
      if (std::none_of(points_.begin(), points_.end(), left_out)) return true;
      blur = std::max(blur, kFirstBlur);
    }
    return false;
  }

  /// Noise moves points and loses none, so the true figure has the area that the blurred one lacks.
  static Figure unblurred(Figure figure, double blur) {
    const double growth = 2 * blurArea(figure) * square(blur) / figure.perimeter();
    figure.width += growth;
    figure.length += growth;
    return figure;
  }

  /// Each stretch's offset is one step of Fisher's scoring, with a blur wide enough to take in
  /// several points.
  std::vector<Stretch> stretches(const Figure& figure, double blur) const {
    const double wide = std::max(blur, kFirstBlur);
    const std::size_t count = stretchCount(figure, 4 * wide);
    std::vector<double> pushes(count);
    for (const Eigen::Vector2d& point : points_) {
      const double z = side_ * figure.distance(point) / wide;
      if (z > kTail) continue;
      const EdgeProfile::Entry entry = EdgeProfile::at(z);
      pushes[stretchOf(figure, point, count)] -= entry.residual * entry.slope / wide;
    }
    const double mean =
        std::accumulate(pushes.begin(), pushes.end(), 0.0) / static_cast<double>(count);
    const double variance = unitVariance(wide) * static_cast<double>(count) / figure.perimeter();
    std::vector<Stretch> all;
    all.reserve(count);
    for (std::size_t i = 0; i < count; ++i) {
      all.push_back({turnOf(i, count), side_ * (mean - pushes[i]) * variance, variance});
    }
    return all;
  }

  double uncertainty(const Figure& figure, double blur) const {
    // At a sharp edge the gaps to the nearest points are left, which act like this blur in
    // spacings.
    constexpr double kGapBlur = 0.3;
    const double unit = unitVariance(std::hypot(blur, kGapBlur * spacing()));
    const double whole = figure.perimeter();
    constexpr int kPlaces = 2 * kMostStretches;
    Information information(figure);
    for (int i = 0; i < kPlaces; ++i) {
      information.add(figure.placeAt((i + 0.5) * whole / kPlaces), whole / kPlaces / unit);
    }
    const double shared =
        kUnknownBlur * kEdgeInformation * unit / whole + square(kDensityLever * blur) / counted_;
    // The bound holds for many points. Simulated plates, with few in the blur, err by this much
    // more.
    constexpr double kFewPoints = 1.1;
    return kFewPoints * std::sqrt(information.widthVariance() + 4 * shared);
  }

  double spacing() const { return 1 / std::sqrt(density_); }

 private:
  // In steps. It spans the distance between a loop and its edge.
  static constexpr double kFirstBlur = 0.4;

  static std::size_t stretchCount(const Figure& figure, double shortest) {
    constexpr double kFewest = 8;
    return static_cast<std::size_t>(
        std::clamp<double>(figure.perimeter() / shortest, kFewest, kMostStretches));
  }

  double unitVariance(double blur) const { return blur / (density_ * kEdgeInformation); }

  /// Counts in the outer part of the band, but not where another edge or a crease thins it.
  void countDensity(const Figure& figure) {
    const double outer = std::min(0.85 * reach_, side_ > 0 ? reach_ : figure.width / 2);
    const double inner = 0.35 * outer;
    const std::size_t count = stretchCount(figure, reach_);
    std::vector<double> counts(count), areas(count), densities(count);
    for (const Eigen::Vector2d& point : points_) {
      const double depth = side_ * figure.distance(point);
      if (depth >= inner && depth < outer) ++counts[stretchOf(figure, point, count)];
    }
    const double length = figure.perimeter() / static_cast<double>(count);
    double before = 0, turn = 0;
    for (std::size_t i = 0; i < count; ++i, before = turn) {
      figure.placeAt(static_cast<double>(i + 1) * length, &turn);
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

  /// The likelihood is a term for each point, less the number of points that the figure leaves room
  /// for. That number is one more residual, counted from a level that keeps it positive.
  double climb(const Polygon& near, Figure& figure, double& blur) const {
    const Figure start = figure;
    const Eigen::Index last = start.parameterCount();
    const double least_blur = kLeastBlur * spacing();
    Figure::Parameters gradient;
    const double level = side_ * start.area(gradient) + 4 * reach_ * start.perimeter();
    const auto residuals = [&](const Eigen::VectorXd& at) {
      const Figure now = start.with(at);
      const double width = std::max(at[last], least_blur), free = at[last] >= least_blur ? 1 : 0;
      Residuals sums;
      const auto add = [&](double value, double by_distance, double by_blur) {
        Residuals::Gradient all;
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
    figure = start.with(parameters);
    blur = std::max(parameters[last], least_blur);
    return sum - 2 * density_ * level;
  }

  const Polygon& points_;
  double side_;
  double reach_;
  double density_ = 0;
  double counted_ = 0;
};

/// Whether a fit is a circle that shows so little stretch that no slot could beat it.
bool isRound(const Fit& fit) {
  // The stretches' variances are on the safe side, so this is about half of what a slot would gain.
  constexpr double kSlightStretch = 3;
  return fit.figure.type == ShapeType::circle && harmonicOf(fit.stretches, 2, 0) < kSlightStretch;
}

}  // namespace

std::vector<Fit> fitBlurredEdge(const Facet& facet, std::vector<Figure> starts, bool& too_blurred) {
  const BlurredEdge edge(facet.surface, facet.side, facet.reach, starts.front());
  std::stable_partition(starts.begin(), starts.end(),
                        [](const Figure& start) { return start.type == ShapeType::circle; });
  std::vector<Fit> fits;
  for (Figure figure : starts) {
    if (figure.type == ShapeType::slot && std::any_of(fits.begin(), fits.end(), isRound)) continue;
    double blur = 0, cost = 0;
    if (!edge.fit(figure, blur, cost)) {
      too_blurred |= fits.empty() && blur >= kMostBlur * facet.reach / 2;
      continue;
    }
    fits.push_back({BlurredEdge::unblurred(figure, blur), cost, edge.stretches(figure, blur),
                    edge.uncertainty(figure, blur)});
  }
  return fits;
}

}  // namespace pcl::lodd::detail
