#include "fill/surface/face.h"

#include "core/statistics.h"

namespace pcl::lodd::detail::patching {
namespace {

// An RBF's system is dense, so its cost grows with the cube of this. Chosen.
constexpr std::size_t kMaxCentres = 320;
// Fewer surfels than this get a plane. Chosen.
constexpr std::size_t kMinForCurves = 24;
// The share of the surfels, nearest to the hole, that is held out for validation. Chosen.
constexpr double kHeldOut = 0.4;
// Chosen sample sizes for the mean squared error, and for the mean variance.
constexpr std::size_t kResidualSamples = 128;
constexpr std::size_t kVarianceSamples = 12;
// Off-surface constraints keep the RBF from being zero everywhere. Their stride and their large
// variances are chosen so that the gradient's length may vary, as it does on a cone.
constexpr std::size_t kOffSurfaceStride = 4;
constexpr double kOffSurfaceVariance = 40;
constexpr double kOffSurfaceVarianceInPolynomial = 1000;
// Below this share of its usual gradient, the zero set is no longer one sheet. Chosen.
constexpr double kMinSlope = 0.05;
// A further term lowers a sum of squares by one variance by chance, and by about three here,
// because surfels overlap. A quadric has six more terms than a plane, and must gain twice that.
constexpr double kGainOfQuadric = 2 * 3 * 6;
// A polynomial is exact if its mean squared error is within this factor of the surfels' variance,
// or its RMS error within this share of their radius. Chosen.
constexpr double kExactInVariances = 1.5;
constexpr double kExactInRadii = 1e-3;
// A more flexible model must lower the validation error to this share. Chosen.
constexpr double kClearGain = 0.9;
// Four standard deviations, for surfels that overlap threefold.
constexpr double kChanceInVariances = 16 * 3;

// In surfel radii, and chosen: a free form smooths over about two surfels, or follows each one.
constexpr double kLongSmoothing = 2;
constexpr double kShortSmoothing = 0.4;
// The quintic kernel magnifies noise. Fitted on a torus, whose error is half as much again with 2.
constexpr double kQuinticSmoothing = 3;
// An error of this many radii, a quarter of a spacing in a clean scan, shows as a step. Chosen.
constexpr double kVisibleStep = 0.1;

constexpr RbfModel kPlane{1}, kQuadric{2};

Eigen::Vector3d fromAbove(const Eigen::Vector3d& position) {
  return {position.x(), position.y(), 0};
}

double varianceOf(const Surfels& surfels) {
  return sampledMean(surfels, surfels.size(),
                     [](const Surfel* surfel) { return square(surfel->uncertainty); });
}

/// Half of the surfels or fewer, by farthest-point sampling that is denser near the hole.
Surfels farthestPointSample(const Surfels& surfels) {
  const std::size_t count = std::min(surfels.size() / 2 + 1, kMaxCentres);
  const double width = surfels.back()->depth + surfels.back()->radius;
  Eigen::ArrayXf x(surfels.size()), y(x.size()), z(x.size()), weights(x.size());
  for (std::size_t i = 0; i < surfels.size(); ++i) {
    const Eigen::Vector3d p = (surfels[i]->position - surfels[0]->position) / width;
    x(i) = p.x(), y(i) = p.y(), z(i) = p.z();
    weights(i) = 1 / square(width + 2 * (surfels[i]->depth - surfels[0]->depth)) * square(width);
  }
  Eigen::ArrayXf room = Eigen::ArrayXf::Constant(x.size(), std::numeric_limits<float>::max());
  Surfels chosen;
  for (Eigen::Index next = 0; chosen.size() < count; room.maxCoeff(&next)) {
    chosen.push_back(surfels[next]);
    room = room.min(weights *
                    ((x - x[next]).square() + (y - y[next]).square() + (z - z[next]).square()));
  }
  return chosen;
}

std::vector<Constraint> constraintsOf(const Surfels& surfels, const RbfModel& model, bool terrain) {
  const bool polynomial = std::isinf(model.smoothing);
  std::vector<Constraint> constraints;
  for (std::size_t i = 0; i < surfels.size(); ++i) {
    const Surfel& surfel = *surfels[i];
    if (terrain) {
      constraints.push_back({fromAbove(surfel.position), surfel.position.z()});
      continue;
    }
    constraints.push_back({surfel.position, 0});
    if (!polynomial && i % kOffSurfaceStride != 0) continue;
    // They alternate between the sides, or else a doubled sheet would fit best.
    const double offset =
        ((polynomial ? i : i / kOffSurfaceStride) % 2 == 0 ? 0.5 : -0.5) * surfel.radius;
    constraints.push_back({surfel.position + offset * surfel.normal, offset,
                           polynomial ? kOffSurfaceVarianceInPolynomial : kOffSurfaceVariance});
  }
  return constraints;
}

}  // namespace

Face::Implicit::Implicit(const Surfels& surfels, const RbfModel& model, bool terrain)
    : terrain_(terrain), rbf_(constraintsOf(surfels, model, terrain), model) {
  slope_ = sampledMean(surfels, kVarianceSamples, [&](const Surfel* surfel) {
    return rbf_.at(surfel->position).gradient.norm();
  });
}

Rbf::Value Face::Implicit::at(const Eigen::Vector3d& position) const {
  if (terrain_) {
    const auto [height, slope] = rbf_.at(fromAbove(position));
    return {position.z() - height, Eigen::Vector3d(-slope.x(), -slope.y(), 1).normalized()};
  }
  if (primitive_) {
    const auto [distance, normal] = primitive_->at(position);
    return {distance, normal};
  }
  const auto [value, gradient] = rbf_.at(position);
  const double slope = gradient.norm();
  return {slope > kMinSlope * slope_ ? value / slope : NAN, gradient / slope};
}

double Face::Implicit::varianceAt(const Eigen::Vector3d& position) const {
  if (terrain_) return 1 + rbf_.varianceAt(fromAbove(position));
  // A primitive's distance has a slope of one everywhere, even at a tip where the quadric has none.
  if (primitive_) return 1 + rbf_.varianceAt(position);
  // Where the RBF is flatter, the same change in its value moves its zeros farther.
  const double slope = std::max(rbf_.at(position).gradient.norm() / slope_, kMinSlope);
  return 1 + rbf_.varianceAt(position) / square(slope);
}

double Face::Implicit::meanSquaredError(const Surfels& surfels) const {
  return sampledMean(surfels, kResidualSamples, [&](const Surfel* surfel) {
    const double distance = at(surfel->position).value;
    return square(std::isnan(distance) ? surfel->radius : distance);
  });
}

// Noise turns a cone into a hyperboloid, and a cylinder into an ellipsoid that closes.
void Face::Implicit::snapToPrimitive(const Surfels& surfels, bool flat) {
  const double radius = surfels[0]->radius;
  const double tolerance = 3 * std::sqrt(varianceOf(surfels) + square(kExactInRadii * radius));
  Observations points;
  for (const Surfel* surfel : surfels) {
    points.push_back({surfel->position, surfel->normal, tolerance});
  }
  Surface fit = flat ? refit({}, points) : fitSurface(points);
  const double chance = 1 + kChanceInVariances / static_cast<double>(surfels.size());
  const double allowed = chance * meanSquaredError(surfels) + square(kExactInRadii * radius);
  if (!flat && (fit.type == FaceType::free || square(misfit(fit, points) * tolerance) > allowed)) {
    return;
  }
  fit.side = std::copysign(1, sampledMean(surfels, kResidualSamples, [&](const Surfel* surfel) {
                             return fit.at(surfel->position).normal.dot(surfel->normal);
                           }));
  primitive_ = fit;
}

std::vector<RbfModel> Face::candidates(Form form) const {
  const bool terrain = form == Form::terrain;
  if (surfels_.size() < kMinForCurves) return {kPlane};
  const double radius =
      sampledMean(surfels_, kResidualSamples, [](const Surfel* surfel) { return surfel->radius; });
  const RbfModel stiff{2, kLongSmoothing * radius}, flexible{2, kShortSmoothing * radius};
  const RbfModel membrane{1, kShortSmoothing * radius, radius};
  if (form == Form::membrane) return {membrane};

  const auto meanSquaredError = [&](const RbfModel& model) {
    const Implicit fit(surfels_, model, terrain);
    return sampledMean(surfels_, surfels_.size(), [&](const Surfel* surfel) {
      return square(fit.at(surfel->position).value);
    });
  };
  const double flat = meanSquaredError(kPlane), curved = meanSquaredError(kQuadric);

  const double negligible = square(kExactInRadii * radius);
  const bool bends =
      flat > negligible + curved * (1 + kGainOfQuadric / static_cast<double>(surfels_.size()));
  const double exact = kExactInVariances * varianceOf(surfels_) + negligible;
  if ((bends ? curved : flat) <= exact) return {bends ? kQuadric : kPlane};

  // A polynomial that misses the surfels would leave a step at the hole's edge.
  const double step = square(kVisibleStep * radius);
  if (!terrain) {
    const RbfModel quintic{2, kQuinticSmoothing * radius, RbfModel::kInfinite, true};
    if (curved > step) return {stiff, flexible, membrane, quintic};
    return {flat > step ? membrane : kPlane, kQuadric, stiff, flexible, quintic};
  }
  // Ground keeps its slope for some way and no farther, or a bank would dig a pit under its lake.
  const double width = surfels_.back()->depth + radius;
  return {kPlane, {1, stiff.smoothing, width}, membrane, {1, flexible.smoothing, 4 * width}};
}

Face::Face(Surfels surfels, Form form) : surfels_(std::move(surfels)) {
  const bool terrain = form == Form::terrain;
  const auto split = surfels_.begin() + static_cast<std::ptrdiff_t>(kHeldOut * surfels_.size());
  const Surfels ring(surfels_.begin(), std::max(split, surfels_.begin() + 1));
  const Surfels rest(split, surfels_.end());
  const std::vector<RbfModel> tried = candidates(form);
  const Surfels constraints =
      std::isinf(tried.back().smoothing) ? Surfels() : farthestPointSample(surfels_);
  Surfels outer_centres = constraints;
  eraseIf(outer_centres, [&](const Surfel* surfel) { return surfel->depth < rest[0]->depth; });
  if (outer_centres.empty()) outer_centres = {rest.back()};

  RbfModel best;
  double least = 0;
  for (const RbfModel& model : tried) {
    Implicit fit(std::isinf(model.smoothing) ? rest : outer_centres, model, terrain);
    const double error = fit.meanSquaredError(ring);
    if (implicit_ && !(error < kClearGain * least)) continue;
    implicit_ = std::move(fit);
    best = model;
    least = error;
  }
  // The kriging variance says how the error grows into the hole, and the held-out ring scales it.
  unit_variance_ = least / sampledMean(ring, kVarianceSamples, [&](const Surfel* surfel) {
                     return implicit_->varianceAt(surfel->position);
                   });
  implicit_.emplace(std::isinf(best.smoothing) ? surfels_ : constraints, best, terrain);
  if (!terrain && std::isinf(best.smoothing))
    implicit_->snapToPrimitive(surfels_, best.degree == 1);
}

}  // namespace pcl::lodd::detail::patching
