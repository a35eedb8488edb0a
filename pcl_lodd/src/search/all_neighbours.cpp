#include "search/all_neighbours.h"

#include <algorithm>
#include <limits>

#include "core/parallel.h"
#include "search/select_nearest.h"

namespace pcl::lodd::detail {
namespace {

// These are chosen, and affect only the speed: whatever a guess misses is searched again.
constexpr std::size_t kLeavesPerPiece = 64;
// The squared k-NN radius varies by 1 / sqrt(k) on a random surface. At k = 20, these margins are
// 1.8 and 3.2 sigma.
constexpr float kShortlistMargin = 1.4F;
constexpr float kGatherMargin = 1.72F;
constexpr float kRegatherGrowth = 2.0F;
constexpr int kMaxGathers = 4;

/// Searches consecutive leaves, and takes each one's likely k-NN radius from the one before.
class LeafSearch {
 public:
  LeafSearch(const PointTree& tree, std::size_t k)
      : tree_(tree),
        k_(k),
        stride_(k + kPadding),
        selection_(k, 1024 + 24 * k),
        lists_(PointTree::kLeafSize * stride_) {}

  LeafNeighbours search(const PointTree::Leaf& leaf) {
    first_ = leaf.begin;
    const std::size_t count = leaf.end - leaf.begin;
    std::fill_n(knn_radius_.begin(), count, 0.0F);
    if (typical_ == 0) typical_ = searchAlone(0);
    float typical = typical_;
    for (int round = 0;
         round < kMaxGathers && gatherFor(round == 0 ? leaf.box : unsolvedBox(count), typical);
         ++round) {
      // After a good guess, too few queries are left to fill the lanes.
      if (k_ <= kMaxInLanes && 2 * unsolved(count) > count) {
        selectInLanes(selection_, tree_, leaf, lists_.data(), stride_, knn_radius_.data());
      }
      selectEach(count, typical);
      if (unsolved(count) == 0) break;
      typical *= kRegatherGrowth;
    }
    float sum = 0;
    for (std::size_t i = 0; i < count; ++i)
      sum += knn_radius_[i] > 0 ? knn_radius_[i] : searchAlone(i);
    typical_ = sum / static_cast<float>(count);
    return {first_, count, k_, stride_, lists_.data(), knn_radius_.data()};
  }

 private:
  std::size_t unsolved(std::size_t count) const {
    return std::count(knn_radius_.begin(), knn_radius_.begin() + count, 0.0F);
  }

  Box unsolvedBox(std::size_t count) const {
    Eigen::Array3f low = Eigen::Array3f::Constant(std::numeric_limits<float>::max());
    Eigen::Array3f high = -low;
    for (std::size_t i = 0; i < count; ++i) {
      if (knn_radius_[i] > 0) continue;
      low = low.min(position(i).array());
      high = high.max(position(i).array());
    }
    return {{low.x(), low.y(), low.z()}, {high.x(), high.y(), high.z()}};
  }

  /// Gathers the candidates of the queries in a box. False if they are too many.
  bool gatherFor(const Box& box, float typical) {
    Gathered& candidates = selection_.candidates;
    selection_.complete_within =
        std::min(kGatherMargin * typical, std::numeric_limits<float>::max());
    if (!gather(tree_, box, selection_.complete_within, candidates)) return false;
    std::fill_n(&candidates.x[candidates.size], kPadding, std::numeric_limits<float>::infinity());
    std::fill_n(&candidates.y[candidates.size], kPadding, 0.0F);
    std::fill_n(&candidates.z[candidates.size], kPadding, 0.0F);
    return true;
  }

  void selectEach(std::size_t count, float typical) {
    for (std::size_t i = 0; i < count; ++i) {
      if (knn_radius_[i] > 0) continue;
      knn_radius_[i] =
          selectNearest(selection_, position(i), kShortlistMargin * typical, &lists_[i * stride_]);
    }
  }

  float searchAlone(std::size_t i) {
    tree_.nearest(position(i), k_ + 1, found_);
    PointId* list = &lists_[i * stride_];
    for (std::size_t j = 0; j < k_; ++j) list[j] = found_[j + 1].id;
    std::sort(list, list + k_);
    return knn_radius_[i] = found_.back().squared_distance;
  }

  Eigen::Vector3f position(std::size_t i) const {
    return tree_.position(first_ + static_cast<PointId>(i));
  }

  const PointTree& tree_;
  std::size_t k_;
  std::size_t stride_;
  Selection selection_;
  Buffer<PointId> lists_;
  std::array<float, PointTree::kLeafSize> knn_radius_{};
  std::vector<Neighbour> found_;
  PointId first_ = 0;
  float typical_ = 0;
};

}  // namespace

void forEachLeaf(const PointTree& tree, std::size_t k,
                 const std::function<void(const LeafNeighbours&)>& visit,
                 const std::function<bool(const PointTree::Leaf&)>& done) {
  if (tree.size() < 2) return;
  const std::size_t grain = std::clamp<std::size_t>(tree.leafCount() / 32, 8, kLeavesPerPiece);
  parallelFor(tree.leafCount(), grain, [&](std::size_t begin, std::size_t end) {
    LeafSearch search(tree, std::min(k, tree.size() - 1));
    for (std::size_t leaf = begin; leaf < end; ++leaf) {
      if (!done || !done(tree.leaf(leaf))) visit(search.search(tree.leaf(leaf)));
    }
  });
}

}  // namespace pcl::lodd::detail
