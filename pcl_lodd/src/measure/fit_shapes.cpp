#include "measure/fit_shapes.h"

#include "core/parallel.h"
#include "measure/cause.h"
#include "measure/shape.h"

namespace pcl::lodd::detail {
namespace {

/// The side of a loop that the normals of its points are on. It is zero where they lie in the
/// loop's plane or cancel, as at a tube's end.
Eigen::Vector3d outsideOf(const Contour& contour, const Sensor& sensor) {
  // The least mean cosine. Chosen: a bore's mouth has it with a tenth of its loop in the face.
  constexpr double kLeastCosine = 0.1;
  double sum = 0, count = 0;
  for (const Vertex& vertex : contour.vertices) {
    const Eigen::Vector3d normal = sensor.normals(static_cast<int>(vertex.row));
    if (!std::isnormal(normal.norm())) continue;
    sum += normal.normalized().dot(contour.loop.normal);
    ++count;
  }
  return (std::abs(sum) > kLeastCosine * count ? sum : 0) * contour.loop.normal;
}

}  // namespace

void fitShapes(std::vector<Contour>& contours, Scan& scan, const Viewpoint& viewpoint,
               const Progress& progress) {
  if (contours.empty()) return;
  const auto rays_of = [&](Scan& of) {
    return std::make_shared<const Rays>(of.points(), viewpoint.by_pixels ? of.grid() : nullptr,
                                        viewpoint.position);
  };
  // Points that were left out of the surface still cast shadows, and show through openings.
  const auto all_rays = viewpoint.has_sensor ? rays_of(scan.whole()) : nullptr;
  Scan& traced = viewpoint.by_rays && !viewpoint.by_pixels ? scan.unrepeated() : scan;
  const auto rays = viewpoint.by_rays && &scan.whole() != &traced ? rays_of(traced) : all_rays;
  const PointTree* tree = viewpoint.by_rays ? nullptr : &scan.tree();
  parallelEach(contours.size(), 1, [&](std::size_t i) {
    advance(progress, i, contours.size());
    Loop& loop = contours[i].loop;
    if (scan.sensor().normals && !viewpoint.has_sensor && !viewpoint.from_above) {
      contours[i].outside = outsideOf(contours[i], scan.sensor());
    }
    if (all_rays && (viewpoint.by_rays || loop.kind == LoopKind::hole)) {
      const GapProfile gap(contours[i], *all_rays);
      // In the other views, a loop may lie on a side that the sensor does not face.
      loop.depth_step = viewpoint.by_rays && loop.closed && gap.isDepthStep();
      if (loop.kind == LoopKind::hole) loop.cause = causeOf(contours[i], gap, *all_rays);
    }
    if (!loop.closed) return;
    ShapeFitter fitter(contours[i], viewpoint);
    while (const Band* band = fitter.wanted()) {
      fitter.take(tree == nullptr ? rays->through(*band) : band->pointsIn(scan.points(), *tree));
    }
    loop.shape = fitter.shape();
    loop.diameter = fitter.diameter();
  });
}

}  // namespace pcl::lodd::detail
