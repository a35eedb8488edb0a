#include "measure/shape.h"

#include <utility>

#include "core/statistics.h"
#include "measure/edge/edge_fits.h"
#include "measure/nearby/tube.h"
#include "measure/primitive/model_selection.h"

namespace pcl::lodd::detail {
namespace {

// In steps, and chosen: each side of a free loop's bounding rectangle is good to about one.
constexpr double kFreeUncertainty = 0.5;
// A loop is flat if its RMS height is within a step and this share of its diameter. Chosen to admit
// a hole half as wide as the pipe that it is in.
constexpr double kMaxWarp = 0.05;
// A loop this many band radii off the surface leaves too little of it in the band. Chosen.
constexpr double kMaxHeight = 0.3;
// The quantile of the vertices' depths that is taken for a reveal's. Chosen: a reveal runs along
// one side at least, and mixed pixels are fewer.
constexpr double kOnReveal = 0.9;
// In diameters: how far the surface is looked for around a hole that shows none. Chosen.
constexpr double kDeepestReveal = 0.4;
// A reveal as deep as a quarter of the hole's width spoils a guess by this share of the loop's
// warp.
constexpr double kWarpInGuess = 0.5;
// In steps, and chosen. A narrower loop lacks no row of points that could show a form.
constexpr double kNarrowest = 1.4;
// A free loop is measured in the surface's plane if that holds this share of it, as it does two
// sides of a window, and if the two planes are within 37 degrees. Both are chosen.
constexpr double kMinHeld = 0.3;
constexpr double kMinCosine = 0.8;
// A loop's step does not grow with the noise where nothing was resampled, as from above. This
// factor on the step and the band is chosen to serve for noise of three spacings.
constexpr double kCoarser = 2.5;

std::vector<PrimitiveFit> fitEdge(const Projection& projection,
                                  const std::vector<Crossing>& crossings,
                                  const std::vector<Primitive>& starts, bool& too_blurred) {
  if (starts.empty()) return {};
  if (projection.surface.empty())
    return fitWall(projection.wall.empty() ? projection.loop : projection.wall, starts);
  return crossings.empty() ? fitBlurredEdge(projection, starts, too_blurred)
                           : fitSharpEdge(crossings, starts);
}

}  // namespace

ShapeFitter::ShapeFitter(const Contour& contour, const Viewpoint& viewpoint)
    : contour_(contour),
      viewpoint_(viewpoint),
      band_(contour, viewpoint),
      projection_(contour, band_),
      diameter_(contour.loop.diameter) {
  if (!(band_.step > 0)) return;
  const Primitive box = smallestRectangle(projection_.loop);
  shape_ = projection_.shapeOf(box, kFreeUncertainty);
  if (contour.loop.depth_step || diameter_ < kNarrowest * band_.step) return;
  // A reveal warps and tilts a hole's loop, which spoils the guesses.
  const double slack = projection_.side > 0 ? kWarpInGuess * projection_.warp : 0;
  starts_ = plausiblePrimitives(guessPrimitives(projection_.loop, box), slack);
  done_ = starts_.empty() && !mayBeBlurred();
}

/// Whether noise may have shrunk a free hole. Noise along a sensor's rays does not.
bool ShapeFitter::mayBeBlurred() const {
  return !byRays() && contour_.loop.kind == LoopKind::hole &&
         (band_.from_above || projection_.warp < 1 + kMaxWarp * diameter_ / band_.step);
}

/// A loop that leaps between a lidar's far rings, and also runs among its close ones, has a step
/// far above most of its sampling. No figure could be told at that step.
bool ShapeFitter::isTooCoarse(std::size_t rays) const {
  // In a square step. Chosen above the 20 of rings that are 2 degrees apart, with rays at 0.1.
  constexpr double kMostRays = 32;
  const double radius = band_.radius / band_.step;
  const double area = 2 * radius * perimeterOf(projection_.loop) + kPi * square(radius);
  return static_cast<double>(rays) > kMostRays * area;
}

void ShapeFitter::take(Positions near) {
  if (byRays() && isTooCoarse(near.size())) {
    done_ = true;
    return;
  }
  if (!byRays()) {
    // This order depends on neither rows nor tiles.
    std::sort(near.begin(), near.end(),
              [](const auto& a, const auto& b) { return comesFirst(a, b); });
    near.erase(std::unique(near.begin(), near.end()), near.end());
  }
  const Next next = projectPoints(near);
  done_ = next != Next::widen;
  if (next == Next::fit) fit();
}

/// Fills the projection.
ShapeFitter::Next ShapeFitter::projectPoints(const Positions& near) {
  if (band_.from_above) {
    projection_.addFromAbove(near);
    return Next::fit;
  }
  std::optional<Slab> plane = slabAround(contour_, band_, near, projection_.side);
  if (!plane && projection_.side < 0 && !byRays()) {
    // The end of a short bore is a rim, and yet the surface lies outside it.
    plane = slabAround(contour_, band_, near, 1);
    if (plane) projection_.side = 1;
  }
  if (plane) return projectOnto(*plane, near);
  // Around a hole there is a surface, which may lie beyond a reveal on every side.
  if (projection_.side > 0 && widenBy(kDeepestReveal * diameter_)) return Next::widen;
  const std::optional<Tube> tube = byRays() ? std::nullopt : tubeIn(band_, near);
  if (tube) projection_.addWall(contour_, tube->axis, tube->wall);
  starts_ =
      plausiblePrimitives(guessPrimitives(projection_.loop, smallestRectangle(projection_.loop)));
  return Next::fit;
}

ShapeFitter::Next ShapeFitter::projectOnto(const Slab& plane, const Positions& near) {
  const Eigen::Vector3d* ray_origin = byRays() ? &viewpoint_.position : nullptr;
  projection_.moveInto(contour_, plane, ray_origin);
  const Primitive box = smallestRectangle(projection_.loop);
  starts_ = plausiblePrimitives(guessPrimitives(projection_.loop, box));
  std::vector<double> depths;
  depths.reserve(contour_.vertices.size());
  for (const Vertex& vertex : contour_.vertices) {
    depths.push_back(std::abs(plane.height(vertex.position)) - plane.tolerance);
  }
  const double depth = quantile(depths, kOnReveal);
  if (depth > band_.step && quantile(depths, kMinHeld) <= 0 &&
      std::abs(plane.normal.dot(contour_.loop.normal)) > kMinCosine) {
    shape_ = projection_.shapeOf(box, kFreeUncertainty);
    diameter_ = 2 * band_.step * inscribedRadius(projection_.loop);
  }
  if (starts_.empty() && !mayBeBlurred()) return Next::stop;
  if (depth > kMaxHeight * band_.radius && widenBy(depth)) return Next::widen;
  projection_.addSurface(contour_, plane, near, ray_origin);
  return Next::fit;
}

/// Where a loop runs along the far end of a reveal or a bore, the band must grow by that depth.
bool ShapeFitter::widenBy(double depth) {
  if (starts_.empty() || depth > diameter_ || std::exchange(widened_, true)) return false;
  band_.setRadius(contour_, band_.radius + depth);
  return true;
}

/// Sets the shape and the diameter, unless the edge is so blurred that it takes a wider band.
void ShapeFitter::fit() {
  std::vector<Crossing> crossings = rayCrossings(projection_);
  if (crossings.empty()) crossings = rowCrossings(projection_);
  bool too_blurred = false;
  const std::vector<PrimitiveFit> fits = fitEdge(projection_, crossings, starts_, too_blurred);
  const double pitch = byRays() && !crossings.empty() ? pitchOf(crossings) : 0;
  if (const std::optional<PrimitiveFit> best =
          selectModel(fits, projection_.loop, projection_.band_radius, pitch)) {
    // With no surface beside it, the figure runs through the last rays, as a free shape does.
    const double least = byRays() && projection_.surface.empty() ? kFreeUncertainty : 0;
    shape_ = projection_.shapeOf(best->primitive, std::max(best->uncertainty, least));
    diameter_ = shape_.width;
    return;
  }
  if (!unbiased_ && mayBeBlurred() && crossings.empty() && !projection_.surface.empty()) {
    const std::optional<double> diameter = freeDiameter(projection_, too_blurred);
    unbiased_ = diameter.has_value();
    if (diameter) diameter_ = std::min(*diameter * band_.step, shape_.width);
  }
  if (!too_blurred || byRays() || std::exchange(coarsened_, true)) return;
  band_.step *= kCoarser;
  band_.setRadius(contour_, kCoarser * band_.radius);
  projection_ = Projection(contour_, band_);
  starts_ =
      plausiblePrimitives(guessPrimitives(projection_.loop, smallestRectangle(projection_.loop)));
  done_ = false;
}

}  // namespace pcl::lodd::detail
