#pragma once

#include "io/cloud.h"

namespace pcl::lodd::detail {

class OutputFile;

/// Which columns are the coordinates. Columns are named, or numbered from 1; `last` is the last.
struct ColumnChoice {
  /// A list with commas, or `all`. Empty takes x, y and z, or else a table's first three.
  std::string columns;
  /// A column that `all` leaves out.
  std::string label;
};

constexpr const char* kLazAdvice =
    "LAZ is compressed; convert it to LAS first, with `laszip -i in.laz -o out.las` or "
    "`pdal translate in.laz out.las`";

// The parsers throw FormatError. They allocate no more than the content can fill.
Cloud parsePcd(std::string_view content);
Cloud parsePly(std::string_view content);
Cloud parseLas(std::string_view content);
/// With `counted`, as in PTS, a line with a lone number promises that many rows.
Cloud parseTable(std::string_view content, const ColumnChoice& choice, bool counted);

void writePcd(Cloud cloud, OutputFile& file);
void writePly(Cloud cloud, OutputFile& file);
void writeCsv(const Cloud& cloud, OutputFile& file);

}  // namespace pcl::lodd::detail
