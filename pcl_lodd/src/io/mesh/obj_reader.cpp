#include <limits>

#include "io/cloud/field_names.h"
#include "io/cloud/origin.h"
#include "io/crs/crs_comment.h"
#include "io/mesh/mesh.h"
#include "io/mesh/mesh_vertices.h"
#include "io/text/encoding.h"
#include "io/text/line_reader.h"
#include "io/text/numbers.h"
#include "io/text/text.h"

namespace pcl::lodd::detail {
namespace {

constexpr std::uint32_t kNoNormal = UINT32_MAX;

class ObjReader {
 public:
  explicit ObjReader(std::string_view content) : lines_(content) {
    declareFields(vertices_, {"x", "y", "z"}, Type::f64);
    // The comments at the top may record an origin and a coordinate system.
    LineReader top(content);
    for (std::string_view line = top.next(); takeWord(line) == "#"; line = top.next()) {
      if (!parseOriginComment(line, vertices_)) takeCrsComment(line, vertices_.crs.wkt);
    }
    vertices_.crs = crsOfWkt(vertices_.crs.wkt);
  }

  Cloud read() {
    for (std::string_view line = nextStatement(); !line.empty(); line = nextStatement()) {
      const std::string key = lowerCase(takeWord(line));
      if (key == "v") readVertex(line);
      if (key == "vn") readNormal(line);
      if (key == "f") readFace(line);
    }
    if (vertices_.size == 0) lines_.fail("no points: no line of this OBJ file starts with 'v'");
    if (vertices_needed_ > vertices_.size) {
      failAtLine(needed_at_, "there is no vertex " + std::to_string(vertices_needed_) +
                                 "; is the file truncated?");
    }
    addNormals();
    addOrigin(vertices_);
    return distinctVertices(vertices_, std::move(faces_));
  }

 private:
  /// A backslash at the end of a line of numbers continues it.
  std::string_view nextStatement() {
    const std::string_view line = lines_.nextUncommented();
    if (line.empty() || line.back() != '\\' || line.find_first_of("vf") != 0) return line;
    joined_ = line;
    while (joined_.back() == '\\') {
      joined_.back() = ' ';
      joined_ += lines_.nextUncommented();
    }
    return joined_;
  }

  /// After x, y and z comes a weight, which only curves use, or a colour.
  void readVertex(std::string_view line) {
    lines_.readNumbers(line, numbers_);
    if (numbers_.size() < 3) lines_.fail("a vertex needs three numbers; is the file truncated?");
    if (numbers_.size() < 6) numbers_.resize(3);
    if (numbers_.size() > vertices_.fields.size() && vertices_.fields.size() == 3) {
      const std::vector<double> none(vertices_.size, std::numeric_limits<double>::quiet_NaN());
      for (const char* name : {"red", "green", "blue"})
        vertices_.put(fieldOf(name, Type::f64, none));
    }
    appendRow(vertices_, numbers_);
  }

  void readNormal(std::string_view line) {
    lines_.readNumbers(line, numbers_);
    if (numbers_.size() != 3) lines_.fail("a normal needs three numbers; is the file truncated?");
    normals_.emplace_back(numbers_.data());
  }

  /// An index counts from 1, or if it is negative, back from the last of the `count` so far.
  std::uint32_t index(std::string_view text, std::size_t count) const {
    const bool backwards = startsWith(text, "-");
    const std::size_t number = parseCount(text.substr(backwards ? 1 : 0)).value_or(0);
    if (number == 0 || number > (backwards ? count : kMostPoints))
      lines_.fail(quote(text) + " is not an index");
    return static_cast<std::uint32_t>(backwards ? count - number : number - 1);
  }

  /// A corner is vertex, vertex/texture, vertex//normal or vertex/texture/normal.
  void readFace(std::string_view line) {
    corners_.clear();
    normal_of_.resize(vertices_.size, kNoNormal);
    for (std::string_view word = takeWord(line); !word.empty(); word = takeWord(line)) {
      const std::size_t first = word.find('/');
      const std::size_t last = word.rfind('/');
      const std::uint32_t vertex = index(word.substr(0, first), vertices_.size);
      corners_.push_back(vertex);
      if (vertex >= vertices_needed_) {
        vertices_needed_ = vertex + 1;
        needed_at_ = lines_.line();
      }
      if (last != first && last + 1 < word.size() && vertex < vertices_.size &&
          normal_of_[vertex] == kNoNormal) {
        normal_of_[vertex] = index(word.substr(last + 1), normals_.size());
      }
    }
    if (corners_.size() < 3) lines_.fail("a face needs three corners; is the file truncated?");
    appendPolygon(corners_, faces_);
  }

  /// A vertex has the normal of its first face's corner. Without one, equal lists go in step.
  void addNormals() {
    const bool in_step = normals_.size() == vertices_.size;
    normal_of_.resize(vertices_.size, kNoNormal);
    if (!in_step && *std::min_element(normal_of_.begin(), normal_of_.end()) >= normals_.size())
      return;
    for (int axis = 0; axis < 3; ++axis) {
      Field& field = vertices_.fields.emplace_back(kPcdNormal.at(axis), Type::f64, vertices_.size);
      for (std::size_t row = 0; row < vertices_.size; ++row) {
        const std::size_t normal = normal_of_[row] == kNoNormal && in_step ? row : normal_of_[row];
        field.set(row, normal < normals_.size() ? normals_[normal][axis]
                                                : std::numeric_limits<double>::quiet_NaN());
      }
    }
  }

  LineReader lines_;
  Cloud vertices_;
  std::vector<Triangle> faces_;
  std::vector<Eigen::Vector3d> normals_;
  std::vector<std::uint32_t> normal_of_;
  /// A face may come before its vertices. This is the highest that one names, and its line.
  std::size_t vertices_needed_ = 0;
  std::size_t needed_at_ = 0;
  std::string joined_;
  std::vector<double> numbers_;
  std::vector<std::uint32_t> corners_;
};

}  // namespace

Cloud parseObj(std::string_view content) {
  // Any unknown statement is passed over, so zeros in place of lost data would be too.
  const std::size_t zero = content.substr(0, content.find_last_not_of('\0')).find('\0');
  if (zero != std::string_view::npos)
    failAtOffset(zero, "binary data, not the text of an OBJ file");
  return ObjReader(content).read();
}

}  // namespace pcl::lodd::detail
