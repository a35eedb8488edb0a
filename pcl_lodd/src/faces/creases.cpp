#include "faces/creases.h"

#include <Eigen/Geometry>
#include <map>

#include "core/parallel.h"
#include "core/statistics.h"

namespace pcl::lodd::detail::faces {
namespace {

using Eigen::Vector3d;

// All in k-NN radii, and fitted on simulated scans. Both faces have a node this near to a crossing:
constexpr double kSupport = 1.3;
// a crease steps this far ahead, or over a gap of up to this length, or to a corner this far off;
constexpr double kStep = 0.4;
constexpr double kLongestGap = 4;
constexpr double kToCorner = 2;
// and it is at least this long.
constexpr double kShortest = 1.0;
// In spacings: the longest side of a curved crease, with a margin below the two that are promised.
constexpr double kLongestSide = 1.5;
// A step is as long as the sparser face allows, and is cut as the denser one needs. This bounds the
// work where their spacings differ without limit.
constexpr double kMostPieces = 1000;

/// The crossings of two faces, which it puts in order.
class Chainer {
 public:
  Chainer(const Segmentation& faces, std::vector<Crossing> crossings)
      : faces_(faces),
        regions_(faces.regions),
        crossings_(std::move(crossings)),
        tree_(treeOf(crossings_)),
        used_(tree_.size()) {}

  /// Appends each run of crossings as a crease in the local frame.
  void chain(Creases& found) {
    for (PointId first = 0; first < tree_.size(); ++first) {
      if (used_[first]) continue;
      used_[first] = true;
      std::vector<Crossing> run = {at(first)};
      const bool closed = follow(run, 1);
      if (!closed) {
        std::reverse(run.begin(), run.end());
        follow(run, -1);
        endAtCorner(run, -1);
        std::reverse(run.begin(), run.end());
        endAtCorner(run, 1);
      }
      finish(run, closed, found);
    }
  }

 private:
  static PointTree treeOf(const std::vector<Crossing>& crossings) {
    std::vector<Eigen::Vector3f> places;
    places.reserve(crossings.size());
    for (const Crossing& crossing : crossings) places.emplace_back(crossing.position.cast<float>());
    return PointTree(Points::ofLocal(asRows(places)));
  }
  const Crossing& at(PointId id) const { return crossings_[tree_.row(id)]; }
  double radiusAt(const Crossing& c) const {
    return std::max(regions_.surfels.radius[c.own], regions_.surfels.radius[c.other]);
  }
  Vector3d normalAt(const Crossing& c, PointId node) const {
    return regions_.surfaceAt(node).at(c.position).normal;
  }
  Vector3d tangentAt(const Crossing& c) const {
    return normalAt(c, c.own).cross(normalAt(c, c.other)).normalized();
  }

  /// Extends a run along its tangent or against it. True if it returns to its start.
  bool follow(std::vector<Crossing>& run, double way) {
    for (;;) {
      const Crossing last = run.back();
      const Vector3d ahead = way * tangentAt(last);
      const double radius = radiusAt(last);
      // How far ahead another crossing lies on the same branch; NaN if it is not on it.
      const auto advance = [&](const Crossing& other) -> double {
        const Vector3d offset = other.position - last.position;
        const double along = ahead.dot(offset), aside = (offset - along * ahead).norm();
        const bool on =
            aside < radius / 4 + std::abs(along) / 2 && way * ahead.dot(tangentAt(other)) > 0;
        return on ? along : NAN;
      };
      tree_.within(last.position.cast<float>(), square(kLongestGap * radius), near_);
      std::sort(near_.begin(), near_.end());
      const Crossing* next = nullptr;
      double step = 0;
      for (const Neighbour& other : near_) {
        if (used_[other.id]) continue;
        const double along = advance(at(other.id));
        if (!(along > (run.size() > 1 ? -radius : 0))) continue;
        if (next != nullptr && along > kStep * radius) break;
        used_[other.id] = true;
        if (along > step) next = &at(other.id), step = along;
      }
      const double home = advance(run[0]);
      if (run.size() > 3 && home > 0 && home < (next != nullptr ? step : kLongestGap * radius) &&
          (run[0].position - last.position).norm() < kLongestGap * radius) {
        return true;
      }
      if (next == nullptr) return false;
      run.push_back(*next);
    }
  }

  /// Moves the end of a run to where a third face crosses it, if one does nearby. That face has
  /// only a quarter of a disc at the corner, so its nodes may be farther than kSupport.
  void endAtCorner(std::vector<Crossing>& run, double way) const {
    Crossing end = run.back();
    const Vector3d from = end.position, ahead = way * tangentAt(end);
    double least = kToCorner * radiusAt(end);
    bool found = false;
    std::vector<Neighbour> around;
    regions_.surfels.tree.within(from.cast<float>(), square(least + radiusAt(end)), around);
    for (const auto& [squared, third] : around) {
      const int face = regions_.faceAt(third);
      if (face == kNone || face == regions_.faceAt(end.own) || face == regions_.faceAt(end.other))
        continue;
      Vector3d corner = from;
      if (intersect({&regions_.surfaceAt(end.own), &regions_.surfaceAt(end.other),
                     &regions_.surfaceAt(third)},
                    corner) &&
          (corner - from).norm() < least &&
          (corner - regions_.surfels.position(third)).norm() <
              kToCorner * regions_.surfels.radius[third]) {
        least = (corner - from).norm(), end.position = corner, found = true;
      }
    }
    if (!found) return;
    while (!run.empty() && ahead.dot(run.back().position - end.position) >= 0 &&
           (run.back().position - from).norm() <= 2 * least) {
      run.pop_back();
    }
    run.push_back(end);
  }

  void finish(const std::vector<Crossing>& run, bool closed, Creases& found) const {
    Crease crease;
    crease.faces = {regions_.faceAt(run[0].own), regions_.faceAt(run[0].other)};
    crease.closed = closed;
    std::vector<PointId> marked;
    double behind = 0, radii = 0;
    for (std::size_t i = 0; i < run.size(); ++i) {
      const Crossing& from = run[i];
      const Surface &own = regions_.surfaceAt(from.own), &other = regions_.surfaceAt(from.other);
      const double cosine = normalAt(from, from.own).dot(normalAt(from, from.other));
      crease.angle += std::acos(std::clamp(cosine, -1.0, 1.0)) * 180 / kPi / run.size();
      behind -= own.at(regions_.surfels.position(from.other)).distance +
                other.at(regions_.surfels.position(from.own)).distance;
      radii += radiusAt(from) / run.size();
      const Vector3d side =
          run[closed || i + 1 < run.size() ? (i + 1) % run.size() : i].position - from.position;
      const double spacing = std::min(faces_.spacingAt(from.own), faces_.spacingAt(from.other));
      const auto pieces =
          static_cast<int>(std::min(kMostPieces, side.norm() / (kLongestSide * spacing))) + 1;
      for (int half = 0; half < 2 * pieces; ++half) {
        Vector3d place = from.position + side * half / (2 * pieces);
        if (half > 0) intersect({&own, &other}, place);
        if (half % 2 == 0) crease.points.push_back(place);
        const Neighbour point = faces_.tree.closest(place.cast<float>(), square(radiusAt(from)));
        if (point.id != kNoPointId) marked.push_back(point.id);
      }
    }
    crease.convex = behind > 0;
    std::vector<Vector3d>& points = crease.points;
    for (std::size_t i = closed ? 0 : 1; i < points.size(); ++i) {
      crease.length += (points[i] - points[(i > 0 ? i : points.size()) - 1]).norm();
    }
    if (crease.length < kShortest * radii) return;
    const auto isPlane = [&](int face) {
      return faces_.parts[face].surface != nullptr &&
             faces_.parts[face].surface->type == FaceType::plane;
    };
    if (isPlane(crease.faces[0]) && isPlane(crease.faces[1]))
      points = {points.front(), points.back()};
    found.lines.push_back(std::move(crease));
    found.points.insert(found.points.end(), marked.begin(), marked.end());
  }

  const Segmentation& faces_;
  const Regions& regions_;
  std::vector<Crossing> crossings_;
  PointTree tree_;
  std::vector<bool> used_;
  std::vector<Neighbour> near_;
};

}  // namespace

void findCrossings(const Regions& regions, PointId node, std::vector<Crossing>& found) {
  const Surfels& surfels = regions.surfels;
  const int face = regions.faceAt(node);
  if (face == kNone || regions.isInner(node)) return;
  const Surface& own = regions.surfaceAt(node);
  const Vector3d here = own.project(surfels.position(node));
  const auto apart = [&](PointId other) { return (surfels.position(other) - here).squaredNorm(); };
  const Surfels::Links& links = surfels.links[node];
  for (const PointId other : links) {
    const int theirs = regions.faceAt(other);
    if (theirs == kNone || theirs == face ||
        std::any_of(links.begin(), links.end(), [&](PointId rival) {
          return regions.labels[rival] == regions.labels[other] && apart(rival) < apart(other);
        })) {
      continue;
    }
    const Surface& next = regions.surfaceAt(other);
    const Vector3d there = next.project(surfels.position(other));
    Vector3d position = here;
    const double reach = kSupport * std::max(surfels.radius[node], surfels.radius[other]);
    if (intersect({&own, &next}, position) && (position - here).norm() < reach &&
        (position - there).norm() < reach &&
        std::abs(own.at(position).normal.dot(next.at(position).normal)) < kCreaseCosine) {
      found.push_back({position, node, other});
    }
  }
}

Creases findCreases(const Segmentation& faces) {
  const Regions& regions = faces.regions;
  std::map<std::pair<int, int>, std::vector<Crossing>> by_faces;
  for (Crossing crossing : parallelCollect<std::vector<Crossing>>(
           regions.labels.size(), kLightGrain,
           [&](PointId node, auto&found) { findCrossings(regions, node, found); })) {
    if (regions.faceAt(crossing.own) > regions.faceAt(crossing.other))
      std::swap(crossing.own, crossing.other);
    by_faces[{regions.faceAt(crossing.own), regions.faceAt(crossing.other)}].push_back(crossing);
  }
  std::vector<std::vector<Crossing>> groups;
  groups.reserve(by_faces.size());
  for (auto& [pair, crossings] : by_faces) groups.push_back(std::move(crossings));
  std::vector<Creases> each(groups.size());
  parallelEach(groups.size(), 1,
               [&](std::size_t i) { Chainer(faces, std::move(groups[i])).chain(each[i]); });

  Creases all;
  for (Creases& some : each) {
    std::move(some.lines.begin(), some.lines.end(), std::back_inserter(all.lines));
    all.points.insert(all.points.end(), some.points.begin(), some.points.end());
  }
  for (const PointId foot : feetOfWalls(regions)) {
    all.points.push_back(faces.tree.closest(regions.surfels.tree.position(foot)).id);
  }
  std::stable_sort(all.lines.begin(), all.lines.end(),
                   [](const Crease& a, const Crease& b) { return a.length > b.length; });
  for (std::size_t id = 0; id < all.lines.size(); ++id) {
    Crease& crease = all.lines[id];
    crease.id = static_cast<int>(id);
    crease.length /= faces.points.scale();
    for (Vector3d& point : crease.points) point = faces.points.toWorld(point);
  }
  return all;
}

}  // namespace pcl::lodd::detail::faces
