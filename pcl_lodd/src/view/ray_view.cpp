#include "view/chart_mesh.h"
#include "view/ray_likeness.h"
#include "view/scan_view.h"

namespace pcl::lodd::detail {
namespace {

/// Joins the points of an unorganised scan by their directions from its viewpoint.
class RayView : public ScanView {
 public:
  RayView(Scan& scan, const Progress& progress)
      : ScanView(View::sensor, {scan.sensor().viewpoint, true, true}), rays_(scan, progress) {}

  const RayChart& rays() const { return rays_; }

  Edges boundaryEdges(double sensitivity, std::size_t own_rows) const override {
    const Chart& chart = rays_.chart();
    const Resampled resampled(chart.geometry(), chart.space());
    const RayJumps jumps(rays_, resampled);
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
  RayChart rays_;
};

}  // namespace

std::unique_ptr<ScanView> rayView(const ViewRequest& request, bool insisted) {
  Scan& scan = request.scan.unrepeated();
  const Likeness likeness =
      insisted || request.scan.viewpointGiven() ? Likeness::clear : likenessToRays(scan);
  if (likeness == Likeness::none) return nullptr;
  auto view = std::make_unique<RayView>(scan, request.progress);
  const Chart& chart = view->rays().chart();
  const Sample sample = prefixOf(sampleOf(chart.points(), chart.geometry().tree));
  if (likeness == Likeness::some && !isLattice(chart, sample)) return nullptr;
  if (!isLayered(view->rays(), sample)) return view;
  if (!insisted) return nullptr;
  throw std::invalid_argument("the sensor view cannot serve: most points lie behind others");
}

}  // namespace pcl::lodd::detail
