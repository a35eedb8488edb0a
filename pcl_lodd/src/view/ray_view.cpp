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

  Edges boundaryEdges(double sensitivity, std::size_t own_rows, NodeCells* cells) const override {
    const Chart& chart = rays_.chart();
    const Resampled resampled(chart.geometry(), chart.space());
    const RayJumps jumps(rays_, resampled);
    MeshRules rules{sensitivity};
    rules.jumps = &jumps;
    // A range image that binning could not restore leaves no gap to chance. It is meshed and judged
    // as if it had one: each missing pixel opens the mesh, and the usual gap is half a pixel's
    // diagonal.
    const std::optional<float> widest_in_image = widestGapInImage(rays_);
    if (widest_in_image) {
      // Derived: from the square of the mesh's kSeedOpenness on, it starts at every opening.
      constexpr double kEveryOpening = 1.5;
      rules.sensitivity = std::max(sensitivity, kEveryOpening);
      rules.widest_gap = *widest_in_image;
    }
    Edges edges = meshEdges(chart, resampled, rules, own_rows, cells);
    for (Corner& corner : edges.corners) {
      if (!widest_in_image || corner.weight > 1) continue;
      corner.gap = std::min(corner.gap, std::sqrt(corner.area / corner.points / 2));
    }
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
  // An object of revolution about the origin has rings too, so only even ones confirm a weak sign.
  if (request.scan.binRays(likeness == Likeness::some)) return imageView(request, insisted);
  auto view = std::make_unique<RayView>(scan, request.progress);
  if (likeness == Likeness::some && !isLattice(view->rays())) return nullptr;
  if (!isLayered(view->rays())) return view;
  if (!insisted) return nullptr;
  throw std::invalid_argument("the sensor view cannot serve: most points lie behind others");
}

}  // namespace pcl::lodd::detail
