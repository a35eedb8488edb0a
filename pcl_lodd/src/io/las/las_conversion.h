#pragma once

#include "io/cloud/cloud.h"
#include "io/las/las_header.h"

namespace pcl::lodd::detail {

/// The header under which a cloud is written, short of its extra bytes and its counts. It also
/// gives the cloud's coordinates, colour, intensity, time and flags the form that LAS asks for.
LasHeader convertForLas(Cloud& cloud);

}  // namespace pcl::lodd::detail
