#include "view/chart_mesh.h"
#include "view/scan_view.h"

namespace pcl::lodd::detail {
namespace {

Viewpoint viewpointAbove(const Scan& scan) {
  Viewpoint viewpoint{scan.sensor().viewpoint, scan.viewpointStated()};
  viewpoint.from_above = true;
  return viewpoint;
}

/// Joins the points by x and y alone, so that trees and roofs count as coverage.
class TopView : public ScanView {
 public:
  TopView(const Scan& scan, const Columns& columns, const Progress& progress)
      : ScanView(View::top, viewpointAbove(scan)),
        chart_(Chart::fromAbove(scan.points(), progress)),
        widest_gap_(static_cast<float>(columns.widestGap() * chart_.points().scale())) {}

  Edges boundaryEdges(double sensitivity, std::size_t own_rows, NodeCells* cells) const override {
    const Resampled resampled(chart_.geometry(), chart_.space());
    return meshEdges(chart_, resampled, {sensitivity, widest_gap_}, own_rows, cells);
  }

 private:
  Chart chart_;
  float widest_gap_;
};

}  // namespace

std::unique_ptr<ScanView> topView(const ViewRequest& request, bool insisted) {
  Scan& scan = request.scan;
  const Columns columns =
      request.columns != nullptr ? *request.columns : Columns(scan, request.progress);
  if (insisted && columns.upright()) {
    throw std::invalid_argument(
        "the top view cannot serve: from above the points cover almost no area");
  }
  if (!insisted && !columns.airborne()) return nullptr;
  return std::make_unique<TopView>(scan, columns, request.progress);
}

}  // namespace pcl::lodd::detail
