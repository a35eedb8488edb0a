#pragma once

#include "core/progress.h"
#include "score/point_scores.h"

namespace pcl::lodd::detail {

/// Neighbours in the screen, which is the paper's usual k. Their k-NN radius is 2.5 spacings.
constexpr std::size_t kScreenK = 20;

/// The shape of a point's neighbours.
enum class Spread : std::uint8_t {
  sheet,   ///< Flat and two-dimensional.
  raised,  ///< A sheet, from which the point stands off.
  line,    ///< One-dimensional, as on a scan line or a wire.
  volume   ///< Thick, as in noise, in foliage or at a crease.
};

/// Whether points may lie anywhere, or all lie on one smooth sheet because they were projected.
enum class Space : std::uint8_t { solid, sheet };

/// The points of a cloud, and what each one's nearest neighbours show of the surface there.
struct LocalGeometry {
  /// Sets the values of a leaf's points and returns true, if they are known without a search.
  using Known = std::function<bool(const PointTree::Leaf&, LocalGeometry&)>;

  /// `points` must outlive it.
  explicit LocalGeometry(const PointTree& unique, const Progress& progress = {},
                         const Known& known = {});

  /// Gives a point the values of a point of another surface.
  void copy(PointId id, const LocalGeometry& other, PointId theirs);

  /// Whether the neighbours lie on all sides of the point.
  bool enclosed(PointId id) const { return gap[id] < knn_radius[id]; }
  bool flat(PointId id) const { return spread[id] <= Spread::raised; }

  const PointTree& tree;
  Buffer<float> lodd;
  /// The distance to the last neighbour.
  Buffer<float> knn_radius;
  /// The radius of the widest empty disc that touches the point in its tangent plane, up to
  /// `knn_radius`. It is that radius too in a clump, where a point is repeated with a little noise.
  Buffer<float> gap;
  /// How well the point lies in the middle of its neighbours. Resampling keeps the highest first.
  Buffer<float> centred;
  Buffer<Spread> spread;
};

/// LocalGeometry::knn_radius and LocalGeometry::spread of one point.
struct Screened {
  float knn_radius;
  Spread spread;
};

/// Serves where a few points are all that is needed. The tree must have more than kScreenK points.
Screened screenPoint(const PointTree& tree, PointId id);

/// The k-NN radius that one point in twenty exceeds; 0 if there are no points.
float longKnnRadius(const LocalGeometry& geometry);

}  // namespace pcl::lodd::detail
