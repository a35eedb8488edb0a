#pragma once

#include <pcl/lodd/mesh.h>

#include "io/cloud/cloud.h"
#include "os/output_file.h"

namespace pcl::lodd::detail {

/// Gives a cloud the triangles that follow its own faces in this list.
void extendFaces(Cloud& cloud, const std::vector<Triangle>& triangles);

/// The vertices of a mesh as x, y and z, with the other fields of their rows in its cloud.
Cloud vertexCloud(const Mesh& mesh, const Cloud& cloud);

/// Writes PLY, OBJ or STL, and returns a warning, which may be empty. Throws FileError, as it does
/// if STL's floats would move the vertices and the cloud has no origin for them.
std::string writeMesh(Cloud vertices, const std::vector<Triangle>& triangles, OutputFile& file);

}  // namespace pcl::lodd::detail
