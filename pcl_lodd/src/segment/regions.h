// Divides surfels into regions, each of which one Surface fits, and groups those into faces.
#pragma once

#include <map>
#include <utility>

#include "segment/surfels.h"

namespace pcl::lodd::detail::faces {

constexpr int kNone = -1;

/// The cosine of the least angle of a crease, 17 degrees. Chosen below the 20 of a shallow chamfer.
constexpr double kCreaseCosine = 0.956;

struct Region {
  Surface surface;
  /// In rising order. A region that has lost all its nodes keeps its place in the list.
  std::vector<PointId> nodes;
  /// A free face has many regions, and any other has one.
  int face = kNone;
};

struct Regions {
  explicit Regions(Surfels& of) : surfels(of), labels(of.size(), kNone) {}

  const Surface& surfaceAt(PointId node) const { return list[labels[node]].surface; }
  int faceAt(PointId node) const { return labels[node] == kNone ? kNone : list[labels[node]].face; }
  /// Whether all of a node's neighbours have its label.
  bool isInner(PointId node) const {
    const Surfels::Links& links = surfels.links[node];
    int differences = 0;
    for (const PointId other : links) differences |= labels[other] ^ labels[node];
    return differences == 0;
  }
  /// Makes the regions' lists of nodes agree with the labels.
  void collect();

  Surfels& surfels;
  /// Each node's region, or kNone.
  std::vector<int> labels;
  std::vector<Region> list;
  /// The pairs of regions that no one surface fitted, and how many nodes they then had.
  std::map<std::pair<int, int>, std::size_t> unlike;
};

/// What the links between two regions show.
struct Border {
  int first, second;
  double links = 0;
  /// The sums of the absolute cosine between the surfaces, and of their distance in tolerances.
  double cosines = 0, steps = 0;
  /// Above 0 if the normals of both surfaces are on the same side of the body.
  double agreement = 0;

  bool isSmooth() const;
};

/// The longest comes first.
std::vector<Border> bordersOf(const Regions& regions, bool with_agreement = false);

/// The borders that are no crease. Two fits that meet at an angle may only be facets of one smooth
/// bend, so the nodes along a border have the last word.
std::vector<Border> smoothBorders(const Regions& regions);

/// Grows regions among the nodes that have none, from the flattest first. LoDD screens the seeds,
/// unless `narrow` faces are sought, which have no interior.
void growRegions(Regions& regions, bool narrow);

/// Gives each node on a border or outside all regions to the adjacent one that predicts it best.
void assignNodes(Regions& regions);

/// The nodes of regions from which a surface that belongs to none turns away, such as a narrow
/// wall.
std::vector<PointId> feetOfWalls(const Regions& regions);

/// Frees those feet, and gives each free node the plane of its free neighbours alone. A face too
/// narrow to have had a flat neighbourhood can then be grown.
void exposeNarrowFaces(Regions& regions);

/// Drops slices of clutter, joins adjacent regions that one surface fits, and shares out those that
/// only round a crease.
void mergeRegions(Regions& regions);

/// Fits each region for the last time, and numbers the faces. Returns how many there are.
int groupIntoFaces(Regions& regions);

/// What a cloud says about its outside.
struct Outside {
  Eye eye;
  /// Gives the cloud's own normal near a position. It may be empty.
  std::function<Eigen::Vector3d(const Eigen::Vector3d&)> normal_near;
};

/// Turns the normals to the eye, or else as the cloud's own are, or else to a closed body's
/// outside, or else up.
void orientRegions(Regions& regions, const Outside& outside);

}  // namespace pcl::lodd::detail::faces
