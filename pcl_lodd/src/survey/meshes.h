// Tiles that are meshes.
#pragma once

#include "io/cloud/cloud.h"
#include "io/crs/work_frame.h"
#include "pipeline/pipeline.h"
#include "survey/journal.h"

namespace pcl::lodd::detail {

/// Records where a tile's faces end, if it has any. `points` are in the tile's own frame.
void saveBorder(const Journal& journal, std::size_t tile, const Matrix<double>& points,
                const std::vector<Triangle>& faces);

/// Judges a survey's loops by the faces of those tiles that have any. `first_rows` has each tile's
/// first row, and then the number of all.
void judgeByFaces(const Journal& journal, const std::vector<std::size_t>& first_rows,
                  const WorkFrame& frame, Traced& traced);

}  // namespace pcl::lodd::detail
