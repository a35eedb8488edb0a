#include "view/chart_mesh.h"
#include "view/ray_likeness.h"
#include "view/repeated_rays.h"
#include "view/scan_view.h"

namespace pcl::lodd::detail {
namespace {

/// Joins the points of an unorganised scan by their directions from its viewpoint.
class RayView : public ScanView {
 public:
  explicit RayView(Scan& scan)
      : ScanView(View::sensor, {scan.sensor().viewpoint, true, true}),
        returns_(oneReturnPerRay(scan)),
        scan_(returns_.size() == 0
                  ? scan
                  : unrepeated_.emplace(Points(MatrixRef<double>(returns_)), scan.sensor())) {}

  /// Makes the chart, if the sampling is a sensor's or is `known` to be. True if the view serves.
  bool project(bool known, const Progress& progress) {
    const Likeness likeness = known ? Likeness::clear : likenessToRays(scan_);
    if (likeness == Likeness::none) return false;
    const Chart& chart = rays_.emplace(scan_, progress).chart();
    const Sample sample = prefixOf(sampleOf(chart.points(), chart.geometry().tree));
    return (likeness == Likeness::clear || isLattice(chart, sample)) && !isLayered(*rays_, sample);
  }

  Edges boundaryEdges(double sensitivity, std::size_t own_rows) const override {
    const Chart& chart = rays_->chart();
    const Resampled resampled(chart.geometry(), chart.space());
    const RayJumps jumps(*rays_, resampled);
    MeshRules rules{sensitivity};
    rules.jumps = &jumps;
    Edges edges = meshEdges(chart, resampled, rules, own_rows);
    const std::size_t nodes = resampled.nodes().tree.size();
    for (Node node = 0; nodes > kScreenK && node < nodes; ++node) {
      if (jumps.isolated(node)) edges.strays.push_back(chart.row(resampled.cluster(node).id));
    }
    return edges;
  }

 private:
  Matrix<double> returns_;
  std::optional<Scan> unrepeated_;
  /// The scan with one return for each ray.
  Scan& scan_;
  std::optional<RayChart> rays_;
};

}  // namespace

std::unique_ptr<ScanView> rayView(const ViewRequest& request, bool insisted) {
  auto view = std::make_unique<RayView>(request.scan);
  if (view->project(insisted || request.scan.viewpointGiven(), request.progress)) return view;
  if (!insisted) return nullptr;
  throw std::invalid_argument("the sensor view cannot serve: most points lie behind others");
}

}  // namespace pcl::lodd::detail
