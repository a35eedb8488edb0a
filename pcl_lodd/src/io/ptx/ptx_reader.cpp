// A PTX scan has a header of ten lines: its columns, its rows, the scanner's position and three
// axes, and a 4 x 4 matrix for row vectors. Then comes a line for each cell, column by column.
#include <cmath>
#include <limits>

#include "io/cloud/scans.h"
#include "io/ptx/ptx.h"
#include "io/text/line_reader.h"

namespace pcl::lodd::detail {
namespace {

using Numbers = std::vector<double>;

/// Four lines, each a column of the matrix.
Eigen::Affine3d readMatrix(LineReader& lines, std::size_t values,
                           const std::array<int, 4>& columns) {
  Eigen::Affine3d matrix = Eigen::Affine3d::Identity();
  Numbers numbers;
  for (const int column : columns) {
    const std::string_view line = lines.next();
    if (line.empty()) lines.fail("the file is truncated within a scan's header");
    lines.readNumbers(line, numbers);
    if (numbers.size() != values)
      lines.fail("this line of a scan's header needs " + std::to_string(values) + " numbers");
    matrix.matrix().col(column).head<3>() = Eigen::Vector3d(numbers.data());
    if (!matrix.matrix().allFinite()) lines.fail("the scan's pose is not finite");
  }
  return matrix;
}

/// After x, y and z, a line may have an intensity, a colour, and a normal, which needs a colour.
void declareFields(const LineReader& lines, std::size_t values, Cloud& scan) {
  if (values != 3 && values != 4 && values != 6 && values != 7 && values != 10) {
    lines.fail("a point needs 3, 4, 6, 7 or 10 numbers, and this has " + std::to_string(values));
  }
  scan.fields.clear();
  const auto add = [&](std::initializer_list<const char*> names, Type type) {
    for (const char* name : names) scan.fields.emplace_back(name, type);
  };
  add({"x", "y", "z"}, Type::f64);
  if (values % 3 == 1) add({"intensity"}, Type::f64);
  if (values >= 6) add({"red", "green", "blue"}, Type::u8);
  if (values == 10) add({"normal_x", "normal_y", "normal_z"}, Type::f64);
}

void appendPoint(const LineReader& lines, const Numbers& numbers, Cloud& scan) {
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    Field& field = scan.fields[i];
    if (field.type == Type::u8 &&
        !(numbers[i] >= 0 && numbers[i] <= UINT8_MAX && numbers[i] == std::floor(numbers[i]))) {
      lines.fail("a colour is not a whole number from 0 to 255");
    }
    field.bytes.resize((scan.size + 1) * field.rowSize());
    field.set(scan.size, numbers[i]);
  }
  ++scan.size;
}

/// A cell with no return is at 0 0 0, and its line may be shorter than the others.
void readCells(LineReader& lines, std::size_t cells, Cloud& scan) {
  Numbers numbers, missing;
  const auto append_missing = [&](std::size_t up_to) {
    missing.resize(scan.fields.size());
    std::fill_n(missing.begin(), 3, std::numeric_limits<double>::quiet_NaN());
    while (scan.size < up_to) appendPoint(lines, missing, scan);
  };
  for (std::size_t cell = 0; cell < cells; ++cell) {
    const std::string_view line = lines.next();
    if (line.empty()) {
      lines.fail("the file is truncated: a scan ends after " + std::to_string(cell) + " of " +
                 std::to_string(cells) + " points");
    }
    lines.readNumbers(line, numbers);
    if (numbers.size() >= 3 && numbers[0] == 0 && numbers[1] == 0 && numbers[2] == 0) continue;
    if (scan.fields.empty()) declareFields(lines, numbers.size(), scan);
    if (numbers.size() != scan.fields.size()) {
      lines.fail("the scan's points have " + std::to_string(scan.fields.size()) +
                 " numbers, and this has " + std::to_string(numbers.size()) +
                 "; is the file truncated?");
    }
    append_missing(cell);
    appendPoint(lines, numbers, scan);
  }
  if (scan.fields.empty()) declareFields(lines, 3, scan);
  append_missing(cells);
}

Cloud readScan(LineReader& lines, std::string_view first_line) {
  const std::size_t columns = lines.count(first_line);
  const std::string_view second_line = lines.next();
  if (second_line.empty()) lines.fail("the file is truncated within a scan's header");
  const std::size_t rows = lines.count(second_line);
  if (rows > 0 && columns > kMostPoints / rows) {
    lines.fail("the header promises more points than the limit of " + std::to_string(kMostPoints));
  }
  const Eigen::Affine3d scanner = readMatrix(lines, 3, {3, 0, 1, 2});
  const Eigen::Affine3d transform = readMatrix(lines, 4, {0, 1, 2, 3});
  if (transform.linear().determinant() == 0) lines.fail("the scan's matrix is singular");
  Cloud scan;
  readCells(lines, columns * rows, scan);
  scan.height = std::max<std::size_t>(columns, 1);
  applyPose(scan, transform);
  // Points that are registered already have no matrix, but still have the scanner's position.
  if (transform.matrix().isIdentity(0)) {
    setViewpoint(scan, scanner);
  } else if ((rows > 1 && columns > 1) || !onlyShifts(transform)) {
    setViewpoint(scan, transform);
  }
  return scan;
}

/// Joining scans ends their grids, so each point keeps its place in one.
void addGridFields(Cloud& scan) {
  const std::size_t rows = scan.size / scan.height;
  std::vector<std::uint32_t> row_indices(scan.size), column_indices(scan.size);
  for (std::size_t cell = 0; cell < scan.size; ++cell) {
    row_indices[cell] = cell % rows;
    column_indices[cell] = cell / rows;
  }
  scan.put(fieldOf("row_index", Type::u32, row_indices));
  scan.put(fieldOf("column_index", Type::u32, column_indices));
}

}  // namespace

Cloud parsePtx(std::string_view content) {
  LineReader lines(content);
  std::vector<Cloud> scans;
  for (std::string_view line = lines.next(); !line.empty(); line = lines.next()) {
    if (line.find_first_of(" \t") != std::string_view::npos) {
      lines.fail(scans.empty() ? "not a PTX file: it does not start with its number of columns"
                               : "more points than the scan's header promises");
    }
    scans.push_back(readScan(lines, line));
  }
  if (scans.empty()) lines.fail("no points: the file is blank");
  if (scans.size() > 1) std::for_each(scans.begin(), scans.end(), addGridFields);
  Cloud all = joinScans(std::move(scans), content.size());
  // A grid of one row is a list.
  if (all.height >= all.size) all.height = 1;
  return all;
}

}  // namespace pcl::lodd::detail
