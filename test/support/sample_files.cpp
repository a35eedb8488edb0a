#include "support/sample_files.h"

#include <array>
#include <cstdint>

#include "support/e57_file.h"

namespace pcl::lodd::test {
namespace {

constexpr std::array<std::array<double, 3>, 3> kPoints = {{{1.5, 2, 3}, {4, -5.25, 6}, {7, 8, 9}}};
const std::string kRows = "1.5 2 3\n4 -5.25 6\n7 8 9\n";

std::string replaced(const std::string& text, char from, const std::string& to) {
  std::string result;
  for (const char c : text) result += c == from ? to : std::string(1, c);
  return result;
}

template <typename T>
std::string records(bool big_endian = false, const std::string& tail = "") {
  std::string bytes;
  for (const auto& point : kPoints) {
    for (const double value : point) bytes += bytesOf(static_cast<T>(value), big_endian);
    bytes += tail;
  }
  return bytes;
}

std::string compressedColumns() {
  std::string columns;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    for (const auto& point : kPoints) columns += bytesOf(static_cast<float>(point[axis]));
  }
  const auto run = [&](std::size_t first, std::size_t size) {
    return static_cast<char>(size - 1) + columns.substr(first, size);
  };
  // Three bytes from four bytes back: the exponent of one float, and the low zeros of the next.
  const std::string repeat = "\x20\x03";
  const std::string packed = run(0, 11) + repeat + run(14, 17) + repeat + run(34, 2);
  return bytesOf<std::uint32_t>(packed.size()) + bytesOf<std::uint32_t>(columns.size()) + packed;
}

std::string pcd(const std::string& fields, const std::string& encoding, const std::string& body) {
  return "# .PCD v0.7\nVERSION 0.7\n" + fields +
         "WIDTH 3\nHEIGHT 1\nVIEWPOINT 0 0 0 1 0 0 0\nPOINTS 3\nDATA " + encoding + "\n" + body;
}

std::string ply(const std::string& format, const std::string& elements, const std::string& body) {
  return "ply\nformat " + format + " 1.0\ncomment made for a test\n" + elements + "end_header\n" +
         body;
}

std::string vertices(const std::string& type) {
  return "element vertex 3\nproperty " + type + " x\nproperty " + type + " y\nproperty " + type +
         " z\n";
}

std::string utf16(const std::string& text, bool big_endian) {
  std::string wide = bytesOf<std::uint16_t>(0xFEFF, big_endian);
  for (const unsigned char c : text) wide += bytesOf<std::uint16_t>(c, big_endian);
  return wide;
}

E57Stream e57Axis(std::size_t axis, const std::string& type) {
  const std::string name = std::string("cartesian") + "XYZ"[axis];
  const std::vector<double> values = {kPoints[0][axis], kPoints[1][axis], kPoints[2][axis]};
  if (type != "scaled") return e57Floats(name, values, type == "single");
  std::vector<std::int64_t> steps;
  steps.reserve(values.size());
  for (const double value : values) steps.push_back(static_cast<std::int64_t>(100 * (value - 1)));
  return e57Integers(name, -700, 800, steps, "type='ScaledInteger' scale='0.01' offset='1'");
}

std::string e57Sample() {
  const auto channel = [](const char* name) { return e57Integers(name, 0, 255, {1, 2, 3}); };
  return e57File(
      {{3,
        {e57Axis(0, "single"), e57Axis(1, "double"), e57Axis(2, "scaled"), channel("colorRed"),
         channel("colorGreen"), channel("colorBlue"), e57Integers("rowIndex", 0, 2, {0, 1, 2}),
         e57Integers("columnIndex", 0, 0, {0, 0, 0}), channel("intensity")},
        ""}},
      R"(PROJCS["a",PROJECTION["Mercator"],PARAMETER["scale_factor",1],UNIT["metre",1]])");
}

/// The first point is a scan of its own, and so are the others, about another origin.
std::string e57TwoScans() {
  return e57File(
      {{1,
        {e57Floats("sphericalRange", {1.5}), e57Floats("sphericalAzimuth", {0}),
         e57Floats("sphericalElevation", {0}), e57Integers("sphericalInvalidState", 0, 2, {0})},
        e57Pose({1, 0, 0, 0}, {0, 2, 3})},
       {2,
        {e57Floats("cartesianX", {-4, -7}), e57Floats("cartesianY", {5.25, -8}),
         e57Floats("cartesianZ", {0, 3})},
        e57Pose({0, 0, 0, 1}, {0, 0, 6})}});
}

std::string ptx(const std::string& shape, const std::string& at, const std::string& rows) {
  return shape + at + "\n1 0 0\n0 1 0\n0 0 1\n1 0 0 0\n0 1 0 0\n0 0 1 0\n" + at + " 1\n" + rows;
}

std::string prefixed(const std::string& prefix, const std::string& lines) {
  const std::string all = prefix + replaced(lines, '\n', "\n" + prefix);
  return all.substr(0, all.size() - prefix.size());
}

}  // namespace

std::string lasFile(int minor, int format, double offset, const LasExtras& extras) {
  constexpr std::array<std::uint16_t, 11> kSizes = {20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67};
  std::string file(minor == 5 ? 393 : minor == 4 ? 375 : minor == 3 ? 235 : 227, '\0');
  const auto put = [&](std::size_t at, const std::string& bytes) {
    file.replace(at, bytes.size(), bytes);
  };
  const std::size_t header = file.size();
  file.resize(header + 54 + extras.descriptions.size());
  put(0, "LASF");
  put(24, {1, static_cast<char>(minor)});
  put(94, bytesOf<std::uint16_t>(header) + bytesOf<std::uint32_t>(file.size()) +
              bytesOf<std::uint32_t>(1));
  put(104, bytesOf<std::uint8_t>(format) +
               bytesOf<std::uint16_t>(kSizes.at(format) + extras.values.size()));
  put(minor >= 4 ? 247 : 107, bytesOf<std::uint32_t>(kPoints.size()));
  for (std::size_t axis = 0; axis < 3; ++axis) {
    put(131 + 8 * axis, bytesOf(0.001));
    put(155 + 8 * axis, bytesOf(offset));
  }
  put(header + 2, "LASF_Spec");
  put(header + 18, bytesOf<std::uint16_t>(4) + bytesOf<std::uint16_t>(extras.descriptions.size()));
  put(header + 54, extras.descriptions);
  for (const auto& point : kPoints) {
    for (const double value : point) file += bytesOf(static_cast<std::int32_t>(1000 * value));
    file +=
        bytesOf<std::uint16_t>(700) + std::string(kSizes.at(format) - 14, '\x02') + extras.values;
  }
  return file;
}

static std::string extendedRecord(std::string user, std::uint16_t id, const std::string& body) {
  user.resize(16);
  return std::string(2, '\0') + user + bytesOf(id) + bytesOf<std::uint64_t>(body.size()) +
         std::string(32, '\0') + body;
}

static std::string lasWithWaves() {
  std::string las = lasFile(3, 4);
  las[6] = 2;
  return las.replace(227, 8, bytesOf<std::uint64_t>(las.size())) +
         extendedRecord("LAS_Spec", 65535, "waves");
}

/// In LASzip's compatibility mode.
static std::string compatibleLas() {
  LasExtras extras;
  for (const auto& [type, name] : {std::pair(4, "scan angle"),
                                   {1, "extended returns"},
                                   {1, "classification"},
                                   {1, "flags and channel"},
                                   {3, "NIR band"}}) {
    std::string description =
        std::string(2, '\0') + bytesOf<std::uint16_t>(type) + "LAS 1.4 " + name;
    description.resize(192);
    extras.descriptions += description;
    extras.values.append(type == 1 ? 1 : 2, '\1');
  }
  std::string las = lasFile(4, 3, 0, extras);
  las.replace(235, 12, bytesOf<std::uint64_t>(las.size()) + bytesOf(1));
  return las + extendedRecord("lascompatible", 22204, std::string(174, '\0'));
}

/// Puts a coordinate system after the points, both as WKT and as GeoTIFF keys.
static std::string withSystem(std::string las) {
  const auto record = [](std::uint16_t id, const std::string& body) {
    return extendedRecord("LASF_Projection", id, body);
  };
  const std::array<std::uint16_t, 12> keys = {1, 1, 0, 2, 3076, 0, 1, 9001, 4099, 0, 1, 9001};
  las.replace(235, 12, bytesOf<std::uint64_t>(las.size()) + bytesOf(2));
  return las + record(34735, bytesOf(keys)) +
         record(2112,
                R"(COMPD_CS["a",PROJCS["b ""c""",GEOGCS["d",DATUM["e",SPHEROID["f",6378137,298]]],)"
                R"(UNIT["metre",1]],VERT_CS["g",VERT_DATUM["h",2005],UNIT["metre",1]]])");
}

std::vector<SampleFile> sampleFiles() {
  const std::string floats = "FIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nCOUNT 1 1 1\n";
  const std::string padded = "FIELDS x y z _ h\nSIZE 4 4 4 1 2\nTYPE F F F U I\nCOUNT 1 1 1 4 2\n";
  const std::string faces = "element face 1\nproperty list uchar int vertex_indices\n";
  const std::string triangle = "\x03" + bytesOf(0) + bytesOf(1) + bytesOf(2);
  const std::string commas = replaced(kRows, '.', ",");
  const std::string csv = replaced(kRows, ' ', ",");
  const std::string facet =
      "facet normal 0 0 1\nouter loop\n" + prefixed("  vertex ", kRows) + "endloop\nendfacet\n";
  const std::string binary_facet = std::string(12, '\0') + records<float>() + std::string(2, '\0');
  return {
      {"PcdAscii", ".pcd", pcd(floats, "ascii", kRows)},
      {"PcdWindows", ".pcd", "\xEF\xBB\xBF" + replaced(pcd(floats, "ascii", kRows), '\n', "\r\n")},
      {"PcdBinary", ".pcd", pcd(floats, "binary", records<float>())},
      {"PcdCompressed", ".pcd", pcd(floats, "binary_compressed", compressedColumns())},
      {"PcdDoubles", ".pcd",
       pcd("FIELDS X Y Z\nSIZE 8 8 8\nTYPE F F F\n", "binary", records<double>())},
      {"PcdPadded", ".pcd", pcd(padded, "binary", records<float>(false, "....abcd"))},
      {"PcdPaddedAscii", ".pcd", pcd(padded, "ascii", replaced(kRows, '\n', " 0 0 128 63 -1 2\n"))},
      {"PcdBool", ".pcd",
       pcd("FIELDS x y z ok\nSIZE 4 4 4 1\nTYPE F F F B\n", "binary",
           records<float>(false, "\x01"))},
      {"PcdOrigin", ".pcd",
       "# lodd_origin 1 2 3\n" + pcd(floats, "ascii", "0.5 0 0\n3 -7.25 3\n6 6 6\n")},
      {"PlyBool", ".ply",
       ply("ascii", vertices("float") + "property bool ok\n", replaced(kRows, '\n', " True\n"))},
      {"PlyMesh", ".ply", ply("ascii", vertices("float") + faces, kRows + "3 0 1 2\n")},
      {"PlyAscii", ".ply", ply("ascii", vertices("float"), kRows)},
      {"PlyWindows", ".ply", replaced(ply("ascii", vertices("float"), kRows), '\n', "\r\n")},
      {"PlyDecimalCommas", ".ply", ply("ascii", vertices("float"), commas)},
      {"PlyDoubles", ".ply",
       ply("binary_little_endian", vertices("double") + faces, records<double>() + triangle)},
      {"PlyBigEndian", ".ply", ply("binary_big_endian", vertices("float32"), records<float>(true))},
      {"PlyFacesFirst", ".ply",
       ply("binary_little_endian", faces + vertices("float"), triangle + records<float>())},
      {"PlyReordered", ".ply",
       ply("ascii",
           "element vertex 3\nproperty int z\nproperty list uchar short tags\nproperty float "
           "y\nproperty double x\n"
           "element range_grid 2\nproperty list uchar int vertex_indices\nelement camera "
           "1\nproperty float view_px\n",
           "3 0 2 1.5\n6 2 7 7 -5.25 4\n9 1 7 8 7\n1 0\n0\n0.5\n")},
      {"PlyNamedPcd", ".pcd", ply("ascii", vertices("float"), kRows)},
      {"Xyz", ".xyz", kRows},
      {"XyzAligned", ".xyz", "  1.5    2\t3\n\n +4  -5.25 6e0  \n  7    8    9"},
      {"XyzDecimalCommas", ".txt", commas},
      {"XyzOldMac", ".txt", replaced(kRows, '\n', "\r")},
      {"Tsv", ".tsv", "X\tY\tZ\n" + replaced(kRows, ' ', "\t")},
      {"Csv", ".csv", csv},
      {"CsvSpreadsheet", ".csv",
       "\xEF\xBB\xBFScan of 3 May,,\r\n,,\r\nx,y,z\r\n" + replaced(csv, '\n', "\r\n") + ",,\r\n"},
      {"CsvGerman", ".csv", "sep=;\nX (m);Y (m);Z (m)\n" + replaced(commas, ' ', ";")},
      {"CsvQuoted", ".csv",
       "\"name\",\"z\",\"x\",\"y\"\n\"a, "
       "\"\"b\"\"\nc\",3,\"1,5\",2\n=1+1,6,4,\"-5,25\"\n007,9,7,8\n"},
      {"CsvTrailingSeparator", ".csv", replaced(csv, '\n', ",\n")},
      {"CsvUtf16", ".csv", utf16("x,y,z\n" + csv, false)},
      {"CsvUtf16BigEndian", ".csv", utf16(csv, true)},
      {"CloudCompare", ".asc", "//X,Y,Z,Intensity\n3\n" + replaced(kRows, '\n', " 0.5\n")},
      {"Pts", ".pts", "2\n1.5 2 3 -100\n4 -5.25 6 -90\n1\n7 8 9 -80\n"},
      {"PtsColours", ".pts", "3\n" + replaced(kRows, '\n', " -5 10 20 30 0 0.6 0.8\n")},
      {"CsvLongTimes", ".csv", "x,y,z,t\n" + replaced(csv, '\n', ",1700000000123456789\n")},
      {"PlyScales", ".ply",
       ply("ascii",
           "comment lodd_gps_time since 1400000000\ncomment lodd_intensity_limits 0 1\n"
           "comment lodd_intensity_limits -1 9\n" +
               vertices("float") +
               "property float intensity\nproperty int scan\nproperty double gps_time\n",
           replaced(kRows, '\n', " 0.5 1 7\n"))},
      {"E57", ".e57", e57Sample()},
      {"E57TwoScans", ".e57", e57TwoScans()},
      {"Ptx", ".ptx", ptx("1\n3\n", "0 0 0", replaced(kRows, '\n', " 0.5 10 20 30\n"))},
      {"PtxWindows", ".ptx",
       "\xEF\xBB\xBF" + replaced(ptx("3\n1\n", "0 0 0", commas), '\n', "\r\n")},
      {"PtxTwoScans", ".ptx",
       ptx("1\n1\n", "1 2 3", "0.5 0 0 0.5\n") +
           ptx("1\n2\n", "0 0 6", "4 -5.25 0 0.5\n7 8 3 0.5\n")},
      {"Obj", ".obj",
       "# a mesh\nmtllib a.mtl\n" + prefixed("v ", kRows + kRows) +
           "vt 0 0\nvn 0 0 1\nf 1/1/1 2//1 \\\n-1/1\n"},
      {"ObjColours", ".obj",
       utf16(prefixed("v\t", replaced(kRows, '\n', " 1 0.5 0 # red\n")), false)},
      {"Off", ".off", "OFF\n# a mesh\n3 1 0\n" + kRows + "3 0 1 2 255 0 0\n"},
      {"OffModelNet", ".off", "OFF3 0 0\r\n" + kRows},
      {"OffColours", ".off", "CNOFF\n3 0 0\n" + replaced(kRows, '\n', " 0 0 1 10 20 30 255\n")},
      {"StlText", ".stl", "solid a b\n" + facet + facet + "endsolid a b\n"},
      {"StlWindows", ".stl", utf16(replaced("SOLID\n" + facet + "ENDSOLID", '\n', "\r\n"), false)},
      {"StlBinary", ".stl",
       "solid" + std::string(75, ' ') + bytesOf(2) + binary_facet + binary_facet},
      {"Kitti", ".bin", records<float>(false, bytesOf(0.25F))},
      {"NuScenes", ".bin", records<float>(false, bytesOf(40.0F) + bytesOf(31.0F))},
      {"Las12", ".las", lasFile(2, 3)},
      {"Las13", ".las", lasFile(3, 5)},
      {"Las14", ".las", lasFile(4, 8)},
      {"Las15", ".las", lasFile(5, 9)},
      {"LasWithSystem", ".las", withSystem(lasFile(4, 6))},
      {"LasWithWaves", ".las", lasWithWaves()},
      {"LasCompatible", ".las", compatibleLas()},
  };
}

}  // namespace pcl::lodd::test
