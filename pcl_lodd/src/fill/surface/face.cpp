#include "fill/surface/face.h"

#include <Eigen/Geometry>

#include "core/statistics.h"

namespace pcl::lodd::detail::patching {
namespace {

// A spline's system is dense, so its cost grows with the cube of this.
constexpr std::size_t kMostKnots = 320;
// Fewer facets than this fix a plane and no more.
constexpr std::size_t kFewestForCurves = 24;
// The share of the facets, nearest to the hole, that is held out and predicted.
constexpr double kHeldOut = 0.4;
// Facets that are enough to measure a misfit, and a mean variance.
constexpr std::size_t kMisfitSamples = 128;
constexpr std::size_t kVarianceSamples = 12;
// Every so many knots has a twin beside the surface, without which the spline would be zero
// everywhere. A twin counts for little, so that the slope may vary, as it does on a cone.
constexpr std::size_t kKnotsPerTwin = 4;
constexpr double kTwinVariance = 40;
constexpr double kTwinVarianceInPolynomial = 1000;
// Below this share of its usual slope, the spline's zeros are no longer one sheet.
constexpr double kLeastSlope = 0.05;
// A further term lowers a sum of squares by one variance by chance, and by about three here,
// because facets overlap. A quadric has six more terms than a plane, and must gain twice that.
constexpr double kGainOfQuadric = 2 * 3 * 6;
// A polynomial is exact if its squared misfit is within this factor of the facets' own variance,
// or its misfit within this share of their reach.
constexpr double kExactInVariances = 1.5;
constexpr double kExactInReaches = 1e-3;
// A freer form must lower the squared error of the prediction to this share to be preferred.
constexpr double kClearGain = 0.9;
// Four standard deviations, for facets that overlap threefold.
constexpr double kChanceInVariances = 16 * 3;

// A cone whose tip is farther than this many of its face's widths is a cylinder to the hole.
constexpr double kFarthestTip = 2;
// Without this many reaches around a tip, the two nappes are more than a step of the lattice apart.
constexpr double kBluntTip = 0.3;
// A free form smooths over about two facets, or follows each one. Both are in reaches.
constexpr double kLongSmoothing = 2;
constexpr double kShortSmoothing = 0.4;
// Carrying curvature on magnifies noise, so it takes more. With 2, a torus's error is half as much
// again.
constexpr double kFairSmoothing = 3;
// A misfit of this many reaches, a quarter of a spacing in a clean scan, shows as a step.
constexpr double kVisibleStep = 0.1;

constexpr Stiffness kPlane{1}, kQuadric{2};

Eigen::Vector3d fromAbove(const Eigen::Vector3d& position) {
  return {position.x(), position.y(), 0};
}

/// Half of the facets or fewer, evenly spread but closer together near the hole. Each is the one
/// that is farthest from those before it.
Facets spreadOut(const Facets& facets) {
  const std::size_t count = std::min(facets.size() / 2 + 1, kMostKnots);
  const double width = facets.back()->depth + facets.back()->reach;
  Eigen::ArrayXf x(facets.size()), y(x.size()), z(x.size()), weights(x.size());
  for (std::size_t i = 0; i < facets.size(); ++i) {
    const Eigen::Vector3d p = (facets[i]->position - facets[0]->position) / width;
    x(i) = p.x(), y(i) = p.y(), z(i) = p.z();
    weights(i) = 1 / square(width + 2 * (facets[i]->depth - facets[0]->depth)) * square(width);
  }
  Eigen::ArrayXf room = Eigen::ArrayXf::Constant(x.size(), std::numeric_limits<float>::max());
  Facets chosen;
  for (Eigen::Index next = 0; chosen.size() < count; room.maxCoeff(&next)) {
    chosen.push_back(facets[next]);
    room = room.min(weights *
                    ((x - x[next]).square() + (y - y[next]).square() + (z - z[next]).square()));
  }
  return chosen;
}

std::vector<Knot> knotsOf(const Facets& facets, const Stiffness& stiffness, bool terrain) {
  const bool polynomial = std::isinf(stiffness.smoothing);
  std::vector<Knot> knots;
  for (std::size_t i = 0; i < facets.size(); ++i) {
    const Facet& facet = *facets[i];
    if (terrain) {
      knots.push_back({fromAbove(facet.position), facet.position.z()});
      continue;
    }
    knots.push_back({facet.position, 0});
    if (!polynomial && i % kKnotsPerTwin != 0) continue;
    // Twins lie on both sides, or else a doubled sheet would fit best.
    const double offset =
        ((polynomial ? i : i / kKnotsPerTwin) % 2 == 0 ? 0.5 : -0.5) * facet.reach;
    knots.push_back({facet.position + offset * facet.normal, offset,
                     polynomial ? kTwinVarianceInPolynomial : kTwinVariance});
  }
  return knots;
}

}  // namespace

Face::Fit::Fit(const Facets& facets, const Stiffness& stiffness, bool terrain)
    : terrain_(terrain), spline_(knotsOf(facets, stiffness, terrain), stiffness) {
  slope_ = sampledMean(facets, kVarianceSamples, [&](const Facet* facet) {
    return spline_.at(facet->position).gradient.norm();
  });
}

Spline::Sample Face::Fit::at(const Eigen::Vector3d& position) const {
  if (terrain_) {
    const auto [height, slope] = spline_.at(fromAbove(position));
    return {position.z() - height, Eigen::Vector3d(-slope.x(), -slope.y(), 1).normalized()};
  }
  const auto [value, gradient] = spline_.at(position);
  const double slope = gradient.norm();
  const bool has_direction =
      tip_ ? (position - *tip_).norm() > tip_radius_ : slope > kLeastSlope * slope_;
  return {has_direction ? value / slope : NAN, gradient / slope};
}

double Face::Fit::varianceAt(const Eigen::Vector3d& position) const {
  if (terrain_) return 1 + spline_.varianceAt(fromAbove(position));
  // Where the spline is flatter, the same change in its value moves its zeros farther.
  const double slope = std::max(spline_.at(position).gradient.norm() / slope_, kLeastSlope);
  return 1 + spline_.varianceAt(position) / square(slope);
}

double Face::Fit::misfit(const Facets& facets) const {
  return sampledMean(facets, kMisfitSamples, [&](const Facet* facet) {
    const double distance = at(facet->position).value;
    return square(std::isnan(distance) ? facet->reach : distance);
  });
}

// Noise turns a cone into a hyperboloid, whose neck would lead on into the opposite cone.
void Face::Fit::sharpenTip(const Facets& facets) {
  Eigen::AlignedBox3d bounds;
  for (const Facet* facet : facets) bounds.extend(facet->position);
  std::vector<Knot> knots = knotsOf(facets, kQuadric, false);
  knots.push_back({spline_.stationaryPoint(), 0, 1 / static_cast<double>(knots.size())});
  Eigen::Vector3d& tip = knots.back().position;
  Fit cone = *this;
  // Fixing the value there moves the tip a little, and a second round settles that.
  for (int round = 0; round < 2; ++round) {
    if (!((tip - bounds.center()).norm() < kFarthestTip * bounds.diagonal().norm())) return;
    cone.spline_ = Spline(knots, kQuadric);
    tip = cone.spline_.stationaryPoint();
  }
  const double reach = facets[0]->reach;
  cone.tip_ = tip;
  cone.tip_radius_ = kBluntTip * reach;
  const double chance = 1 + kChanceInVariances / static_cast<double>(facets.size());
  if (cone.misfit(facets) < chance * misfit(facets) + square(kExactInReaches * reach)) {
    *this = std::move(cone);
  }
}

std::vector<Stiffness> Face::candidates(Form form) const {
  const bool terrain = form == Form::terrain;
  if (facets_.size() < kFewestForCurves) return {kPlane};
  const double reach =
      sampledMean(facets_, kMisfitSamples, [](const Facet* facet) { return facet->reach; });
  const Stiffness stiff{2, kLongSmoothing * reach}, supple{2, kShortSmoothing * reach};
  const Stiffness membrane{1, kShortSmoothing * reach, reach};
  if (form == Form::taut) return {membrane};

  const auto misfit = [&](const Stiffness& stiffness) {
    const Fit fit(facets_, stiffness, terrain);
    return sampledMean(facets_, facets_.size(),
                       [&](const Facet* facet) { return square(fit.at(facet->position).value); });
  };
  const double flat = misfit(kPlane), curved = misfit(kQuadric);

  const double variance = sampledMean(
      facets_, facets_.size(), [](const Facet* facet) { return square(facet->uncertainty); });
  const double negligible = square(kExactInReaches * reach);
  const bool bends =
      flat > negligible + curved * (1 + kGainOfQuadric / static_cast<double>(facets_.size()));
  const double exact = kExactInVariances * variance + negligible;
  if ((bends ? curved : flat) <= exact) return {bends ? kQuadric : kPlane};

  // A polynomial that misses the facets would leave a step at the hole's edge.
  const double step = square(kVisibleStep * reach);
  if (!terrain) {
    const Stiffness fair{2, kFairSmoothing * reach, Stiffness::kEndless, true};
    if (curved > step) return {stiff, supple, membrane, fair};
    return {flat > step ? membrane : kPlane, kQuadric, stiff, supple, fair};
  }
  // Ground keeps its slope for some way and no farther, or a bank would dig a pit under its lake.
  const double width = facets_.back()->depth + reach;
  return {kPlane, {1, stiff.smoothing, width}, membrane, {1, supple.smoothing, 4 * width}};
}

Face::Face(Facets facets, Form form) : facets_(std::move(facets)) {
  const bool terrain = form == Form::terrain;
  const auto split = facets_.begin() + static_cast<std::ptrdiff_t>(kHeldOut * facets_.size());
  const Facets ring(facets_.begin(), std::max(split, facets_.begin() + 1));
  const Facets rest(split, facets_.end());
  const std::vector<Stiffness> tried = candidates(form);
  const Facets knots = std::isinf(tried.back().smoothing) ? Facets() : spreadOut(facets_);
  Facets outer_knots = knots;
  eraseIf(outer_knots, [&](const Facet* facet) { return facet->depth < rest[0]->depth; });
  if (outer_knots.empty()) outer_knots = {rest.back()};

  Stiffness best;
  double least = 0;
  for (const Stiffness& stiffness : tried) {
    Fit fit(std::isinf(stiffness.smoothing) ? rest : outer_knots, stiffness, terrain);
    const double error = fit.misfit(ring);
    if (fit_ && !(error < kClearGain * least)) continue;
    fit_ = std::move(fit);
    best = stiffness;
    least = error;
  }
  // Kriging says how the error grows away from the knots, and the ring says how large it is.
  unit_variance_ = least / sampledMean(ring, kVarianceSamples, [&](const Facet* facet) {
                     return fit_->varianceAt(facet->position);
                   });
  fit_.emplace(std::isinf(best.smoothing) ? facets_ : knots, best, terrain);
  if (!terrain && best.degree == 2 && std::isinf(best.smoothing)) fit_->sharpenTip(facets_);
}

}  // namespace pcl::lodd::detail::patching
