#pragma once

#include <pcl/lodd/options.h>

#include "view/columns.h"
#include "view/edges.h"
#include "view/node_cells.h"
#include "view/scan.h"
#include "view/viewpoint.h"

namespace pcl::lodd::detail {

/// A way to join a scan's points into a mesh, whose boundary edges are then traced.
class ScanView {
 public:
  ScanView(View view_name, Viewpoint seen_from)
      : name(view_name), viewpoint(std::move(seen_from)) {}
  virtual ~ScanView() = default;

  /// An edge depends only on the points near it, so a survey asks tile by tile. Parts that could
  /// not be checked are named only among the first `own_rows` rows. If `cells` is given, it
  /// gets the cell of every node, of which the edges need only a few.
  virtual Edges boundaryEdges(double sensitivity, std::size_t own_rows,
                              NodeCells* cells = nullptr) const = 0;

  /// What users call it.
  const View name;
  const Viewpoint viewpoint;
};

struct ViewRequest {
  Scan& scan;
  View asked;
  /// For a survey's tile: the columns of all tiles.
  const Columns* columns = nullptr;
  Progress progress = {};
};

/// Each makes one view, or gives null if the points do not suit it. If `insisted` on, it serves
/// unless it cannot, and then throws std::invalid_argument.
std::unique_ptr<ScanView> imageView(const ViewRequest& request, bool insisted);
std::unique_ptr<ScanView> rayView(const ViewRequest& request, bool insisted);
std::unique_ptr<ScanView> topView(const ViewRequest& request, bool insisted);
std::unique_ptr<ScanView> surfaceView(const ViewRequest& request, bool insisted);

/// The first view that has the name asked for, and suits the points. The scan must outlive it.
std::unique_ptr<ScanView> chooseView(const ViewRequest& request);

}  // namespace pcl::lodd::detail
