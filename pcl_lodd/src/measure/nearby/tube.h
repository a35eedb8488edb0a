#pragma once

#include <optional>

#include "measure/nearby/band.h"

namespace pcl::lodd::detail {

/// The straight wall beside the end of a tube or a duct.
struct Tube {
  Eigen::Vector3d axis;
  /// Points from all round it.
  Positions wall;
};

/// The tube that the points in a band form. Nothing if its wall flares.
std::optional<Tube> tubeIn(const Band& band, const Positions& near);

}  // namespace pcl::lodd::detail
