#include "measure/shape.h"

#include <utility>

#include "core/statistics.h"
#include "measure/edge/blurred_edge.h"
#include "measure/edge/free_edge.h"
#include "measure/edge/sharp_edge.h"
#include "measure/figure/selection.h"
#include "measure/nearby/tube.h"

namespace pcl::lodd::detail {
namespace {

// In steps: each side of the rectangle around a free loop is anywhere within about one.
constexpr double kFreeUncertainty = 0.5;
// A loop is flat if its heights, as a root mean square, are within a step and this share of its
// diameter. That admits a hole half as wide as the pipe that it is in.
constexpr double kMostWarp = 0.05;
// A loop that stands off the surface by this share of the band's radius leaves too little of the
// surface in the band.
constexpr double kMostHeight = 0.3;
// The share of the vertices that are no deeper than a reveal. It runs along one side at least, and
// flying points are fewer.
constexpr double kOnReveal = 0.9;
// In diameters: how far the surface is looked for around a hole that shows none.
constexpr double kDeepestReveal = 0.4;
// A reveal as deep as a quarter of the hole's width spoils a guess by this share of the loop's
// warp.
constexpr double kWarpInGuess = 0.5;
// In steps. A narrower loop has no row of missing points across it that could show a form.
constexpr double kNarrowest = 1.4;
// A free loop is measured in the surface's plane if that holds this share of it, as it does two
// sides of a window, and if the two planes are within 37 degrees.
constexpr double kLeastHeld = 0.3;
constexpr double kLeastCosine = 0.8;
// A loop's step does not grow with the noise where nothing was resampled, as from above. This many
// times the step and the band serve for noise of three spacings.
constexpr double kCoarser = 2.5;

std::vector<Fit> fitEdge(const Facet& facet, const std::vector<Crossing>& crossings,
                         const std::vector<Figure>& starts, bool& too_blurred) {
  if (starts.empty()) return {};
  if (facet.surface.empty()) return fitWall(facet.wall.empty() ? facet.loop : facet.wall, starts);
  return crossings.empty() ? fitBlurredEdge(facet, starts, too_blurred)
                           : fitSharpEdge(crossings, starts);
}

}  // namespace

ShapeFitter::ShapeFitter(const Contour& contour, const Viewpoint& viewpoint)
    : contour_(contour),
      viewpoint_(viewpoint),
      band_(contour, viewpoint),
      facet_(contour, band_),
      diameter_(contour.loop.diameter) {
  if (!(band_.step > 0)) return;
  const Figure box = smallestRectangle(facet_.loop);
  shape_ = facet_.shapeOf(box, kFreeUncertainty);
  if (diameter_ < kNarrowest * band_.step) return;
  // A reveal warps and tilts a hole's loop, which spoils the guesses.
  const double slack = facet_.side > 0 ? kWarpInGuess * facet_.warp : 0;
  starts_ = contenders(guessFigures(facet_.loop, box), slack);
  done_ = starts_.empty() && !mayBeBlurred();
}

/// Whether noise may have shrunk a free hole. Noise along a sensor's rays does not.
bool ShapeFitter::mayBeBlurred() const {
  return !byRays() && contour_.loop.kind == LoopKind::hole &&
         (band_.from_above || facet_.warp < 1 + kMostWarp * diameter_ / band_.step);
}

void ShapeFitter::take(Positions near) {
  if (!byRays()) {
    // This order depends on neither rows nor tiles.
    std::sort(near.begin(), near.end(),
              [](const auto& a, const auto& b) { return comesFirst(a, b); });
    near.erase(std::unique(near.begin(), near.end()), near.end());
  }
  const Next next = layFlat(near);
  done_ = next != Next::widen;
  if (next == Next::fit) fit();
}

/// Fills the facet.
ShapeFitter::Next ShapeFitter::layFlat(const Positions& near) {
  if (band_.from_above) {
    facet_.addFromAbove(near);
    return Next::fit;
  }
  std::optional<MainPlane> plane = planeAround(contour_, band_, near, facet_.side);
  if (!plane && facet_.side < 0 && !byRays()) {
    // The end of a short bore is a rim, and yet the surface lies outside it.
    plane = planeAround(contour_, band_, near, 1);
    if (plane) facet_.side = 1;
  }
  if (plane) return layOn(*plane, near);
  // Around a hole there is a surface, which may lie beyond a reveal on every side.
  if (facet_.side > 0 && widenBy(kDeepestReveal * diameter_)) return Next::widen;
  const std::optional<Tube> tube = byRays() ? std::nullopt : tubeIn(band_, near);
  if (tube) facet_.addWall(contour_, tube->axis, tube->wall);
  starts_ = contenders(guessFigures(facet_.loop, smallestRectangle(facet_.loop)));
  return Next::fit;
}

ShapeFitter::Next ShapeFitter::layOn(const MainPlane& plane, const Positions& near) {
  const Eigen::Vector3d* eye = byRays() ? &viewpoint_.position : nullptr;
  facet_.moveInto(contour_, plane, eye);
  const Figure box = smallestRectangle(facet_.loop);
  starts_ = contenders(guessFigures(facet_.loop, box));
  std::vector<double> depths;
  depths.reserve(contour_.vertices.size());
  for (const Vertex& vertex : contour_.vertices) {
    depths.push_back(std::abs(plane.height(vertex.position)) - plane.tolerance);
  }
  const double depth = quantile(depths, kOnReveal);
  if (depth > band_.step && quantile(depths, kLeastHeld) <= 0 &&
      std::abs(plane.normal.dot(contour_.loop.normal)) > kLeastCosine) {
    shape_ = facet_.shapeOf(box, kFreeUncertainty);
    diameter_ = 2 * band_.step * inscribedRadius(facet_.loop);
  }
  if (starts_.empty() && !mayBeBlurred()) return Next::stop;
  if (depth > kMostHeight * band_.radius && widenBy(depth)) return Next::widen;
  facet_.addSurface(contour_, plane, near, eye);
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
  std::vector<Crossing> crossings = rayCrossings(facet_);
  if (crossings.empty()) crossings = rowCrossings(facet_);
  bool too_blurred = false;
  const std::vector<Fit> fits = fitEdge(facet_, crossings, starts_, too_blurred);
  const double pitch = byRays() && !crossings.empty() ? pitchOf(crossings) : 0;
  if (const std::optional<Fit> best = simplest(fits, facet_.loop, pitch)) {
    shape_ = facet_.shapeOf(best->figure, best->uncertainty);
    diameter_ = shape_.width;
    return;
  }
  if (!unbiased_ && mayBeBlurred() && crossings.empty() && !facet_.surface.empty()) {
    const std::optional<double> diameter = freeDiameter(facet_, too_blurred);
    unbiased_ = diameter.has_value();
    if (diameter) diameter_ = std::min(*diameter * band_.step, shape_.width);
  }
  if (!too_blurred || byRays() || std::exchange(coarsened_, true)) return;
  band_.step *= kCoarser;
  band_.setRadius(contour_, kCoarser * band_.radius);
  facet_ = Facet(contour_, band_);
  starts_ = contenders(guessFigures(facet_.loop, smallestRectangle(facet_.loop)));
  done_ = false;
}

}  // namespace pcl::lodd::detail
