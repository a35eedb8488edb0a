#include "faces/loops.h"

#include <set>

#include "boundary/measure.h"
#include "core/statistics.h"
#include "faces/creases.h"
#include "measure/fit_shapes.h"
#include "measure/shape.h"

namespace pcl::lodd::detail::faces {
namespace {

constexpr Row kNoRow = std::numeric_limits<Row>::max();
// In vertices, and in k-NN radii. Chosen to be about the smallest hole that tracing finds.
constexpr std::size_t kLongestBay = 14;
constexpr double kDeepestBay = 3;

/// The pixels of a face's bounding box in an image, with kNoRow for those of other faces. `width`
/// becomes that of the box.
std::vector<Row> cropped(const std::vector<Row>& rows, int& width) {
  Eigen::AlignedBox2i box;
  const auto pixelOf = [width](Row row) { return Eigen::Vector2i(row % width, row / width); };
  for (const Row row : rows) box.extend(pixelOf(row));
  // RangeGrid takes no smaller image.
  const Eigen::Vector2i sizes = (box.sizes().array() + 1).max(8);
  std::vector<Row> pixels(sizes.prod(), kNoRow);
  for (const Row row : rows) {
    const Eigen::Vector2i pixel = pixelOf(row) - box.min();
    pixels[pixel.y() * sizes.x() + pixel.x()] = row;
  }
  width = sizes.x();
  return pixels;
}

/// Whether a loop goes round the axis of its own face, as the narrow end of a cone does.
bool circlesAxis(const Segmentation& faces, const Surface* surface, const Contour& contour) {
  if (surface == nullptr || !surface->hasAxis()) return false;
  const Eigen::Matrix<double, 2, 3> axes = planeAxes(surface->axis);
  Polygon polygon;
  for (const Vertex& vertex : contour.vertices) {
    polygon.emplace_back(axes * (vertex.position - faces.points.toWorld(surface->origin)));
  }
  return contains(polygon, Eigen::Vector2d::Zero());
}

/// The points of a face along a closed crease, if the face lies around it.
std::optional<Contour> holeAlong(const Segmentation& faces, int face, const Crease& crease) {
  Contour ring;
  for (const Eigen::Vector3d& point : crease.points) ring.vertices.push_back({point, 0});
  measure(ring);
  const Polygon polygon = flatten(ring);
  const Eigen::Matrix<double, 2, 3> axes = planeAxes(ring.loop.normal);
  Contour hole;
  std::vector<Neighbour> near;
  int votes = 0;
  for (const Eigen::Vector3d& place : crease.points) {
    faces.tree.nearest(faces.points.toLocal(place), kScreenK, near);
    eraseIf(near, [&](const Neighbour& point) { return faces.faceOf(point.id) != face; });
    if (near.empty()) continue;
    const Row row = faces.tree.row(near[0].id);
    if (std::none_of(hole.vertices.begin(), hole.vertices.end(),
                     [&](const Vertex& v) { return v.row == row; })) {
      hole.vertices.push_back({faces.points.world(row), row});
    }
    const PointId far = near.back().id;
    const Eigen::Vector3d normal = faces.surfaceOf(far).at(faces.onSurface(far)).normal;
    // The face is within 45 degrees of the ring's plane, and outside the ring.
    const bool around =
        2 * square(normal.dot(ring.loop.normal)) > 1 &&
        !contains(polygon, axes * (faces.points.toWorld(faces.onSurface(far)) - ring.loop.center));
    votes += around ? 1 : -1;
  }
  if (votes <= 0 || hole.vertices.size() < 3) return std::nullopt;
  measure(hole);
  hole.loop.face = face;
  hole.loop.missing = ring.loop.area * static_cast<double>(faces.parts[face].points.size()) /
                      faces.parts[face].area * square(faces.points.scale());
  const Viewpoint in_space;
  hole.loop.shape = ShapeFitter(hole, in_space).shape();
  return hole;
}

}  // namespace

void addSmallHoles(const Segmentation& faces, int face, const std::vector<Crease>& creases,
                   std::vector<Contour>& contours) {
  std::set<Row> traced;
  for (const Contour& contour : contours) {
    for (const Vertex& vertex : contour.vertices) traced.insert(vertex.row);
  }
  for (const Crease& crease : creases) {
    if (!crease.closed || (crease.faces[0] != face && crease.faces[1] != face)) continue;
    std::optional<Contour> hole = holeAlong(faces, face, crease);
    if (!hole || circlesAxis(faces, faces.parts[face].surface, *hole)) continue;
    const auto isTraced = [&](const Vertex& vertex) { return traced.count(vertex.row) > 0; };
    if (std::none_of(hole->vertices.begin(), hole->vertices.end(), isTraced))
      contours.push_back(std::move(*hole));
  }
}

Traced traceFace(const Segmentation& faces, int face, const Scan& scan, const Viewpoint& viewpoint,
                 const Options& options) {
  const Segmentation::Part& part = faces.parts[face];
  std::vector<Row> rows;
  std::vector<Eigen::Vector3d> positions;
  const bool organised = viewpoint.by_pixels && !scan.isBinned();
  Sensor sensor{viewpoint.position, organised ? scan.sensor().width : 0};
  const bool by_rays = viewpoint.by_rays;
  rows.reserve(part.points.size());
  if (!organised) positions.reserve(part.points.size());
  for (const PointId point : part.points) {
    if (organised) {
      faces.tree.forEachRow(point, [&](Row row) { rows.push_back(row); });
      continue;
    }
    rows.push_back(faces.tree.row(point));
    // With its noise taken out, a face needs no resampling. A ray must keep its direction, though.
    const bool moved = !by_rays && part.surface != nullptr;
    positions.push_back(moved ? faces.points.toWorld(faces.onSurface(point))
                              : faces.points.world(rows.back()));
  }
  if (organised) {
    rows = cropped(rows, sensor.width);
    positions.reserve(rows.size());
    for (const Row row : rows) {
      positions.push_back(row == kNoRow ? Eigen::Vector3d::Constant(NAN) : faces.points.world(row));
    }
  }
  Scan own(Points(MatrixRef<double>(asRows(positions))), sensor,
           by_rays ? std::optional(viewpoint.position) : std::nullopt);
  Options alone;
  alone.sensitivity = options.sensitivity;
  alone.view = by_rays ? View::sensor : View::surface;
  Traced traced = [&] {
    try {
      return traceScan(own, alone);
    } catch (const std::invalid_argument&) {
      // The sensor sees this face edge-on.
      alone.view = View::surface;
      return traceScan(own, alone);
    }
  }();

  // A face's loop lies in one surface, and its cause takes the whole scan, so that is found later.
  traced.viewpoint.has_sensor = false;
  arrange(traced.boundary.contours, viewpoint.position);
  fitShapes(traced.boundary.contours, own, traced.viewpoint);
  for (Contour& contour : traced.boundary.contours) {
    for (Vertex& vertex : contour.vertices)
      vertex = {faces.points.world(rows[vertex.row]), rows[vertex.row]};
    Loop& loop = contour.loop;
    loop.face = face;
    if (circlesAxis(faces, part.surface, contour)) loop.kind = LoopKind::rim, loop.missing = 0;
  }
  return traced;
}

Edge::Edge(const Segmentation& faces, const Contour& contour) {
  std::vector<Crossing> crossings;
  std::vector<double> radii;
  std::vector<const Surface*> surfaces;
  for (const Vertex& vertex : contour.vertices) {
    const PointId point = faces.tree.closest(faces.points.local(vertex.row)).id;
    const PointId node = nodes.emplace_back(faces.nodes.of(point));
    const Eigen::Vector3d own = places.emplace_back(faces.onSurface(point));
    beyond.push_back(kNone);
    surfaces.push_back(&faces.surfaceOf(point));
    double least = radii.emplace_back(faces.regions.surfels.radius[node]);
    crossings.clear();
    findCrossings(faces.regions, node, crossings);
    for (const Crossing& crossing : crossings) {
      // A merged node may belong to the face beyond.
      const bool mine = faces.regions.faceAt(node) == contour.loop.face;
      if (!mine && faces.regions.faceAt(crossing.other) != contour.loop.face) continue;
      const int label = faces.regions.labels[mine ? crossing.other : node];
      Eigen::Vector3d place = own;
      if (intersect({&faces.surfaceOf(point), &faces.regions.list[label].surface}, place) &&
          (place - own).norm() < least) {
        least = (place - own).norm(), places.back() = place, beyond.back() = label;
      }
    }
  }
  radius = quantile(radii, 0.5);
  // A chance gap in the sampling makes a short bay between two places on creases.
  const std::vector<int> known = beyond;
  const std::size_t count = places.size();
  for (std::size_t i = 0; i < count; ++i) {
    std::size_t back = 0, ahead = 0;
    while (back < kLongestBay && known[(i + kLongestBay * count - back) % count] == kNone) ++back;
    while (ahead < kLongestBay && known[(i + ahead) % count] == kNone) ++ahead;
    if (known[i] != kNone || back + ahead >= kLongestBay) continue;
    const Eigen::Vector3d own = places[i];
    double least = kDeepestBay * radius;
    for (const int label :
         {known[(i + kLongestBay * count - back) % count], known[(i + ahead) % count]}) {
      Eigen::Vector3d place = own;
      if (intersect({surfaces[i], &faces.regions.list[label].surface}, place) &&
          (place - own).norm() < least) {
        least = (place - own).norm(), places[i] = place, beyond[i] = label;
      }
    }
  }
}

}  // namespace pcl::lodd::detail::faces
