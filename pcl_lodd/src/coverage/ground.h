// The second half of finding data voids: the shores of all tiles part the ground into pieces.
#pragma once

#include "coverage/delaunay.h"
#include "coverage/shore.h"

namespace pcl::lodd::detail {

/// The Delaunay cells of a survey's shore, and what each is.
struct Ground {
  enum class Kind { land, enclosed_void, open_void, outside };

  /// The shore must not be empty. Throws std::invalid_argument if it spans a million voids' sides.
  Ground(std::vector<ShorePoint> shore, double pulse_spacing);

  /// The piece on the left of an edge, which is named by its first cell; or Delaunay::kOutside.
  Delaunay::Id pieceAt(Delaunay::Id edge) const {
    const Delaunay::Id cell = mesh.edges[edge].left;
    return cell == Delaunay::kOutside ? cell : pieces[cell];
  }

  /// The return at each of the mesh's places.
  std::vector<Vertex> returns;
  Delaunay mesh{{}};
  /// For each cell. A piece is the cells of one kind that are joined by their sides.
  std::vector<Kind> kinds;
  std::vector<Delaunay::Id> pieces;

 private:
  /// Whether land lies to the left of a direction from one of the places.
  using LandTest = std::function<bool(Delaunay::Id, const Eigen::Vector2d&)>;

  void findPieces();
  void absorbCrumbs(Kind kind, Kind into);
  void trimOpenVoids(const LandTest& has_land);
};

}  // namespace pcl::lodd::detail
