#include "io/laz/laz.h"

#include "core/threads.h"
#include "io/cloud/cloud.h"
#include "os/companion.h"
#include "os/filter.h"

namespace pcl::lodd::detail {
namespace {

// Lidar shrinks to about a tenth. Room for more is made only as the points really come, so that a
// false count costs no memory.
constexpr std::size_t kLikelyRatio = 32;
// The dynamic loader's exit status for a program that lacks a library.
constexpr int kLacksLibrary = 127;

std::string program() {
  std::string path = findCompanion("pcl_lodd_laszip");
  if (path.empty()) {
    throw FormatError(
        "this build has no LAZ; install LASzip 3 (liblaszip-dev, or on Debian 12 run `./dev "
        "laszip`) and build pcl_lodd again, or use LAS");
  }
  return path;
}

void requireSuccess(const Filtered& run, const std::string& on_crash) {
  if (run.status == kLacksLibrary) {
    throw FormatError("LAZ needs LASzip 3; install liblaszip8 (" + run.complaint + ")");
  }
  if (run.status != 0) throw FormatError(run.status > 0 ? run.complaint : on_crash);
}

}  // namespace

Buffer<char> decodeLaz(std::string_view content, const LasHeader& header, std::size_t count) {
  if (header.body(las::kLaszip).empty()) {
    failAtOffset(las::kFormatAt,
                 "the points are marked as compressed, but no laszip record says how");
  }
  if (count > kMostPoints) {
    failAtOffset(header.points_start, "more than " + std::to_string(kMostPoints) + " points");
  }
  const std::size_t size = count * header.stride();
  const std::string_view method = header.body(las::kLaszip);
  Filtered run = runFilter({program(), "decode", std::to_string(method.size()),
                            std::to_string(count), std::to_string(threadCount())},
                           {method, content}, std::min(size, kLikelyRatio * content.size()));
  const std::string damaged = "offset " + std::to_string(header.points_start) +
                              ": the compressed points are damaged: LASzip cannot decode them";
  requireSuccess(run, damaged);
  if (run.output.size() != size) throw FormatError(damaged);
  return std::move(run.output);
}

Buffer<char> encodeLaz(const Buffer<char>& records, LasHeader& header) {
  Filtered run = runFilter(
      {program(), "encode", std::to_string(header.format()), std::to_string(header.stride())},
      {{records.data(), records.size()}}, records.size() / 4);
  const std::string stopped = "LASzip stopped before it had compressed the points";
  requireSuccess(run, stopped);
  // The points come first, then the body of the laszip record, and then that body's size.
  Buffer<char>& points = run.output;
  if (points.size() < sizeof(std::uint64_t)) throw FormatError(stopped);
  const std::size_t method_end = points.size() - sizeof(std::uint64_t);
  const auto method_size = load<std::uint64_t>(&points[method_end]);
  if (method_size >= method_end) throw FormatError(stopped);
  header.put(las::kLaszip, "compression", {&points[method_end - method_size], method_size});
  header.set<std::uint8_t>(las::kFormatAt, header.format() | las::kCompressed);
  points.resize(method_end - method_size);
  // The points start with the place of their chunk table, which counts from the file's start.
  store(points.data(), load<std::uint64_t>(points.data()) + header.around(0).first.size());
  return std::move(points);
}

}  // namespace pcl::lodd::detail
