#pragma once

#include "io/cloud/cloud.h"

namespace pcl::lodd::detail {

/// Appends a polygon as a fan of triangles.
void appendPolygon(const std::vector<std::uint32_t>& corners, std::vector<Triangle>& faces);

/// Gives the cloud its faces. Sets its `too_sparse` if its x, y and z leave much of them bare.
void setFaces(std::vector<Triangle> faces, Cloud& cloud);

/// A cloud of `count` points, drawn evenly from a mesh's faces. Throws FormatError if it has none.
Cloud sampleFaces(const Cloud& mesh, std::size_t count);

}  // namespace pcl::lodd::detail
