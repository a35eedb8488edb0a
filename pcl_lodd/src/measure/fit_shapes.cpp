#include "measure/fit_shapes.h"

#include "core/parallel.h"
#include "measure/cause.h"
#include "measure/shape.h"

namespace pcl::lodd::detail {

void fitShapes(std::vector<Contour>& contours, const Scan& scan, const Sight& sight) {
  if (contours.empty()) return;
  std::optional<Rays> rays;
  if (sight.has_sensor) rays.emplace(scan.points, scan.image, sight.viewpoint);
  parallelEach(contours.size(), 1, [&](std::size_t i) {
    Loop& loop = contours[i].loop;
    if (rays && loop.kind == LoopKind::hole) loop.cause = causeOf(contours[i], *rays);
    if (!loop.closed) return;
    ShapeFitter fitter(contours[i], sight);
    while (const Band* band = fitter.wanted()) {
      fitter.take(rays && sight.view == View::sensor ? rays->through(*band)
                                                     : band->pointsIn(scan.points, *scan.tree));
    }
    loop.shape = fitter.shape();
    loop.diameter = fitter.diameter();
  });
}

}  // namespace pcl::lodd::detail
