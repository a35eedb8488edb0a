#include <pcl/lodd/detail/search_index.h>

#include <algorithm>

#include "core/statistics.h"
#include "search/point_tree.h"

namespace pcl::lodd::detail {

struct SearchIndex::State {
  State(const MatrixRef<float>& points, std::vector<int> chosen)
      : frame(points), tree(frame), rows(std::move(chosen)) {}

  /// Lists the points' rows, up to `most` of them.
  void report(const std::vector<Neighbour>& near, std::size_t most, std::vector<int>& found,
              std::vector<float>& squared_distances) const {
    for (const Neighbour& neighbour : near) {
      for (std::uint32_t copy = 0; copy < tree.copies(neighbour.id) && found.size() < most;
           ++copy) {
        const std::uint32_t row = tree.row(neighbour.id, copy);
        found.push_back(rows.empty() ? static_cast<int>(row) : rows[row]);
        squared_distances.push_back(
            static_cast<float>(neighbour.squared_distance / square(frame.scale())));
      }
    }
  }

  /// Used only to convert positions once the tree is built.
  Points frame;
  PointTree tree;
  std::vector<int> rows;
};

SearchIndex::SearchIndex(const MatrixRef<float>& points, const std::vector<int>* rows)
    : state_(rows == nullptr
                 ? std::make_shared<State>(points, std::vector<int>())
                 : std::make_shared<State>(Matrix<float>(points(*rows, Eigen::all)), *rows)) {}

void SearchIndex::nearest(const Eigen::Vector3f& query, int count, std::vector<int>& rows,
                          std::vector<float>& squared_distances) const {
  if (count <= 0 || !query.allFinite()) return;
  thread_local std::vector<Neighbour> near;
  state_->tree.nearest(state_->frame.toLocal(query.cast<double>()), count, near);
  state_->report(near, count, rows, squared_distances);
}

void SearchIndex::within(const Eigen::Vector3f& query, double radius, unsigned most,
                         std::vector<int>& rows, std::vector<float>& squared_distances) const {
  if (!(radius >= 0) || !query.allFinite()) return;
  thread_local std::vector<Neighbour> near;
  const auto squared_radius = static_cast<float>(square(radius * state_->frame.scale()));
  state_->tree.within(state_->frame.toLocal(query.cast<double>()), squared_radius, near);
  // PCL's tree leaves out the points exactly at the radius.
  eraseIf(near, [&](const Neighbour& n) { return n.squared_distance >= squared_radius; });
  std::sort(near.begin(), near.end());
  state_->report(near, most > 0 ? most : SIZE_MAX, rows, squared_distances);
}

}  // namespace pcl::lodd::detail
