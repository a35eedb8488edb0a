#include "score/query_scores.h"

#include "core/statistics.h"

namespace pcl::lodd::detail {

float scoreByTree(const Points& points, const PointTree& tree, const Eigen::Vector3d& position,
                  const Neighbourhood& wanted, const LoddFormula& formula, Copies copies) {
  thread_local std::vector<Neighbour> near;
  const Eigen::Vector3f local = points.toLocal(position);
  if (wanted.radius > 0) {
    const auto squared_radius = static_cast<float>(square(wanted.radius * points.scale()));
    // PCL's searches leave out the points exactly at the radius.
    tree.within(local, std::nextafter(squared_radius, 0.0F), near);
    return scoreAmong(tree, local, near, SIZE_MAX, formula, copies);
  }
  tree.nearest(local, wanted.k + 1, near);
  const bool has_copies = copies == Copies::count_each && near[0].squared_distance == 0;
  const std::size_t places = placesLeft(wanted.k, has_copies ? tree.copies(near[0].id) : 1);
  return scoreAmong(tree, local, near, places, formula, copies);
}

float scoreBySearch(const Points& points, const RowSearch& search, const Eigen::Vector3d& position,
                    const Neighbourhood& wanted, const LoddFormula& formula) {
  thread_local std::vector<int> found;
  thread_local std::vector<Eigen::Vector3d> offsets;
  std::size_t places = 0;
  // The search is repeated with a larger k while the point's duplicates crowd out its neighbours.
  for (std::size_t count = wanted.k + 1; true; count *= 2) {
    count = std::min(count, points.size());
    search(static_cast<int>(count), found);
    offsets.clear();
    for (const int row : found) {
      const Eigen::Vector3d offset = points.world(row) - position;
      if (offset.squaredNorm() > 0) offsets.push_back(offset);
    }
    places =
        wanted.radius > 0 ? offsets.size() : placesLeft(wanted.k, found.size() - offsets.size());
    if (offsets.size() >= places || found.size() < count || count == points.size()) break;
  }
  if (offsets.size() > places) {
    std::stable_sort(offsets.begin(), offsets.end(), [](const auto& a, const auto& b) {
      return a.squaredNorm() < b.squaredNorm();
    });
    offsets.resize(places);
  }
  DirectionSums sums;
  for (const Eigen::Vector3d& offset : offsets) sums.add(offset);
  return sums.score(formula);
}

}  // namespace pcl::lodd::detail
