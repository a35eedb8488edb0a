#include "io/formats.h"

#include <filesystem>

#include "io/cloud/origin.h"
#include "io/e57/e57.h"
#include "io/kitti/kitti.h"
#include "io/las/las.h"
#include "io/mesh/mesh.h"
#include "io/pcd/pcd.h"
#include "io/ply/ply.h"
#include "io/ptx/ptx.h"
#include "io/table/table.h"
#include "io/text/text.h"

namespace pcl::lodd::detail {
namespace {

/// For a parser whose fields have names, so that the axes can be chosen afterwards.
template <Cloud (*kParse)(std::string_view)>
Cloud named(std::string_view content, const ColumnChoice& /*choice*/) {
  return kParse(content);
}

/// For a format that PCL loads, so that it matters whether the coordinates are floats.
template <void (*kWrite)(Cloud, OutputFile&)>
std::string forPcl(Cloud cloud, OutputFile& file) {
  std::string warning = storageWarning(cloud);
  kWrite(std::move(cloud), file);
  return warning;
}

std::string plainCsv(const Cloud& cloud, OutputFile& file) {
  writeCsv(cloud, file);
  return {};
}

}  // namespace

const std::vector<Format>& formats() {
  using Kind = Format::Kind;
  static const std::vector<Format> table = {
      {"PCD", {".pcd"}, {"# .pcd"}, Kind::text, named<parsePcd>, forPcl<writePcd>},
      {"PLY", {".ply"}, {"ply\n", "ply\r"}, Kind::text, named<parsePly>, forPcl<writePly>},
      {"LAS", {".las"}, {"LASF"}, Kind::binary, named<parseLas>, writeLas},
      {"LAZ, COPC", {".laz"}, {}, Kind::binary, named<parseLas>, writeLaz},
      {"E57", {".e57"}, {"ASTM-E57"}, Kind::binary, named<parseE57>},
      {"PTX", {".ptx"}, {}, Kind::text, named<parsePtx>},
      {"OBJ", {".obj"}, {}, Kind::text, named<parseObj>},
      {"OFF", {".off"}, {}, Kind::text, named<parseOff>},
      {"STL", {".stl"}, {}, Kind::binary, named<parseStl>},
      {"BIN (KITTI, nuScenes)", {".bin"}, {}, Kind::binary, named<parseKitti>},
      {"CSV", {".csv"}, {}, Kind::table, parseTable, plainCsv},
      {"XYZ, TXT, TSV, ASC",
       {".xyz", ".txt", ".tsv", ".asc", ".xyzn", ".xyzrgb", ".dat"},
       {},
       Kind::table,
       parseTable},
      {"PTS", {".pts"}, {}, Kind::table, parsePts},
  };
  return table;
}

const Format* formatNamed(const std::string& extension) {
  for (const Format& format : formats()) {
    if (std::count(format.extensions.begin(), format.extensions.end(), extension) != 0)
      return &format;
  }
  return nullptr;
}

const Format* formatDeclared(std::string_view content) {
  for (const Format& format : formats()) {
    for (const std::string& signature : format.signatures) {
      const std::string_view start = content.substr(0, signature.size());
      if (start == signature || lowerCase(start) == signature) return &format;
    }
  }
  return nullptr;
}

std::string readableFormats() {
  std::vector<std::string> names;
  for (const Format& format : formats()) names.push_back(format.name);
  return listOf(names, "or");
}

const std::vector<std::string>& cloudExtensions() {
  static const std::vector<std::string> extensions = [] {
    std::vector<std::string> written;
    for (const Format& format : formats()) {
      if (format.write) written.push_back(format.extensions[0]);
    }
    return written;
  }();
  return extensions;
}

std::string writableFormats() { return listOf(cloudExtensions(), "or"); }

void requireCloudName(const std::string& path) {
  if (extensionOf(path) != ".laz" ||
      extensionOf(std::filesystem::path(path).stem().string()) != ".copc")
    return;
  throw io::UsageError(path + ": COPC is read but not written; name it .laz, without .copc");
}

std::string outputExtensionFor(const std::string& input) {
  const std::string own = extensionOf(input);
  // Scripts rely on getting PLY for LAS, as they did before LAS could be written.
  if (own == ".las") return ".ply";
  return std::count(cloudExtensions().begin(), cloudExtensions().end(), own) != 0 ? own : ".ply";
}

}  // namespace pcl::lodd::detail
