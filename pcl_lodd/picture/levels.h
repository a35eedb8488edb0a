// Chooses how many points to draw, so that a frame's cost goes by the window and not the cloud.
#pragma once

#include <Eigen/Geometry>

#include "picture/splats.h"

namespace pcl::lodd::picture {

/// Splats that lie together, in such an order that any first few are spread over them all.
struct Chunk {
  int first = 0;
  int count = 0;
  Eigen::AlignedBox3f box;
  /// That of its wider discs.
  float radius = 0;
};

/// Deals the splats into chunks, and reorders them within each.
std::vector<Chunk> chunksOf(Splats& splats);

/// Runs of splats, as OpenGL takes them.
struct Level {
  std::vector<int> firsts;
  std::vector<int> counts;
  /// Discs are drawn at least this wide, to cover for those that are left out.
  float least_pixels = 0;
};

/// Leaves out the chunks that are out of sight, and thins those whose discs are the smallest on
/// the screen, until about `budget` points are left. `to_clip` is the camera's whole projection,
/// and `pixels` is the size of a unit length where that gives a w of 1.
Level levelFor(const std::vector<Chunk>& chunks, const Eigen::Matrix4d& to_clip, double pixels,
               std::size_t budget);

}  // namespace pcl::lodd::picture
