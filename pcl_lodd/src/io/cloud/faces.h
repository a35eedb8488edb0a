#pragma once

#include "io/cloud/cloud.h"

namespace pcl::lodd::detail {

/// Three rows of a cloud.
using Triangle = std::array<std::uint32_t, 3>;

/// Appends a polygon as a fan of triangles.
void appendPolygon(const std::vector<std::uint32_t>& corners, std::vector<Triangle>& faces);

/// Sets the cloud's `too_sparse` if its x, y and z leave much of the faces bare, so that detection
/// would find holes where the mesh has none. If they leave a little bare, it gives a warning.
void judgeSampling(const std::vector<Triangle>& faces, Cloud& cloud);

}  // namespace pcl::lodd::detail
