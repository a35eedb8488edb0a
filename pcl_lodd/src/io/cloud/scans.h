#pragma once

#include <Eigen/Geometry>

#include "io/cloud/cloud.h"

namespace pcl::lodd::detail {

/// Makes a scanner's position and axes the cloud's viewpoint.
void setViewpoint(Cloud& scan, const Eigen::Affine3d& pose);

/// Whether a pose turns nothing. Programs write such a pose to keep the stored coordinates small,
/// so it is no scanner's unless the scan has a grid or angles.
bool onlyShifts(const Eigen::Affine3d& pose);

/// Moves x, y and z into the file's frame, as doubles, and turns any normals with them.
void applyPose(Cloud& scan, const Eigen::Affine3d& pose);

/// Throws FormatError if rows of this size would take far more memory than the file that they come
/// from. Constant and absent fields cost a file nothing, so its size alone sets no limit.
void requireProportion(std::size_t rows, std::size_t row_size, std::size_t file_size);

/// A file's only scan as it is; or else all their rows, unorganised and with no viewpoint, and the
/// field `scan`, which numbers them from 0. Where a scan lacks a field, that is NaN or 0.
Cloud joinScans(std::vector<Cloud> scans, std::size_t file_size);

}  // namespace pcl::lodd::detail
