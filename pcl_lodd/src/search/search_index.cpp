#include <pcl/lodd/detail/search_index.h>

#include <algorithm>

#include "core/statistics.h"
#include "search/site_tree.h"

namespace pcl::lodd::detail {

struct SearchIndex::State {
  State(const MatrixRef<float>& points, std::vector<int> chosen)
      : frame(points), tree(frame), rows(std::move(chosen)) {}

  /// Lists the sites' rows, up to `most` of them.
  void report(const std::vector<Neighbour>& sites, std::size_t most, std::vector<int>& found,
              std::vector<float>& squared_distances) const {
    for (const Neighbour& neighbour : sites) {
      for (std::uint32_t copy = 0; copy < tree.copies(neighbour.site) && found.size() < most;
           ++copy) {
        const std::uint32_t row = tree.row(neighbour.site, copy);
        found.push_back(rows.empty() ? static_cast<int>(row) : rows[row]);
        squared_distances.push_back(
            static_cast<float>(neighbour.squared_distance / square(frame.scale())));
      }
    }
  }

  /// Used only to convert positions once the tree is built.
  Points frame;
  SiteTree tree;
  std::vector<int> rows;
};

SearchIndex::SearchIndex(const MatrixRef<float>& points, const std::vector<int>* rows)
    : state_(rows == nullptr
                 ? std::make_shared<State>(points, std::vector<int>())
                 : std::make_shared<State>(Matrix<float>(points(*rows, Eigen::all)), *rows)) {}

void SearchIndex::nearest(const Eigen::Vector3f& query, int count, std::vector<int>& rows,
                          std::vector<float>& squared_distances) const {
  if (count <= 0 || !query.allFinite()) return;
  thread_local std::vector<Neighbour> sites;
  state_->tree.nearest(state_->frame.toLocal(query.cast<double>()), count, sites);
  state_->report(sites, count, rows, squared_distances);
}

void SearchIndex::within(const Eigen::Vector3f& query, double radius, unsigned most,
                         std::vector<int>& rows, std::vector<float>& squared_distances) const {
  if (!(radius >= 0) || !query.allFinite()) return;
  thread_local std::vector<Neighbour> sites;
  const auto squared_radius = static_cast<float>(square(radius * state_->frame.scale()));
  state_->tree.within(state_->frame.toLocal(query.cast<double>()), squared_radius, sites);
  // PCL's tree leaves out the points exactly at the radius.
  eraseIf(sites, [&](const Neighbour& site) { return site.squared_distance >= squared_radius; });
  std::sort(sites.begin(), sites.end());
  state_->report(sites, most > 0 ? most : SIZE_MAX, rows, squared_distances);
}

}  // namespace pcl::lodd::detail
