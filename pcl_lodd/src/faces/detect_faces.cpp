// The method for faces, as its stages. docs/faces.md describes each.
#include "faces/detect_faces.h"

#include "boundary/measure.h"
#include "core/parallel.h"
#include "core/statistics.h"
#include "faces/creases.h"
#include "faces/loops.h"
#include "measure/fit_shapes.h"
#include "pipeline/crop.h"
#include "pipeline/labels.h"
#include "pipeline/note.h"
#include "pipeline/scores.h"
#include "pipeline/verdict.h"

namespace pcl::lodd::detail {
namespace faces {
namespace {

// The shares of a typical run that are done when the faces are found, and when they are traced.
constexpr double kSegmented = 0.5, kTraced = 0.9;

Outside outsideOf(Scan& scan, const Viewpoint& viewpoint) {
  if (viewpoint.has_sensor) return {scan.points().toLocal(viewpoint.position), {}};
  if (!scan.sensor().normals) return {};
  return {{}, [&tree = scan.tree(), &normals = scan.sensor().normals](const Eigen::Vector3d& at) {
            const Eigen::Vector3d normal =
                normals(static_cast<int>(tree.row(tree.closest(at.cast<float>()).id)));
            return normal.allFinite() ? normal.normalized() : Eigen::Vector3d::Zero().eval();
          }};
}

/// The side of a loop that is outside its face. It is zero at a tube's end, which has no such side.
Eigen::Vector3d outsideAlong(const Segmentation& found, const Contour& contour) {
  // Chosen: the loop is within about 70 degrees of its face.
  constexpr double kLeastCosine = 0.3;
  constexpr std::size_t kVertices = 16;
  const double cosine =
      sampledQuantile(contour.vertices.size(), kVertices, 0.5, [&](std::size_t i) {
        const PointId point = found.tree.closest(found.points.local(contour.vertices[i].row)).id;
        return found.surfaceOf(point).at(found.onSurface(point)).normal.dot(contour.loop.normal);
      });
  return (std::abs(cosine) > kLeastCosine ? cosine : 0) * contour.loop.normal;
}

/// Leaves out the gaps that are none by what else is known of the points, such as a mesh's faces.
void reviseGaps(const Revision& revise, const Points& points, Traced& traced) {
  std::vector<Contour>& all = traced.boundary.contours;
  const auto gaps = std::stable_partition(all.begin(), all.end(), [](const Contour& contour) {
    return contour.loop.relief != Relief::gap;
  });
  Traced own{{{gaps, all.end()}, {}}, traced.view, traced.viewpoint, traced.edges};
  all.erase(gaps, all.end());
  revise(points, own);
  std::copy_if(own.boundary.contours.begin(), own.boundary.contours.end(), std::back_inserter(all),
               [](const Contour& contour) { return contour.loop.face != kNone; });
}

/// Describes each face, and gathers the loops of all.
void traceFaces(const Segmentation& found, const Scan& scan, const Options& options, Traced& all,
                Result& result, const Progress& progress) {
  std::vector<std::vector<Contour>> contours(found.parts.size());
  std::vector<Sampling> samplings(found.parts.size());
  result.faces.resize(found.parts.size());
  const auto trace = [&](std::size_t id) {
    Face& face = result.faces[id] = describe(found, static_cast<int>(id));
    Traced own = traceFace(found, face.id, scan, all.viewpoint, options);
    samplings[id] = own.edges.sampling;
    contours[id] = std::move(own.boundary.contours);
    addSmallHoles(found, face.id, result.creases, contours[id]);
    for (Contour& contour : contours[id]) contour.outside = outsideAlong(found, contour);
    if (face.type == FaceType::plane) face.outline = outlineOf(found, face.id, contours[id]);
    advance(progress, id, found.parts.size());
  };
  // A face that holds much of the cloud gets all threads, and the others get one each.
  const auto isLarge = [&](std::size_t id) {
    return 4 * found.parts[id].points.size() > found.tree.size();
  };
  for (std::size_t id = 0; id < found.parts.size(); ++id) {
    if (isLarge(id)) trace(id);
  }
  parallelEach(found.parts.size(), 1, [&](std::size_t id) {
    if (!isLarge(id)) trace(id);
  });
  std::vector<Sampling> places;
  for (std::size_t id = 0; id < found.parts.size(); ++id) {
    std::move(contours[id].begin(), contours[id].end(), std::back_inserter(all.boundary.contours));
    places.insert(places.end(), 1 + found.parts[id].points.size() / kScreenK, samplings[id]);
  }
  all.edges.sampling = typicalOf(places);
}

void measureHoles(const Segmentation& found, Scan& scan, const Viewpoint& viewpoint,
                  std::vector<Contour>& contours) {
  const auto isHole = [](const Contour& contour) { return contour.loop.kind == LoopKind::hole; };
  // Rays that end on other faces tell a hole's cause, and where sparse rings pass its edge.
  std::vector<Contour> seen;
  if (viewpoint.has_sensor)
    std::copy_if(contours.begin(), contours.end(), std::back_inserter(seen), isHole);
  fitShapes(seen, scan, viewpoint);
  for (const Contour& whole : seen) {
    Loop& hole = contours[whole.loop.id].loop;
    hole.cause = whole.loop.cause;
    if (whole.loop.shape.type == ShapeType::circle && hole.shape.type != ShapeType::circle) {
      hole.shape = whole.loop.shape, hole.diameter = whole.loop.diameter;
    }
  }
  parallelEach(contours.size(), 1, [&](std::size_t i) {
    if (!isHole(contours[i])) return;
    Loop& hole = contours[i].loop;
    const Edge edge(found, contours[i]);
    measureByWall(found, edge, hole);
    if (!findRelief(found, edge, hole)) contours[i].vertices.clear();
  });
  eraseIf(contours, [](const Contour& contour) { return contour.vertices.empty(); });
}

/// Adds the points of loops that run beside a wall's other side. That edge has no points of its
/// own.
void addThinEdges(const Segmentation& found, const std::vector<Contour>& contours,
                  std::vector<PointId>& points) {
  const Regions& regions = found.regions;
  for (const Contour& contour : contours) {
    for (const Vertex& vertex : contour.vertices) {
      const PointId point = found.tree.closest(found.points.local(vertex.row)).id;
      const Eigen::Vector3d place = found.onSurface(point),
                            normal = found.surfaceOf(point).at(place).normal;
      const auto isBehind = [&](PointId other) {
        return regions.labels[other] != kNone &&
               regions.surfaceAt(other).at(place).normal.dot(normal) < -kCreaseCosine;
      };
      const Surfels::Links& links = regions.surfels.links[found.nodes.of(point)];
      if (std::any_of(links.begin(), links.end(), isBehind)) points.push_back(point);
    }
  }
}

/// A point in no face was not checked for holes.
void labelFaces(const Segmentation& found, Result& result) {
  result.face_ids.assign(result.classes.size(), kNone);
  parallelEach(found.tree.size(), kLightGrain, [&](PointId point) {
    found.tree.forEachRow(point, [&](Row row) {
      result.face_ids[row] = found.faceOf(point);
      if (result.face_ids[row] != kNone) result.classes[row] = PointClass::interior;
    });
  });
  for (Face& face : result.faces) face.indices.reserve(found.parts[face.id].points.size());
  for (std::size_t row = 0; row < result.face_ids.size(); ++row) {
    if (result.face_ids[row] != kNone)
      result.faces[result.face_ids[row]].indices.push_back(static_cast<int>(row));
  }
}

}  // namespace
}  // namespace faces

Result detectFaces(Scan& scan, const Options& options, const Progress& progress,
                   const Revision& revise) {
  using namespace faces;
  if (options.method != Method::automatic)
    throw std::invalid_argument("faces need the automatic method");
  if (scan.points().dimensions() != 3)
    throw std::invalid_argument("faces need points in three dimensions");
  Traced traced = [&] {
    const auto view = chooseView({scan, options.view, nullptr, {}});
    return Traced{{}, view->name, view->viewpoint, {}};
  }();
  const Viewpoint& viewpoint = traced.viewpoint;
  Result result = scored(scan, viewpoint, options);
  scan.forgetGeometry();
  std::replace(result.classes.begin(), result.classes.end(), PointClass::interior,
               PointClass::unchecked);
  auto filtered = Diagnostics::NoHole::no_reason;
  if (scan.tree().size() > Surfels::kLinks) {
    // 1. Find the scale of each place, grow regions there, and group them into faces.
    const Segmentation found(scan.points(), scan.tree(), outsideOf(scan, viewpoint),
                             viewpoint.by_rays);
    // 2. Intersect the faces.
    Creases creases = findCreases(found);
    result.creases = std::move(creases.lines);
    // 3. Trace each face by itself.
    traceFaces(found, scan, options, traced, result, stageOf(progress, kSegmented, kTraced));
    rimsAtCuts(traced.boundary.contours, scan, options);
    // 4. Look into each hole.
    filtered = finish(traced, options, [&](std::vector<Contour>& contours) {
      measureHoles(found, scan, viewpoint, contours);
      if (revise) reviseGaps(revise, scan.points(), traced);
    });
    labelFaces(found, result);
    label(traced.boundary, scan, viewpoint, result);
    if (!viewpoint.by_rays) addThinEdges(found, traced.boundary.contours, creases.points);
    for (const PointId point : creases.points) {
      scan.tree().forEachRow(point, [&](Row row) { result.classes[row] = PointClass::crease; });
    }
  }
  result.face_ids.resize(result.classes.size(), kNone);
  result.loops = numberedLoops(traced.boundary);
  giveVerdict(traced, filtered, options, result);
  result.unchecked =
      std::count(result.classes.begin(), result.classes.end(), PointClass::unchecked);
  if (result.faces.empty()) {
    result.diagnostics.no_hole = Diagnostics::NoHole::no_faces;
    result.note = noteOf(result);
  }
  advance(progress, 1, 1);
  return result;
}

}  // namespace pcl::lodd::detail
