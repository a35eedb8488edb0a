#include "resample/strays.h"
#include "view/chart_mesh.h"
#include "view/scan_view.h"

namespace pcl::lodd::detail {
namespace {

/// Joins each point to its neighbours in space.
class SurfaceView : public ScanView {
 public:
  SurfaceView(Scan& scan, const Progress& progress)
      : ScanView(View::surface, {scan.sensor().viewpoint, scan.viewpointStated()}),
        chart_(scan.points(), scan.geometry(progress)) {}

  Edges boundaryEdges(double sensitivity, std::size_t own_rows, NodeCells* cells) const override {
    const Resampled resampled(chart_.geometry(), chart_.space());
    Edges edges = meshEdges(chart_, resampled, {sensitivity}, own_rows, cells);
    edges.strays = findStrays(chart_.geometry(), resampled);
    return edges;
  }

 private:
  Chart chart_;
};

}  // namespace

std::unique_ptr<ScanView> surfaceView(const ViewRequest& request, bool /*insisted*/) {
  return std::make_unique<SurfaceView>(request.scan, request.progress);
}

}  // namespace pcl::lodd::detail
