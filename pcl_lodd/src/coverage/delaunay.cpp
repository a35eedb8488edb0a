#include "coverage/delaunay.h"

#include <boost/polygon/voronoi_builder.hpp>
#include <boost/polygon/voronoi_diagram.hpp>

namespace pcl::lodd::detail {

// It is the dual of Boost's Voronoi diagram, which stores each edge beside its twin.
Delaunay::Delaunay(std::vector<Eigen::Vector2d> distinct) : places(std::move(distinct)) {
  boost::polygon::default_voronoi_builder builder;
  for (const Eigen::Vector2d& place : places) {
    builder.insert_point(static_cast<std::int32_t>(place.x()),
                         static_cast<std::int32_t>(place.y()));
  }
  boost::polygon::voronoi_diagram<double> diagram;
  builder.construct(&diagram);
  const auto id_of = [&](const auto* edge) {
    return static_cast<Id>(edge - diagram.edges().data());
  };
  edges.reserve(diagram.num_edges());
  cells.assign(diagram.num_vertices(), kOutside);
  for (const auto& dual : diagram.edges()) {
    const Id left = dual.vertex1() == nullptr
                        ? kOutside
                        : static_cast<Id>(dual.vertex1() - diagram.vertices().data());
    const auto from = static_cast<Id>(dual.cell()->source_index());
    if (left != kOutside && (cells[left] == kOutside || from < edges[cells[left]].from)) {
      cells[left] = id_of(&dual);
    }
    edges.push_back({from, left, id_of(dual.next()), id_of(dual.twin()->prev())});
  }
}

Polygon Delaunay::cornersOf(Id cell) const {
  Polygon corners = {Eigen::Vector2d::Zero()};
  for (Id edge = edges[cells[cell]].next; edge != cells[cell]; edge = edges[edge].next) {
    corners.emplace_back(places[edges[edge].from] - firstCorner(cell));
  }
  return corners;
}

}  // namespace pcl::lodd::detail
