#pragma once

#include <pcl/lodd/options.h>

#include "boundary/judge.h"
#include "view/scan_view.h"

namespace pcl::lodd::detail {

/// The loops of a cloud or a survey before they are measured, and what else its view found.
struct Traced {
  TracedBoundary boundary;
  View view;
  Viewpoint viewpoint;
  /// Without its corners.
  Edges edges;
};

/// Follows the boundary edges into cycles, and keeps those that count as loops.
Traced traceLoops(Edges edges, View view, const Viewpoint& viewpoint, double sensitivity,
                  const PositionOf& position_of, const IsFull& is_full = {});

/// Chooses the view of one scan, and traces its loops. If `cells` is given, here and below, it gets
/// what a whole mesh is made from.
Traced traceScan(Scan& scan, const Options& options, const Progress& progress = {},
                 NodeCells* cells = nullptr);

/// Orients and numbers the loops, has `fit_shapes` measure them, leaves out the holes that the
/// options do not choose, and numbers the rest by size. Returns why that left no hole, if it did.
Diagnostics::NoHole finish(Traced& traced, const Options& options,
                           const std::function<void(std::vector<Contour>&)>& fit_shapes);

/// Corrects the traced loops by what else is known of the points, such as a mesh's faces.
using Revision = std::function<void(const Points&, Traced&)>;

/// The whole detection, by any method.
Result detectScan(Scan& scan, const Options& options, const Progress& progress = {},
                  const Revision& revise = {}, NodeCells* cells = nullptr);

/// The public detect(), for float or double.
template <typename Scalar>
Result detectAny(const MatrixRef<Scalar>& rows, const Options& options, const Sensor& sensor,
                 const Revision& revise = {}, NodeCells* cells = nullptr);

/// Finishes the loops of a scan, and puts them, their labels and the verdict into a result that has
/// its scores and classes. The `boundary` points of a ratio method's result are the only ones that
/// its loops keep.
void complete(Traced traced, Scan& scan, const Options& options, Result& result,
              const Progress& progress = {});

}  // namespace pcl::lodd::detail
