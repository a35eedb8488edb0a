#pragma once

#include "triangulate/clearance.h"
#include "triangulate/triangulation.h"
#include "view/chart_mesh.h"

namespace pcl::lodd::detail {

/// Describes the corners at one node after another. It is for one thread.
class CornerMaker {
 public:
  /// The arguments must outlive it.
  CornerMaker(const Chart& chart, const Resampled& resampled, const MeshRules& rules,
              CellStore& cells)
      : chart_(chart),
        resampled_(resampled),
        jumps_(rules.jumps),
        mesh_(cells),
        clearance_(chart.geometry().tree) {}

  float openness(Node node) { return mesh_.openness(node); }
  /// Appends the node's corners, and the nodes to which they lead.
  void addCorners(Node node, std::vector<Corner>& corners, std::vector<Node>& next);
  /// In the input's units, and in the view's.
  std::pair<Sampling, Sampling> samplingAt(Node node);

 private:
  std::uint32_t rowOf(Node node) const { return chart_.row(resampled_.cluster(node).id); }
  bool loadStar(Node node);
  bool besideEmptySpace(Node node);
  Corner measure(Node node);
  PointId pointNear(const Eigen::Vector3f& place, Node node);
  void placeOnEdge(Node node, const Eigen::Vector3f& from, const Eigen::Vector3f& to,
                   Corner& corner);

  const Chart& chart_;
  const Resampled& resampled_;
  const RayJumps* jumps_;
  Triangulation mesh_;
  Clearance clearance_;
  Star star_;
  std::vector<Sector> sectors_;
  std::vector<Neighbour> near_;
};

}  // namespace pcl::lodd::detail
