#include "coverage/voids.h"

#include "core/parallel.h"
#include "core/statistics.h"
#include "coverage/hull.h"
#include "coverage/lattice.h"
#include "measure/primitive/initial_guess.h"

namespace pcl::lodd::detail {
namespace {

struct Piece {
  Region region;
  Contour contour;
};

/// For each ring, the vertices that lie on it, in its order. Of those at one place, the lowest and
/// then the first stands for all.
std::vector<std::vector<Vertex>> verticesOn(const std::vector<LatticeRing>& rings,
                                            const std::vector<Vertex>& vertices,
                                            const Lattice& lattice) {
  using Stop = std::tuple<std::size_t, Tick, double, double, double, Row>;
  std::vector<std::vector<Stop>> stops(rings.size());
  const EdgeIndex edges(rings);
  for (const Vertex& vertex : vertices) {
    const LatticePoint point = lattice.snap(vertex.position);
    edges.forEachAlong(point, 0, [&](const EdgeIndex::Edge& edge) {
      const Tick along =
          std::abs(point[1 - edge.axis] - rings[edge.ring][edge.corner][1 - edge.axis]);
      // A point on a corner belongs to the edge that starts there.
      if (along == edge.high - edge.low) return;
      const Eigen::Vector3d& p = vertex.position;
      stops[edge.ring].emplace_back(edge.corner, along, p.x(), p.y(), p.z(), vertex.row);
    });
  }
  std::vector<std::vector<Vertex>> paths(rings.size());
  for (std::size_t ring = 0; ring < rings.size(); ++ring) {
    std::sort(stops[ring].begin(), stops[ring].end());
    for (const auto& [corner, along, x, y, z, row] : stops[ring]) {
      if (!paths[ring].empty() && paths[ring].back().position.head<2>() == Eigen::Vector2d(x, y))
        continue;
      paths[ring].push_back({{x, y, z}, row});
    }
  }
  return paths;
}

/// Measures the loop along the region's outer ring, which the points only touch.
void measurePiece(Piece& piece) {
  const Polygon& ring = piece.region.rings[0];
  Loop& loop = piece.contour.loop;
  Eigen::Vector2d moment = Eigen::Vector2d::Zero();
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Eigen::Vector2d a = ring[i] - ring[0], b = ring[(i + 1) % ring.size()] - ring[0];
    loop.perimeter += (b - a).norm();
    moment += (b - a).norm() * (a + b) / 2;
  }
  loop.center << ring[0] + moment / loop.perimeter, 0;
  for (const Vertex& vertex : piece.contour.vertices) {
    loop.center.z() += vertex.position.z() / static_cast<double>(piece.contour.vertices.size());
  }
  loop.diameter = 2 * inscribedRadius(ring);
  loop.area = piece.region.area;
  const Primitive box = smallestRectangle(ring);
  loop.shape.center << box.centre, loop.center.z();
  loop.shape.axis << box.axis, 0;
  loop.shape.length = box.length;
  loop.shape.width = box.width;
}

void addPieces(const LatticeSet& set, LoopKind kind, bool at_edge, const Footprint& footprint,
               const Lattice& lattice, std::vector<Piece>& pieces) {
  const auto polygons = polygonsOf(set);
  std::vector<LatticeRing> outer(polygons.size());
  for (std::size_t i = 0; i < polygons.size(); ++i) outer[i] = polygons[i][0];
  auto paths = verticesOn(outer, footprint.vertices, lattice);
  for (std::size_t i = 0; i < polygons.size(); ++i) {
    // Squares can also leave a speck between them that is no land, since it holds hardly a point.
    if (kind == LoopKind::rim && paths[i].size() < 3) continue;
    Piece piece;
    for (const LatticeRing& corners : polygons[i]) {
      Polygon& ring = piece.region.rings.emplace_back();
      for (const LatticePoint& corner : corners) ring.push_back(lattice.place(corner));
      piece.region.area += (piece.region.rings.size() == 1 ? 1 : -1) * std::abs(signedArea(ring));
    }
    piece.region.at_edge = at_edge;
    piece.contour.vertices = std::move(paths[i]);
    piece.contour.loop.kind = kind;
    // The ring round a lone point can cut a crumb off a void.
    const double least = kind == LoopKind::hole ? square(lattice.tick * kHalfSide) : 0;
    if (piece.region.area > least) pieces.push_back(std::move(piece));
  }
}

/// The set with its holes filled.
LatticeSet filled(const LatticeSet& set) {
  LatticeSet whole;
  for (const auto& polygon : polygonsOf(set)) {
    std::vector<boost::polygon::point_data<Tick>> corners;
    for (const auto& [x, y] : polygon[0]) corners.emplace_back(x, y);
    boost::polygon::polygon_90_data<Tick> shape;
    shape.set(corners.begin(), corners.end());
    whole.insert(shape);
  }
  return whole;
}

/// Squares can sweep all round a lone point, such as a glint on water. It then gets a small inner
/// ring, so that no void holds a point.
void leaveOutLonePoints(const std::vector<LatticePoint>& points, LatticeSet& voids) {
  using namespace boost::polygon::operators;
  // The ring is then a centimetre or more across, which a GIS does not snap away.
  constexpr Tick kHalfRing = kTicksInSide / 256;
  LatticeSet lone, inner = voids;
  for (const auto& [x, y] : points) lone.insert(LatticeBox(x - 1, y - 1, x + 1, y + 1));
  inner.shrink(1, 1, 1, 1);
  lone &= inner;
  lone.bloat(kHalfRing, kHalfRing, kHalfRing, kHalfRing);
  voids -= lone;
}

std::vector<Piece> piecesOf(const Footprint& footprint, const Lattice& lattice) {
  using namespace boost::polygon::operators;
  LatticeSet land;
  for (const auto& [left, bottom, right, top] : footprint.boxes) {
    land.insert(LatticeBox(left, bottom, right, top));
  }
  std::vector<LatticePoint> points;
  points.reserve(footprint.vertices.size());
  for (const Vertex& vertex : footprint.vertices) points.push_back(lattice.snap(vertex.position));
  LatticeSet open = centresWithinHull(points);
  open -= land;
  open.bloat(kHalfSide, kHalfSide, kHalfSide, kHalfSide);
  land.shrink(kHalfSide, kHalfSide, kHalfSide, kHalfSide);
  LatticeSet enclosed = filled(land);
  open -= enclosed;
  enclosed -= land;
  leaveOutLonePoints(points, open);
  leaveOutLonePoints(points, enclosed);

  std::vector<Piece> pieces;
  addPieces(land, LoopKind::rim, false, footprint, lattice, pieces);
  addPieces(enclosed, LoopKind::hole, false, footprint, lattice, pieces);
  addPieces(open, LoopKind::hole, true, footprint, lattice, pieces);
  parallelEach(pieces.size(), 1, [&](std::size_t i) { measurePiece(pieces[i]); });
  return pieces;
}

}  // namespace

Voids findVoids(const Footprint& footprint, double pulse_spacing, const Options& options) {
  Voids voids;
  voids.coverage.pulse_spacing = pulse_spacing;
  if (footprint.boxes.empty()) return voids;
  std::vector<Piece> pieces = piecesOf(footprint, Lattice(pulse_spacing));
  std::stable_sort(pieces.begin(), pieces.end(), [](const Piece& a, const Piece& b) {
    return a.contour.loop.diameter > b.contour.loop.diameter;
  });
  for (auto& [region, contour] : pieces) {
    Loop& loop = contour.loop;
    const bool is_void = loop.kind == LoopKind::hole;
    if (is_void && (loop.diameter < options.min_diameter || loop.diameter > options.max_diameter))
      continue;
    if (is_void) loop.missing = loop.area / square(pulse_spacing);
    region.loop = loop.id = static_cast<int>(voids.boundary.contours.size());
    (is_void ? voids.coverage.holes : voids.coverage.land).push_back(std::move(region));
    voids.boundary.contours.push_back(std::move(contour));
  }
  return voids;
}

}  // namespace pcl::lodd::detail
