#pragma once

#include "support/shapes.h"

namespace pcl::lodd::test {

/// The centres of four holes of 0.24 m in a board of 1.4 by 1 m, which faces the origin.
Points3 boardHoles();

/// The range along a unit ray to that board, or else to a round room behind it.
double rangeInBoardRoom(const Eigen::Vector3d& ray);

Eigen::Vector3d heading(double azimuth_degrees, double elevation_degrees);

/// That room as a spinning lidar sees it, ring by ring, with 1,800 rays to a ring.
Points3 spunBoardRoom(const std::vector<double>& elevations, Random& random);

/// 100 by 100 m of hills at two pulses a square metre, with threeHoles() as ponds. Trees and houses
/// stand on it, whose walls were not hit.
Points3 aerialTile(int trees, int houses, Random& random);

}  // namespace pcl::lodd::test
