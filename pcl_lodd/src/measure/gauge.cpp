#include "measure/gauge.h"

#include "core/parallel.h"
#include "measure/cause.h"
#include "measure/shape.h"

namespace pcl::lodd::detail {

void gauge(std::vector<Outline>& outlines, const Scan& scan, const Sight& sight) {
  if (outlines.empty()) return;
  std::optional<Rays> rays;
  if (sight.has_sensor) rays.emplace(scan.points, scan.image, sight.viewpoint);
  parallelEach(outlines.size(), 1, [&](std::size_t i) {
    Loop& loop = outlines[i].loop;
    if (rays && loop.kind == LoopKind::hole) loop.cause = causeOf(outlines[i], *rays);
    if (!loop.closed) return;
    ShapeFitter fitter(outlines[i], sight);
    while (const Band* band = fitter.wanted()) {
      fitter.take(rays && sight.view == View::sensor ? rays->through(*band)
                                                     : band->pointsIn(scan.points, *scan.tree));
    }
    loop.shape = fitter.shape();
    loop.diameter = fitter.diameter();
  });
}

}  // namespace pcl::lodd::detail
