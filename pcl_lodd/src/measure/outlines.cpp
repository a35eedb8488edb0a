#include "measure/outlines.h"

#include "core/parallel.h"
#include "core/statistics.h"
#include "geometry/outline.h"
#include "geometry/slab.h"
#include "measure/nearby/band.h"
#include "measure/shape_frame.h"

namespace pcl::lodd::detail {
namespace {

// In steps: how far the last points stray from a straight edge. Fitted: from 0.9 up, a randomly
// sampled roof keeps its six corners, and from 1.5 up a trefoil becomes a triangle.
constexpr double kRaggedSteps = 1;
// A narrow loop has no more tolerance than this share of its diameter, and keeps its form. Chosen.
constexpr double kRaggedShare = 0.1;
// A loop is flat if this share of it is within a step and kWarpInDiameters of its plane. Chosen to
// admit mixed pixels, and a hole half as wide as the pipe that it is in.
constexpr double kFlatShare = 0.9, kWarpInDiameters = 0.1;
// A loop that crosses itself in its plane is folded, if untangling it multiplies its area by this.
// Chosen above what restored corners add to a small loop.
constexpr double kFolded = 1.4;
// The vertices that tell whether a loop is flat, or lies in another.
constexpr std::size_t kVerticesAsked = 64;

/// A closed loop in the plane of its shape.
struct Flattened {
  Polygon loop;
  /// How far from that plane a point still lies in it.
  double thickness = 0;
  /// Of the shape, with any islands.
  double area = 0;
};

bool liesInPlane(const Contour& contour, const Shape& shape, double thickness) {
  const auto height = [&](std::size_t i) {
    return std::abs(inFrameOf(shape, contour.vertices[i].position).z());
  };
  return sampledQuantile(contour.vertices.size(), kVerticesAsked, kFlatShare, height) <= thickness;
}

/// The chords in a quarter circle that keep within half a step of it.
int chordsFor(double radius, double step) {
  // Derived: the fewest leave out 2.6% of a circle's area, and the most 0.16%.
  constexpr double kFewest = 4, kMost = 16;
  return static_cast<int>(
      std::clamp(std::ceil(kPi / 4 * std::sqrt(radius / step)), kFewest, kMost));
}

/// Moves a level outline up or down onto the plane that fits most of its loop, as a roof's does.
void drape(Contour& contour, double step) {
  // Chosen: a plane that is steeper than 70 degrees is a wall or a tree at the loop, and no roof.
  constexpr double kSteepest = 0.34;
  Positions positions;
  for (const Vertex& vertex : contour.vertices) positions.push_back(vertex.position);
  const std::optional<Slab> plane = fitSlab(positions, step);
  if (!plane || std::abs(plane->normal.z()) < kSteepest) return;
  for (Eigen::Vector3d& corner : contour.loop.outline) {
    corner.z() -= plane->height(corner) / plane->normal.z();
  }
}

Flattened outline(Contour& contour, const Viewpoint& viewpoint) {
  Loop& loop = contour.loop;
  Shape& shape = loop.shape;
  shape.area = loop.area;
  shape.perimeter = loop.perimeter;
  loop.outline.clear();
  if (loop.depth_step || !(shape.width > 0)) return {};
  const double step = Band(contour, viewpoint).step;
  Flattened flat{{}, viewpoint.from_above ? INFINITY : step + kWarpInDiameters * loop.diameter};
  for (const Vertex& vertex : contour.vertices) {
    flat.loop.emplace_back(inFrameOf(shape, vertex.position).head<2>());
  }
  Polygon corners;
  if (shape.type != ShapeType::free) {
    const Primitive primitive = primitiveOf(shape);
    Primitive::Parameters gradient;
    shape.area = primitive.area(gradient);
    shape.perimeter = primitive.perimeter();
    corners = primitive.polygon(chordsFor(shape.width / 2, step));
  } else if (liesInPlane(contour, shape, flat.thickness)) {
    const double tolerance = std::min(kRaggedSteps * step, kRaggedShare * loop.diameter);
    corners = simplified(flat.loop, std::vector(flat.loop.size(), tolerance));
    if (signedArea(corners) > kFolded * std::abs(signedArea(flat.loop))) corners.clear();
    if (!corners.empty()) {
      shape.area = signedArea(corners);
      shape.perimeter = perimeterOf(corners);
    }
  }
  loop.outline = inSpace(shape, corners);
  if (viewpoint.from_above) drape(contour, step);
  flat.area = shape.area;
  return flat;
}

/// Whether a rim bounds a piece of surface that lies in a hole, and not before it or behind it.
bool isIslandIn(const Contour& rim, const Loop& hole, const Flattened& flat) {
  const Shape& shape = hole.shape;
  const auto outside = [&](std::size_t i) {
    return contains(flat.loop, inFrameOf(shape, rim.vertices[i].position).head<2>()) ? 0 : 1;
  };
  return inFrameOf(shape, rim.loop.center).head<2>().lpNorm<Eigen::Infinity>() < shape.length / 2 &&
         liesInPlane(rim, shape, flat.thickness) &&
         sampledQuantile(rim.vertices.size(), kVerticesAsked, kFlatShare, outside) == 0;
}

}  // namespace

void outlineLoops(std::vector<Contour>& contours, const Viewpoint& viewpoint) {
  std::vector<Flattened> flats(contours.size());
  parallelEach(contours.size(), 1, [&](std::size_t i) {
    if (contours[i].loop.closed) flats[i] = outline(contours[i], viewpoint);
  });
  // The floor of a recess and the top of a boss are no islands.
  std::vector<std::size_t> holes = sequence<std::size_t>(contours.size());
  eraseIf(holes, [&](std::size_t i) {
    const Loop& loop = contours[i].loop;
    return loop.kind != LoopKind::hole || loop.relief.value_or(Relief::gap) != Relief::gap;
  });
  // An island belongs to the smallest hole around it.
  std::stable_sort(holes.begin(), holes.end(),
                   [&](std::size_t a, std::size_t b) { return flats[a].area < flats[b].area; });
  for (std::size_t rim = 0; rim < contours.size(); ++rim) {
    const double area = flats[rim].area;
    if (contours[rim].loop.kind != LoopKind::rim || area == 0) continue;
    const auto around = std::find_if(holes.begin(), holes.end(), [&](std::size_t hole) {
      return flats[hole].area > area && isIslandIn(contours[rim], contours[hole].loop, flats[hole]);
    });
    if (around == holes.end()) continue;
    double& left = contours[*around].loop.shape.area;
    left = std::max(left - area, 0.0);
  }
}

}  // namespace pcl::lodd::detail
