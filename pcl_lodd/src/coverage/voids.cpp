#include "coverage/voids.h"

#include <Eigen/Geometry>
#include <map>

#include "core/parallel.h"
#include "core/statistics.h"
#include "coverage/ground.h"
#include "coverage/lattice.h"
#include "geometry/outline.h"
#include "measure/primitive/initial_guess.h"

namespace pcl::lodd::detail {
namespace {

struct Piece {
  Region region;
  Contour contour;
};

/// The places along a ring, from the one with the lowest number.
using PlaceRing = std::vector<Delaunay::Id>;

/// The rings of each piece, which have it on their left. The outer one comes first.
std::map<Delaunay::Id, std::vector<PlaceRing>> ringsOf(const Ground& ground) {
  const Delaunay& mesh = ground.mesh;
  std::map<Delaunay::Id, std::vector<PlaceRing>> rings;
  std::vector<bool> walked(mesh.edges.size());
  for (Delaunay::Id start = 0; start < mesh.edges.size(); ++start) {
    const Delaunay::Id piece = ground.pieceAt(start);
    if (walked[start] || piece == Delaunay::kOutside ||
        ground.kinds[piece] == Ground::Kind::outside ||
        piece == ground.pieceAt(Delaunay::twin(start))) {
      continue;
    }
    PlaceRing ring;
    double twice_area = 0;
    for (Delaunay::Id edge = start; !walked[edge];) {
      walked[edge] = true;
      ring.push_back(mesh.edges[edge].from);
      twice_area += cross(mesh.places[ring.back()] - mesh.places[ring[0]], mesh.along(edge));
      // It turns through what is not the piece, so that a ring never touches itself.
      for (edge = Delaunay::twin(edge); ground.pieceAt(edge) != piece;)
        edge = mesh.edges[edge].turn;
    }
    std::rotate(ring.begin(), std::min_element(ring.begin(), ring.end()), ring.end());
    std::vector<PlaceRing>& own = rings[piece];
    own.push_back(std::move(ring));
    if (twice_area > 0) std::swap(own.front(), own.back());
  }
  return rings;
}

/// For each void, the returns that it surrounds, such as glints on water.
std::multimap<Delaunay::Id, Delaunay::Id> loneReturnsOf(const Ground& ground) {
  std::vector<Delaunay::Id> around(ground.returns.size(), Delaunay::kOutside);
  std::vector<bool> on_ring(around.size());
  for (Delaunay::Id edge = 0; edge < ground.mesh.edges.size(); ++edge) {
    const Delaunay::Id from = ground.mesh.edges[edge].from;
    around[from] = ground.pieceAt(edge);
    if (around[from] != ground.pieceAt(Delaunay::twin(edge))) on_ring[from] = true;
  }
  std::multimap<Delaunay::Id, Delaunay::Id> lone;
  for (Delaunay::Id place = 0; place < around.size(); ++place) {
    if (on_ring[place] || around[place] == Delaunay::kOutside) continue;
    if (ground.kinds[around[place]] != Ground::Kind::land) lone.emplace(around[place], place);
  }
  return lone;
}

/// Measures the loop along the region's outer ring.
void measurePiece(double pulse_spacing, Piece& piece) {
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
  loop.area = loop.shape.area = piece.region.area;
  loop.shape.perimeter = loop.perimeter;
  for (const Eigen::Vector2d& corner :
       simplified(ring, std::vector(ring.size(), pulse_spacing / 2)))
    loop.outline.emplace_back(corner.x(), corner.y(), loop.center.z());
  const Primitive box = smallestRectangle(ring);
  loop.shape.center << box.centre, loop.center.z();
  loop.shape.axis << box.axis, 0;
  loop.shape.length = box.length;
  loop.shape.width = box.width;
}

std::vector<Piece> piecesOf(const Ground& ground, double pulse_spacing) {
  // A lone return gets a ring of this radius, so that no void holds one. It is then a centimetre or
  // more across, which a GIS does not snap away.
  const double radius = pulse_spacing / 64;
  const auto lone = loneReturnsOf(ground);
  std::vector<Piece> pieces;
  for (const auto& [id, rings] : ringsOf(ground)) {
    auto& [region, contour] = pieces.emplace_back();
    region.at_edge = ground.kinds[id] == Ground::Kind::open_void;
    contour.loop.kind = ground.kinds[id] == Ground::Kind::land ? LoopKind::rim : LoopKind::hole;
    for (const Delaunay::Id place : rings[0]) contour.vertices.push_back(ground.returns[place]);
    for (const PlaceRing& places : rings) {
      Polygon& ring = region.rings.emplace_back();
      for (const Delaunay::Id place : places)
        ring.emplace_back(ground.returns[place].position.head<2>());
    }
    for (auto [at, end] = lone.equal_range(id); at != end; ++at) {
      const Eigen::Vector3d& p = ground.returns[at->second].position;
      region.rings.push_back({{p.x() - radius, p.y()},
                              {p.x(), p.y() + radius},
                              {p.x() + radius, p.y()},
                              {p.x(), p.y() - radius}});
    }
    for (const Polygon& ring : region.rings) region.area += signedArea(ring);
  }
  parallelEach(pieces.size(), 1, [&](std::size_t i) { measurePiece(pulse_spacing, pieces[i]); });
  return pieces;
}

/// Returns the note about them.
std::string leaveOutBlunders(const std::vector<Contour>& detected, std::vector<ShorePoint>& shore) {
  Eigen::AlignedBox2d box;
  for (const Contour& contour : detected) {
    for (const Vertex& vertex : contour.vertices) box.extend(vertex.position.head<2>());
  }
  const std::size_t before = shore.size();
  eraseIf(shore, [&](const ShorePoint& point) {
    return !box.isEmpty() &&
           box.exteriorDistance(point.vertex.position.head<2>()) > box.diagonal().norm();
  });
  return shore.size() == before
             ? ""
             : "Stray returns lie far outside the survey, and were left out of its outline.";
}

}  // namespace

Voids findVoids(std::vector<ShorePoint> shore, const std::vector<Contour>& detected,
                double pulse_spacing, const Options& options) {
  Voids voids;
  voids.coverage.pulse_spacing = pulse_spacing;
  voids.note = leaveOutBlunders(detected, shore);
  if (shore.empty()) return voids;
  std::vector<Piece> pieces = piecesOf(Ground(std::move(shore), pulse_spacing), pulse_spacing);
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
