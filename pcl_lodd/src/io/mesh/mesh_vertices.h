#pragma once

#include "io/cloud/faces.h"

namespace pcl::lodd::detail {

/// Gives a cloud these fields, with no rows.
void declareFields(Cloud& cloud, std::initializer_list<const char*> names, Type type);
/// Appends a row. A field beyond the values gets NaN, or 0 if it is an integer.
void appendRow(Cloud& cloud, const std::vector<double>& values);

/// The first vertex at each position, from a cloud whose first fields are x, y and z. It is judged
/// by how well it samples the faces.
Cloud distinctVertices(const Cloud& vertices, std::vector<Triangle> faces);

}  // namespace pcl::lodd::detail
