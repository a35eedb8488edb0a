#pragma once

#include "mesh/topology.h"
#include "view/viewpoint.h"

namespace pcl::lodd::detail {

/// Turns each piece so that its triangles run counter-clockwise as seen from outside. A closed
/// piece faces out of the solid, and so into a cavity. An open one faces up in the top view.
/// Otherwise it faces the sensor, else as the normals of its rows do, else up if it has an upper
/// side, else away from its hollow side.
void faceOutside(Mesh& mesh, const Pieces& pieces,
                 const std::vector<std::vector<std::uint32_t>>& open_cycles,
                 const Viewpoint& viewpoint, const std::function<Eigen::Vector3d(int)>& normal_of);

}  // namespace pcl::lodd::detail
