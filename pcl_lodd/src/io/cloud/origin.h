#pragma once

#include "io/cloud/cloud.h"

namespace pcl::lodd::detail {

/// A round position near the middle of a box; zero if floats serve the box as well without one.
Eigen::Vector3d originFor(const Eigen::Vector3d& low, const Eigen::Vector3d& high, const Crs& crs);

/// Asks the writers for float coordinates, and chooses their origin unless the cloud has one.
void useFloats(Cloud& cloud);

/// Turns x, y and z into floats about the cloud's origin, if it has one, and with them the other
/// fields that PCL's point types hold as floats.
void subtractOrigin(Cloud& cloud);
/// Gives a cloud that was stored about an origin its true coordinates, as doubles.
void addOrigin(Cloud& cloud);

/// The comment that records the origin in a header, after `marker`; empty if there is no origin.
std::string originComment(const Cloud& cloud, const std::string& marker);
/// Sets the origin from such a comment's text. False, with the cloud as it was, for any other.
bool parseOriginComment(std::string_view text, Cloud& cloud);

/// What PCL's users should know of the coordinates as PCD or PLY will hold them; or else empty.
std::string storageWarning(const Cloud& cloud);

}  // namespace pcl::lodd::detail
