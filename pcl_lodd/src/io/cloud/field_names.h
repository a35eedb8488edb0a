#pragma once

#include "io/cloud/cloud.h"

namespace pcl::lodd::detail {

using NormalNames = std::array<const char*, 3>;
constexpr NormalNames kPcdNormal = {"normal_x", "normal_y", "normal_z"};
constexpr NormalNames kPlyNormal = {"nx", "ny", "nz"};

std::vector<std::string> fieldNames(const Cloud& cloud);

/// Puts a number after each name that an earlier one has already.
void makeUnique(std::vector<std::string>& names);
void makeNamesUnique(Cloud& cloud);

/// Gives the cloud what readers of PCD and PLY need: fields named x, y and z, names that are one
/// word, and the format's own names for the normal.
void standardiseNames(Cloud& cloud, const NormalNames& foreign_normal, const NormalNames& normal);

}  // namespace pcl::lodd::detail
