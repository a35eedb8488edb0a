#include "pipeline/labels.h"

#include <cstring>
#include <map>

#include "core/parallel.h"

namespace pcl::lodd::detail {
namespace {

/// `for_each_row(vertex, visit)` visits the rows that a vertex stands for.
template <typename ForEachRow>
void labelRows(const TracedBoundary& boundary, const ForEachRow& for_each_row, Result& result) {
  const auto set = [&](const std::vector<Vertex>& vertices, PointClass kind, int loop) {
    for (const Vertex& vertex : vertices) {
      for_each_row(vertex, [&](Row row) {
        result.classes[row] = kind;
        if (!result.loop_ids.empty()) result.loop_ids[row] = loop;
      });
    }
  };
  set(boundary.loose, PointClass::boundary, -1);
  for (auto contour = boundary.contours.rbegin(); contour != boundary.contours.rend(); ++contour) {
    const Loop& loop = contour->loop;
    set(contour->vertices, loop.kind == LoopKind::hole ? PointClass::hole : PointClass::rim,
        loop.id);
  }
}

template <typename Visit>
void forEachCopy(Row row, Scan& scan, const Viewpoint& viewpoint, const Visit& visit) {
  // In an organised cloud, equal points are not one point.
  if ((viewpoint.by_pixels && !scan.isBinned()) || !scan.tree().hasCopies()) return visit(row);
  scan.tree().forEachRow(scan.tree().closest(scan.points().local(row), 0).id, visit);
}

constexpr unsigned kHashBits = 20;

/// Fibonacci hashing of x and y. Adding 0 turns -0 into 0.
std::size_t hashOf(const Eigen::Vector3d& position) {
  const double mixed = position.x() + 0.618 * position.y() + 0.0;
  std::uint64_t bits = 0;
  std::memcpy(&bits, &mixed, sizeof bits);
  return bits * 0x9E3779B97F4A7C15U >> (64 - kHashBits);
}

}  // namespace

void label(const TracedBoundary& boundary, Scan& scan, const Viewpoint& viewpoint, Result& result) {
  labelRows(
      boundary,
      [&](const Vertex& vertex, const auto& visit) {
        forEachCopy(vertex.row, scan, viewpoint, visit);
      },
      result);
}

void label(const TracedBoundary& boundary, const MatrixRef<double>& points, Result& result) {
  // A Bloom filter with one hash rules out nearly all rows.
  std::vector<bool> may_be_vertex(1U << kHashBits);
  labelRows(
      boundary,
      [&](const Vertex& vertex, const auto& /*visit*/) {
        may_be_vertex[hashOf(vertex.position)] = true;
      },
      result);
  const Points cloud(points);
  std::multimap<Eigen::Vector3d, Row, decltype(&comesFirst)> rows(comesFirst);
  for (const Row row :
       parallelCollect<std::vector<Row>>(cloud.size(), kLightGrain, [&](Row row, auto&found) {
         if (may_be_vertex[hashOf(cloud.world(row))] && cloud.valid(row)) found.push_back(row);
       })) {
    rows.emplace(cloud.world(row), row);
  }
  labelRows(
      boundary,
      [&](const Vertex& vertex, const auto& visit) {
        for (auto [at, end] = rows.equal_range(vertex.position); at != end; ++at) visit(at->second);
      },
      result);
}

void labelOffSurface(const Edges& edges, Scan& scan, const Viewpoint& viewpoint, Result& result) {
  for (const Row row : edges.unchecked) result.classes[row] = PointClass::unchecked;
  for (const Row stray : edges.strays) {
    forEachCopy(stray, scan, viewpoint, [&](Row row) { result.classes[row] = PointClass::stray; });
  }
}

}  // namespace pcl::lodd::detail
