#pragma once

#include <functional>

#include "score/point_scores.h"

namespace pcl::lodd::detail {

/// The points within `radius`, in the cloud's units, if that is above 0; or else the k nearest.
struct Neighbourhood {
  std::size_t k;
  double radius;
};

/// LoDD at any one position. The tree must not be empty.
float scoreByTree(const Points& points, const PointTree& tree, const Eigen::Vector3d& position,
                  const Neighbourhood& wanted, const LoddFormula& formula, Copies copies);

/// Lists the rows near a position: `count` of them, or those within the radius.
using RowSearch = std::function<void(int count, std::vector<int>& found)>;

/// The same with a search of the user's.
float scoreBySearch(const Points& points, const RowSearch& search, const Eigen::Vector3d& position,
                    const Neighbourhood& wanted, const LoddFormula& formula);

}  // namespace pcl::lodd::detail
