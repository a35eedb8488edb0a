#include <cmath>

#include "io/mesh/mesh.h"
#include "io/mesh/mesh_vertices.h"
#include "io/text/line_reader.h"
#include "io/text/numbers.h"
#include "io/text/text.h"

namespace pcl::lodd::detail {
namespace {

struct Header {
  /// The letters before OFF: ST for texture coordinates, C for colour and N for normals.
  std::string prefix;
  std::size_t vertices = 0;
  std::size_t faces = 0;
};

Header readHeader(LineReader& lines) {
  Header header;
  std::string_view line = lines.nextUncommented();
  const std::string start = lowerCase(line.substr(0, line.find_first_of(" \t")));
  const std::size_t keyword = start.find("off");
  if (keyword != std::string::npos) {
    header.prefix = start.substr(0, keyword);
    if (header.prefix.find_first_not_of("stcn") != std::string::npos || startsWith(line, "nOFF")) {
      lines.fail("only OFF files with three coordinates can be read");
    }
    // In ModelNet's files the counts follow the keyword with no space.
    line = trim(line.substr(keyword + 3));
    if (startsWith(lowerCase(line), "binary"))
      lines.fail("binary OFF cannot be read; save it as text");
    if (line.empty()) line = lines.nextUncommented();
    if (line.empty()) lines.fail("the file is truncated within its header");
  } else if (!parseCount(start)) {
    lines.fail("not an OFF file: it starts with neither 'OFF' nor its counts");
  }
  header.vertices = lines.count(takeWord(line));
  header.faces = lines.count(takeWord(line));
  return header;
}

/// `values` is how many numbers the first vertex has, which tells whether a colour has an alpha.
void declareVertex(const Header& header, std::size_t values, Cloud& cloud) {
  const auto has = [&](char letter) { return header.prefix.find(letter) != std::string::npos; };
  declareFields(cloud, {"x", "y", "z"}, Type::f64);
  if (has('n')) declareFields(cloud, {"normal_x", "normal_y", "normal_z"}, Type::f64);
  const std::size_t others = cloud.fields.size() + (has('s') ? 2 : 0);
  if (has('c') && values == others + 1) {
    declareFields(cloud, {"color_index"}, Type::f64);
  } else if (has('c')) {
    declareFields(cloud, {"red", "green", "blue"}, Type::f64);
    if (values > others + 3) declareFields(cloud, {"alpha"}, Type::f64);
  }
  if (has('s')) declareFields(cloud, {"s", "t"}, Type::f64);
  while (cloud.fields.size() < values) {
    cloud.fields.emplace_back("column" + std::to_string(cloud.fields.size() + 1), Type::f64);
  }
}

void readLine(LineReader& lines, std::size_t done, std::size_t promised, const char* noun,
              std::vector<double>& numbers) {
  const std::string_view line = lines.nextUncommented();
  if (line.empty()) {
    lines.fail("the file is truncated: it ends after " + std::to_string(done) + " of " +
               std::to_string(promised) + " " + noun);
  }
  lines.readNumbers(line, numbers);
}

bool isWhole(double number, std::size_t below) {
  return number >= 0 && number < static_cast<double>(below) && number == std::floor(number);
}

}  // namespace

Cloud parseOff(std::string_view content) {
  LineReader lines(content);
  const Header header = readHeader(lines);
  if (header.vertices == 0) lines.fail("no points: the header promises no vertices");
  Cloud vertices;
  std::vector<double> numbers;
  while (vertices.size < header.vertices) {
    readLine(lines, vertices.size, header.vertices, "vertices", numbers);
    if (vertices.size == 0) declareVertex(header, numbers.size(), vertices);
    if (numbers.size() != vertices.fields.size()) {
      lines.fail("a vertex needs " + std::to_string(vertices.fields.size()) +
                 " numbers, and this has " + std::to_string(numbers.size()) +
                 "; is the file truncated?");
    }
    appendRow(vertices, numbers);
  }
  std::vector<Triangle> faces;
  std::vector<std::uint32_t> corners;
  for (std::size_t face = 0; face < header.faces; ++face, corners.clear()) {
    readLine(lines, face, header.faces, "faces", numbers);
    if (numbers.empty() || !isWhole(numbers[0], numbers.size())) {
      lines.fail("a face needs its number of corners, and then as many; is the file truncated?");
    }
    for (std::size_t i = 1; i <= static_cast<std::size_t>(numbers[0]); ++i) {
      if (!isWhole(numbers[i], vertices.size))
        lines.fail("there is no vertex " + numberText(numbers[i]));
      corners.push_back(static_cast<std::uint32_t>(numbers[i]));
    }
    appendPolygon(corners, faces);
  }
  if (!lines.nextUncommented().empty()) lines.fail("more lines than the header promises");
  return distinctVertices(vertices, std::move(faces));
}

}  // namespace pcl::lodd::detail
