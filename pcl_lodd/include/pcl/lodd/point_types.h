#pragma once

#include <pcl/point_types.h>
#include <pcl/register_point_struct.h>

#include <cstdint>

namespace pcl {

/** \brief All that LoDDBoundaryEstimation finds out about a point. */
struct LoDDBoundary {
  /** The method's score; NaN for an invalid point. */
  float lodd_score = 0;
  /** A value of lodd::PointClass. */
  std::uint8_t lodd_class = 0;
  /** The id of the point's loop, or -1. */
  std::int32_t lodd_loop = -1;
};

}  // namespace pcl

// clang-format off
POINT_CLOUD_REGISTER_POINT_STRUCT(pcl::LoDDBoundary,  // NOLINT: PCL's macro
    (float, lodd_score, lodd_score)
    (std::uint8_t, lodd_class, lodd_class)
    (std::int32_t, lodd_loop, lodd_loop))
// clang-format on
