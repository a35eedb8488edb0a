#pragma once

#include "mesh/topology.h"
#include "pipeline/pipeline.h"

namespace pcl::lodd::detail {

/// The public mesh(), for float or double.
template <typename Scalar>
Meshing meshAny(const MatrixRef<Scalar>& rows, const Options& options, const Sensor& sensor,
                std::optional<FillOptions> choice, const Revision& revise = {});

/// The mesh of all the points and their faces, followed by the patches' points and the triangles
/// that stitch them in. It revises the filling as stitch() does.
Mesh closeHoles(const Points& points, const std::vector<Triangle>& faces,
                const std::vector<Loop>& loops, const FillOptions& options, Filling& filling);

}  // namespace pcl::lodd::detail
