#pragma once

#include "io/cloud/cloud.h"
#include "os/output_file.h"

namespace pcl::lodd::detail {

Cloud parsePly(std::string_view content);
void writePly(Cloud cloud, OutputFile& file);

/// Appends the triangles from `first` on to the file's faces. Their other properties are 0, or
/// empty lists; a list of texture coordinates has its six.
void appendPlyFaces(const std::vector<Triangle>& triangles, std::size_t first, PlyExtras& extras);

}  // namespace pcl::lodd::detail
