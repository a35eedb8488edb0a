#pragma once

#include "io/cloud/columns.h"
#include "os/output_file.h"

namespace pcl::lodd::detail {

Cloud parseTable(std::string_view content, const ColumnChoice& choice);
/// A table in which a line with a lone number promises that many rows.
Cloud parsePts(std::string_view content, const ColumnChoice& choice);
/// For PTS, XYZN and XYZRGB, whose columns after x, y and z have no header but a custom: an
/// intensity, a colour and a normal. It names those whose values fit.
void nameCustomaryColumns(Cloud& cloud);
void writeCsv(const Cloud& cloud, OutputFile& file);

}  // namespace pcl::lodd::detail
