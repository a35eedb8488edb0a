#pragma once

#include "geometry/plane.h"
#include "geometry/surface.h"
#include "search/point_tree.h"
#include "segment/sight.h"

namespace pcl::lodd::detail::faces {

/// The k-NN graph of some points, and the plane of each point's neighbours.
struct Surfels {
  /// The k-NN radius is then two spacings, so that a face four spacings wide has a flat middle.
  static constexpr std::size_t kLinks = 12;
  using Links = std::array<PointId, kLinks>;
  /// Neighbours of less roughness are a sheet. Fitted on simulated scans and on the labelled CAD
  /// models, so that noise of a third of a spacing needs no merging.
  static constexpr float kSheet = 0.36F;

  /// The tree must outlive it, and have more than kLinks points.
  Surfels(const PointTree& points, Sight seen);

  std::size_t size() const { return tree.size(); }
  Eigen::Vector3d position(PointId id) const { return tree.position(id).cast<double>(); }
  double spacing(PointId id) const { return radius[id] / 2; }

  /// Sets a point's normal and roughness from the neighbours that count, and returns their
  /// thickness.
  template <typename Counts>
  float fitPlane(PointId id, const Counts& counts) {
    const Eigen::Vector3f own = tree.position(id);
    Moments moments;
    moments.add(Eigen::Vector3f::Zero());
    for (const PointId other : links[id]) {
      if (counts(other)) moments.add(tree.position(other) - own);
    }
    return setPlane(id, moments.plane(), moments.count());
  }

  /// Turns `tolerance` from each plane's thickness into what its name says.
  void estimateNoise();

  /// An even sample of about `wanted` of some points.
  Observations observe(const std::vector<PointId>& ids, std::size_t wanted) const;

  /// The mean of some values over each point and its neighbours.
  Buffer<float> smoothed(const Buffer<float>& values) const;

  const PointTree& tree;
  Sight sight;
  Buffer<Links> links;
  /// Of either sign.
  Buffer<Eigen::Vector3f> normal;
  /// The k-NN radius.
  Buffer<float> radius;
  /// Plane::roughness, or 1 where the neighbours show no plane.
  Buffer<float> roughness;
  /// How far noise may take a point from its surface.
  Buffer<float> tolerance;
  /// Whether its LoDD is too high for a sharp crease or an edge.
  Buffer<std::uint8_t> interior;

 private:
  float setPlane(PointId id, Plane plane, float points);
};

/// The ids, ordered by rising value. Ties go to the lower id.
std::vector<PointId> orderedBy(const Buffer<float>& values, std::vector<PointId> ids);

}  // namespace pcl::lodd::detail::faces
