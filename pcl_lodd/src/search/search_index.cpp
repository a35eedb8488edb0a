#include <pcl/lodd/detail/search_index.h>

#include <algorithm>

#include <atomic>
#include <mutex>

#include "core/parallel.h"
#include "core/statistics.h"
#include "search/point_tree.h"

namespace pcl::lodd::detail {

struct SearchIndex::State {
  /// Builds the tree of these points, unless there is one.
  void buildOn(const Points& points, bool are_packed) {
    const std::lock_guard lock(mutex);
    if (built) return;
    frame = points;
    tree = std::make_shared<PointTree>(points);
    packed = are_packed;
    built = true;
  }

  /// Lists the points' rows, up to `most` of them.
  void report(const std::vector<Neighbour>& near, std::size_t most, std::vector<int>& found,
              std::vector<float>& squared_distances) const {
    for (const Neighbour& neighbour : near) {
      for (std::uint32_t copy = 0; copy < tree->copies(neighbour.id) && found.size() < most;
           ++copy) {
        const std::uint32_t row = tree->row(neighbour.id, copy);
        found.push_back(packed ? (*rows)[row] : static_cast<int>(row));
        squared_distances.push_back(
            static_cast<float>(neighbour.squared_distance / square(frame->scale())));
      }
    }
  }

  std::function<CloudRows()> source;
  std::optional<std::vector<int>> rows;
  std::mutex mutex;
  std::atomic<bool> built{false};
  /// Used only to convert positions.
  std::optional<Points> frame;
  std::shared_ptr<const PointTree> tree;
  /// Whether the tree's rows are places in `rows`.
  bool packed = false;
};

SearchIndex::SearchIndex(std::function<CloudRows()> points, std::optional<std::vector<int>> rows)
    : state_(std::make_shared<State>()) {
  state_->source = std::move(points);
  state_->rows = std::move(rows);
}

void SearchIndex::build() const {
  if (state_->built) return;
  const MatrixRef<float> all = state_->source();
  if (!state_->rows) return state_->buildOn(Points(all), false);
  const Matrix<float> chosen = all(*state_->rows, Eigen::indexing::all);
  state_->buildOn(Points(MatrixRef<float>(chosen)), true);
}

bool SearchIndex::isCurrent(const MatrixRef<float>& points) const {
  if (state_->rows || !state_->built) return !state_->rows;
  const Points now(points);
  const PointTree& tree = *state_->tree;
  if (now.size() != state_->frame->size() || now.scale() != state_->frame->scale()) return false;
  std::atomic<std::ptrdiff_t> unmatched{0};
  std::atomic<bool> moved{false};
  parallelFor(now.size(), kLightGrain, [&](std::size_t begin, std::size_t end) {
    // Each valid row counts once, and is taken off again if the tree has it.
    std::ptrdiff_t count = 0;
    for (std::size_t i = begin; i < end && !moved; ++i) {
      count += now.valid(i) ? 1 : 0;
      if (i >= tree.size()) continue;
      tree.forEachRow(i, [&](std::uint32_t row) {
        if (!now.valid(row) || now.local(row) != tree.position(i)) moved = true;
        --count;
      });
    }
    unmatched += count;
  });
  return !moved && unmatched == 0;
}

std::shared_ptr<const PointTree> SearchIndex::treeOf(const Points& points) const {
  state_->buildOn(points, false);
  return state_->packed ? std::make_shared<PointTree>(points) : state_->tree;
}

void SearchIndex::nearest(const Eigen::Vector3f& query, int count, std::vector<int>& rows,
                          std::vector<float>& squared_distances) const {
  if (count <= 0 || !query.allFinite()) return;
  build();
  thread_local std::vector<Neighbour> near;
  state_->tree->nearest(state_->frame->toLocal(query.cast<double>()), count, near);
  state_->report(near, count, rows, squared_distances);
}

void SearchIndex::within(const Eigen::Vector3f& query, double radius, unsigned most,
                         std::vector<int>& rows, std::vector<float>& squared_distances) const {
  if (!(radius >= 0) || !query.allFinite()) return;
  build();
  thread_local std::vector<Neighbour> near;
  const auto squared_radius = static_cast<float>(square(radius * state_->frame->scale()));
  state_->tree->within(state_->frame->toLocal(query.cast<double>()), squared_radius, near);
  // PCL's tree leaves out the points exactly at the radius.
  eraseIf(near, [&](const Neighbour& n) { return n.squared_distance >= squared_radius; });
  std::sort(near.begin(), near.end());
  state_->report(near, most > 0 ? most : SIZE_MAX, rows, squared_distances);
}

}  // namespace pcl::lodd::detail
