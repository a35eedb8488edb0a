#include "faces/loops.h"

#include "boundary/measure.h"
#include "core/statistics.h"
#include "faces/creases.h"
#include "measure/fit_shapes.h"
#include "faces/tune.h"

namespace pcl::lodd::detail::faces {
namespace {

constexpr Row kNoRow = std::numeric_limits<Row>::max();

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

}  // namespace

Traced traceFace(const Segmentation& faces, int face, const Scan& scan, const Viewpoint& viewpoint,
                 const Options& options) {
  const Segmentation::Part& part = faces.parts[face];
  std::vector<Row> rows;
  std::vector<Eigen::Vector3d> positions;
  Sensor sensor{viewpoint.position, viewpoint.by_pixels ? scan.sensor().width : 0};
  const bool by_rays = viewpoint.by_pixels || (viewpoint.by_rays && TUNE(RAYS, 1));
  for (const PointId point : part.points) {
    if (viewpoint.by_pixels) {
      faces.tree.forEachRow(point, [&](Row row) { rows.push_back(row); });
      continue;
    }
    rows.push_back(faces.tree.row(point));
    // With its noise taken out, a face needs no resampling. A ray must keep its direction, though.
    const bool moved = !by_rays && part.surface != nullptr;
    positions.push_back(moved ? faces.points.toWorld(faces.onSurface(point)) : faces.points.world(rows.back()));
  }
  if (viewpoint.by_pixels) {
    rows = cropped(rows, sensor.width);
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
  // Causes take the whole scan, so they are found later.
  traced.viewpoint.has_sensor = traced.viewpoint.by_rays;
  finish(traced, alone, [&](std::vector<Contour>& contours) { fitShapes(contours, own, traced.viewpoint); });
  for (Contour& contour : traced.boundary.contours) {
    for (Vertex& vertex : contour.vertices) vertex = {faces.points.world(rows[vertex.row]), rows[vertex.row]};
    Loop& loop = contour.loop;
    loop.face = face;
    loop.cause = Cause::unknown;
    if (circlesAxis(faces, part.surface, contour)) loop.kind = LoopKind::rim, loop.missing = 0;
  }
  return traced;
}

Edge::Edge(const Segmentation& faces, const Contour& contour) {
  std::vector<Crossing> crossings;
  std::vector<double> radii;
  for (const Vertex& vertex : contour.vertices) {
    const PointId point = faces.tree.closest(faces.points.local(vertex.row)).id;
    const PointId node = nodes.emplace_back(faces.nodes.of(point));
    const Eigen::Vector3d own = places.emplace_back(faces.onSurface(point));
    beyond.push_back(kNone);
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
}

}  // namespace pcl::lodd::detail::faces
