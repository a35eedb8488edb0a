#include "paper/search/dense_search.h"

#include <limits>

#include "core/parallel.h"
#include "core/statistics.h"
#include "os/memory.h"
#include "paper/search/product_kernel.h"
#include "paper/search/row_blocks.h"

namespace pcl::lodd::detail {
namespace {

constexpr std::size_t kBlock = RowBlocks::kSize;
constexpr std::size_t kCentreSample = 63;
// Coordinates are scaled up to 2 to this power: their squares are far from both ends of a float.
constexpr int kLargestExponent = 40;
constexpr double kInfinity = std::numeric_limits<double>::infinity();

/// The candidates as centred floats, laid out for the kernel block by block.
struct Packed {
  Packed(const Matrix<double>& rows, const Matrix<double>& queries)
      : points(rows),
        blocks(rows),
        dimensions(rows.cols()),
        centre(rows.cols()),
        panels(blocks.count() * kBlock * (dimensions + 1)) {
    // The median keeps the norms, and so the rounding, small for all but the outliers.
    for (Eigen::Index axis = 0; axis < rows.cols(); ++axis) {
      centre[axis] = sampledQuantile(rows.rows(), kCentreSample, 0.5,
                                     [&](Eigen::Index row) { return rows(row, axis); });
    }
    const double extent = std::max((rows.rowwise() - centre).cwiseAbs().maxCoeff(),
                                   (queries.rowwise() - centre).cwiseAbs().maxCoeff());
    scale = extent > 0 ? std::ldexp(1.0, std::min(1000, kLargestExponent - std::ilogb(extent))) : 1;
    parallelEach(blocks.count(), 1, [&](std::size_t block) {
      for (std::size_t i = 0; i < kBlock; ++i) {
        float* column =
            &panels[(block * kBlock + i / kPanelWidth * kPanelWidth) * (dimensions + 1) +
                    i % kPanelWidth];
        const std::size_t row = blocks.rows(block)[std::min(i, blocks.size(block) - 1)];
        const double squared = write(rows.data() + row * dimensions, column, kPanelWidth);
        column[dimensions * kPanelWidth] = i < blocks.size(block)
                                               ? static_cast<float>(-squared / 2)
                                               : -std::numeric_limits<float>::infinity();
      }
    });
  }

  /// Writes a point's floats `stride` apart, and returns their squared norm.
  double write(const double* point, float* to, std::size_t stride) const {
    double squared = 0;
    for (std::size_t axis = 0; axis < dimensions; ++axis) {
      const double value = (point[axis] - centre.data()[axis]) * scale;
      to[axis * stride] = static_cast<float>(value);
      squared += value * value;
    }
    return squared;
  }

  const Matrix<double>& points;
  RowBlocks blocks;
  std::size_t dimensions;
  Eigen::RowVectorXd centre;
  double scale = 1;
  Buffer<float> panels;
};

/// One query's shortlist. Distances are squared, and in the packed scale until `rankExactly`.
class Shortlist {
 public:
  using Entry = std::pair<double, std::uint32_t>;

  Shortlist(std::size_t k, std::size_t dimensions, double squared_norm)
      : k_(k),
        squared_norm_(squared_norm),
        rounding_(static_cast<double>(dimensions + 8) * std::numeric_limits<float>::epsilon()) {}

  void add(std::uint32_t row, float closeness) {
    entries_.emplace_back(squared_norm_ - 2.0 * closeness, row);
    if (entries_.size() >= next_prune_) prune();
  }

  /// No point beyond this squared distance, true or as the kernel rounds it, can be among the k.
  double limit() const { return limit_; }
  float floor() const { return static_cast<float>(std::max(-1e37, (squared_norm_ - limit_) / 2)); }

  const std::vector<Entry>& rankExactly(const Matrix<double>& points, const double* query) {
    prune();
    const Eigen::Map<const Eigen::RowVectorXd> point(query, points.cols());
    for (Entry& entry : entries_) entry.first = (points.row(entry.second) - point).squaredNorm();
    std::sort(entries_.begin(), entries_.end());
    return entries_;
  }

 private:
  void prune() {
    if (entries_.size() < k_) return;
    std::nth_element(entries_.data(), &entries_[k_ - 1], entries_.data() + entries_.size());
    // A point at distance r from q has a norm of at most |q| + r, and its product's error is at
    // most d epsilon (|q| + |c|)^2 / 2. That is allowed for twice: for the k-th, and for the point.
    const double kth = std::max(entries_[k_ - 1].first, 0.0);
    limit_ = kth + 2 * rounding_ * square(2 * std::sqrt(squared_norm_) + std::sqrt(kth)) + 1e-30;
    entries_.erase(std::remove_if(entries_.begin(), entries_.end(),
                                  [&](const Entry& e) { return e.first > limit_; }),
                   entries_.end());
    next_prune_ = 2 * entries_.size() + 4;
  }

  std::size_t k_;
  double squared_norm_;
  double rounding_;
  double limit_ = kInfinity;
  std::size_t next_prune_ = 0;
  std::vector<Entry> entries_;
};

/// Searches for the queries of one block, through the candidates' blocks from the nearest on.
void searchBlock(const Packed& packed, const Matrix<double>& queries, const RowBlocks& query_blocks,
                 std::size_t block, bool skip_self, NeighbourGraph& graph) {
  const std::size_t d = packed.dimensions;
  const std::size_t size = query_blocks.size(block);
  const std::uint32_t* rows = query_blocks.rows(block);
  std::vector<float> floats(kBlock * d, 0);
  std::vector<Shortlist> lists;
  for (std::size_t i = 0; i < size; ++i) {
    float* to = &floats[i / kKernelQueries * kKernelQueries * d + i % kKernelQueries];
    lists.emplace_back(graph.k, d, packed.write(queries.data() + rows[i] * d, to, kKernelQueries));
  }
  std::vector<std::pair<double, std::size_t>> order(packed.blocks.count());
  for (std::size_t other = 0; other < order.size(); ++other) {
    order[other] = {
        query_blocks.squaredGap(block, packed.blocks, other) * packed.scale * packed.scale, other};
  }
  std::sort(order.begin(), order.end());

  std::vector<ProductHit> hits(kKernelQueries * kBlock + 1);
  for (const auto& [gap, other] : order) {
    bool needed = false;
    for (std::size_t first = 0; first < size; first += kKernelQueries) {
      std::array<float, kKernelQueries> floors;
      floors.fill(std::numeric_limits<float>::infinity());
      bool near = false;
      for (std::size_t i = first; i < std::min(size, first + kKernelQueries); ++i) {
        floors[i - first] = lists[i].floor();
        needed = needed || gap <= lists[i].limit();
        near = near || (gap <= lists[i].limit() &&
                        packed.blocks.squaredGap(other, queries.data() + rows[i] * d) *
                                packed.scale * packed.scale <=
                            lists[i].limit());
      }
      if (!near) continue;
      const std::size_t found =
          closePairs(&floats[first * d], floors.data(), &packed.panels[other * kBlock * (d + 1)],
                     kBlock / kPanelWidth, d, hits.data());
      for (std::size_t h = 0; h < found; ++h) {
        const std::size_t i = first + hits[h].query;
        const std::uint32_t row = packed.blocks.rows(other)[hits[h].candidate];
        if (hits[h].closeness >= lists[i].floor() && (!skip_self || row != rows[i])) {
          lists[i].add(row, hits[h].closeness);
        }
      }
    }
    if (!needed) break;
  }
  for (std::size_t i = 0; i < size; ++i) {
    const auto& nearest = lists[i].rankExactly(packed.points, queries.data() + rows[i] * d);
    for (std::size_t j = 0; j < graph.k; ++j) {
      graph.distances[rows[i] * graph.k + j] = std::sqrt(nearest.at(j).first);
      graph.indices[rows[i] * graph.k + j] = nearest[j].second;
    }
  }
}

NeighbourGraph search(const Matrix<double>& points, const Matrix<double>& queries, std::size_t k,
                      bool skip_self, const Progress& progress = {}) {
  NeighbourGraph graph(queries.rows(), k);
  if (graph.size == 0 || k == 0) return graph;
  const Packed packed(points, queries);
  const RowBlocks query_blocks = skip_self ? packed.blocks : RowBlocks(queries);

  parallelEach(query_blocks.count(), 1, [&](std::size_t block) {
    searchBlock(packed, queries, query_blocks, block, skip_self, graph);
    advance(progress, block, query_blocks.count());
  });
  return graph;
}

}  // namespace

NeighbourGraph nearestRows(const Matrix<double>& points, const Matrix<double>& queries,
                           std::size_t k) {
  return search(points, queries, std::min<std::size_t>(k, points.rows()), false);
}

NeighbourGraph nearestOtherRows(const Matrix<double>& points, std::size_t k,
                                const Progress& progress) {
  return search(points, points,
                std::min<std::size_t>(k, std::max<Eigen::Index>(points.rows(), 1) - 1), true,
                progress);
}

}  // namespace pcl::lodd::detail
