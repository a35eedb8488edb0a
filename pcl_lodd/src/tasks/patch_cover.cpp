#include "tasks/patch_cover.h"

#include <Eigen/Geometry>

#include "core/statistics.h"
#include "geometry/polygon.h"
#include "view/ray_chart.h"

namespace pcl::lodd::detail {
namespace {

// In spacings of the patch. Derived: it keeps 0.55 from the scan, and its lattice's step is 1.07.
constexpr double kAdjoining = 2;
// An empty cone of this radius, in the same spacings, lacks a dozen points. Chosen.
constexpr double kOpenGap = 2;
// Filling continues a shadow's background from a quarter of its edge.
constexpr double kShareOfHole = 0.25;
// Chosen: a patch passes over the inlets of a ragged edge.
constexpr double kShareOfRim = 0.8;

/// The added points and the scan's, in the scan's local frame and as directions from its viewpoint.
class PatchCover {
 public:
  PatchCover(Scan& scan, const Points& all, const std::vector<int>& added,
             const std::vector<Contour>& contours)
      : points_(scan.points()),
        measured_(scan.tree()),
        eye_(scan.sensor().viewpoint),
        added_(treeOf(all, added)),
        edges_(treeOfEdges(contours)),
        rays_(Points::ofLocal(asRows(directionsOf(all, eye_)))) {}

  /// The spacing of the patch that adjoins a vertex of a contour, as an angle; 0 if none does.
  double spacingAt(const Contour& contour, const Vertex& vertex) const {
    const Eigen::Vector3f own = points_.toLocal(vertex.position);
    const Eigen::Vector3f other = added_.position(added_.closest(own).id);
    // A point that is nearer to another loop belongs to that one's patch.
    bool is_own = false;
    edges_.forEachRow(edges_.closest(other).id,
                      [&](std::uint32_t row) { is_own = is_own || owners_[row] == &contour; });
    if (!is_own) return 0;
    // A patch of a single point has the spacing of the scan, whose eighth neighbour is not nearer.
    constexpr std::size_t kRing = 8;
    std::vector<Neighbour> near;
    measured_.nearest(own, kRing + 1, near);
    float squared_spacing = near.back().squared_distance;
    added_.nearest(other, 2, near);
    if (near.size() > 1) squared_spacing = std::min(squared_spacing, near[1].squared_distance);
    const float squared_distance = (other - own).squaredNorm();
    if (squared_distance > square(kAdjoining) * squared_spacing) return 0;
    return std::sqrt(squared_spacing) / (own - points_.toLocal(eye_)).norm();
  }

  /// Whether some ray through the loop is farther than kOpenGap from all points. It probes a grid
  /// in the stereographic projection, which suits a loop of any width.
  bool leavesGap(const Contour& contour, double spacing) const {
    // Chosen to bound the cost.
    constexpr double kMostSteps = 512;
    Eigen::Vector3d axis = Eigen::Vector3d::Zero();
    for (const Vertex& vertex : contour.vertices) axis += (vertex.position - eye_).normalized();
    axis.normalize();
    const Eigen::Matrix<double, 2, 3> across = planeAxes(axis);
    Polygon outline;
    Eigen::AlignedBox2d box;
    for (const Vertex& vertex : contour.vertices) {
      const Eigen::Vector3d ray = (vertex.position - eye_).normalized();
      box.extend(outline.emplace_back(across * ray / (1 + ray.dot(axis))));
    }
    if (!box.sizes().allFinite()) return true;
    const double step = std::max(spacing / 2, box.sizes().maxCoeff() / kMostSteps);
    const Eigen::Array2i steps = (box.sizes() / step).cast<int>();
    const auto squared_gap = static_cast<float>(square(kOpenGap * spacing));
    for (int y = 0; y <= steps.y(); ++y) {
      for (int x = 0; x <= steps.x(); ++x) {
        const Eigen::Vector2d at = box.min() + step * Eigen::Vector2d(x, y);
        const Eigen::Vector3d ray =
            2 * (across.transpose() * at + axis) / (1 + at.squaredNorm()) - axis;
        if (rays_.closest(ray.cast<float>(), squared_gap).id == kNoPointId && contains(outline, at))
          return true;
      }
    }
    return false;
  }

 private:
  PointTree treeOf(const Points& all, const std::vector<int>& rows) const {
    std::vector<Eigen::Vector3f> places;
    places.reserve(rows.size());
    for (const int row : rows) places.push_back(points_.toLocal(all.world(row)));
    return PointTree(Points::ofLocal(asRows(places)));
  }

  PointTree treeOfEdges(const std::vector<Contour>& contours) {
    std::vector<Eigen::Vector3f> places;
    for (const Contour& contour : contours) {
      for (const Vertex& vertex : contour.vertices)
        places.push_back(points_.toLocal(vertex.position));
      owners_.resize(places.size(), &contour);
    }
    return PointTree(Points::ofLocal(asRows(places)));
  }

  const Points& points_;
  const PointTree& measured_;
  Eigen::Vector3d eye_;
  /// The contour of each row of `edges_`.
  std::vector<const Contour*> owners_;
  PointTree added_, edges_, rays_;
};

}  // namespace

void dropClosedLoops(Scan& scan, const Points& all, const std::vector<int>& added,
                     std::vector<Contour>& contours) {
  const PatchCover cover(scan, all, added, contours);
  const auto is_closed = [&](const Contour& contour) {
    std::vector<double> spacings;
    for (const Vertex& vertex : contour.vertices) {
      if (const double spacing = cover.spacingAt(contour, vertex); spacing > 0)
        spacings.push_back(spacing);
    }
    const double share =
        static_cast<double>(spacings.size()) / static_cast<double>(contour.vertices.size());
    if (contour.loop.kind == LoopKind::rim) return share >= kShareOfRim;
    return share >= kShareOfHole && !cover.leavesGap(contour, quantile(spacings, 0.5));
  };
  std::vector<Contour> open;
  std::remove_copy_if(contours.begin(), contours.end(), std::back_inserter(open), is_closed);
  contours = std::move(open);
}

}  // namespace pcl::lodd::detail
