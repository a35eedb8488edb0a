#include "paper/cluster/density_peaks.h"

#include <cstring>
#include <limits>
#include <mutex>

#include "core/parallel.h"
#include "core/statistics.h"

namespace pcl::lodd::detail {
namespace {

// Density counts the points within this quantile of all pair distances, as in the paper.
constexpr double kCutoffShare = 0.05;
constexpr std::size_t kPieces = 32;

/// Non-negative doubles are ordered as their bits are.
std::uint64_t bitsOf(double value) {
  std::uint64_t bits = 0;
  std::memcpy(&bits, &value, sizeof bits);
  return bits;
}

std::uint64_t distanceBits(const Matrix<double>& points, Eigen::Index a, Eigen::Index b) {
  return bitsOf((points.row(a) - points.row(b)).squaredNorm());
}

/// Calls visit(a, b, distance bits) for one of kPieces equal shares of the pairs.
template <typename Visit>
void forEachPair(const Matrix<double>& points, std::size_t piece, const Visit& visit) {
  for (auto a = static_cast<Eigen::Index>(piece); a < points.rows(); a += kPieces) {
    for (Eigen::Index b = 0; b < a; ++b) visit(a, b, distanceBits(points, a, b));
  }
}

/// Sums the counts that visit(counts, a, b, distance bits) makes over all pairs.
template <typename Visit>
std::vector<std::uint64_t> countPairs(const Matrix<double>& points, std::size_t bins,
                                      const Visit& visit) {
  std::vector<std::uint64_t> total(bins, 0);
  std::mutex mutex;
  parallelEach(kPieces, 1, [&](std::size_t piece) {
    std::vector<std::uint64_t> counts(bins, 0);
    forEachPair(points, piece, [&](Eigen::Index a, Eigen::Index b, std::uint64_t bits) {
      visit(counts, a, b, bits);
    });
    const std::lock_guard lock(mutex);
    std::transform(total.begin(), total.end(), counts.begin(), total.begin(), std::plus<>());
  });
  return total;
}

/// The pair distance of a given rank, found 16 bits at a time until few pairs are left.
std::uint64_t distanceAtRank(const Matrix<double>& points, std::uint64_t rank) {
  constexpr std::uint64_t kFewPairs = 1U << 20U;
  std::uint64_t prefix = 0;
  for (int shift = 48; shift >= 0; shift -= 16) {
    const auto counts = countPairs(points, 1U << 16U,
                                   [&](auto& bins, Eigen::Index, Eigen::Index, std::uint64_t bits) {
                                     if (bits >> shift >> 16U == prefix) {
                                       ++bins[bits >> shift & 0xFFFFU];
                                     }
                                   });
    std::size_t bin = 0;
    for (; rank >= counts[bin]; ++bin) rank -= counts[bin];
    prefix = prefix << 16U | bin;
    if (counts[bin] > kFewPairs) continue;
    auto left = parallelCollect<std::vector<std::uint64_t>>(
        kPieces, 1, [&](std::size_t piece, auto& found) {
          forEachPair(points, piece, [&](Eigen::Index, Eigen::Index, std::uint64_t bits) {
            if (bits >> shift == prefix) found.push_back(bits);
          });
        });
    std::nth_element(left.data(), &left[rank], left.data() + left.size());
    return left[rank];
  }
  return prefix;
}

Eigen::ArrayXd unitRange(const Eigen::ArrayXd& values) {
  return (values - values.minCoeff()) /
         std::max(values.maxCoeff() - values.minCoeff(), std::numeric_limits<double>::min());
}

}  // namespace

Matrix<double> densityPeaks(const Matrix<double>& points, int count) {
  const Eigen::Index n = points.rows();
  if (n < 2) return points;
  const auto pairs = static_cast<double>(n) * static_cast<double>(n - 1) / 2;
  const std::uint64_t cutoff = distanceAtRank(points, std::llround(pairs * kCutoffShare));
  const auto within =
      countPairs(points, n, [&](auto& bins, Eigen::Index a, Eigen::Index b, std::uint64_t bits) {
        if (bits >= cutoff) return;
        ++bins[a];
        ++bins[b];
      });
  const std::uint64_t densest = *std::max_element(within.begin(), within.end());
  Eigen::ArrayXd density(n), separation(n);
  parallelEach(n, 64, [&](std::size_t index) {
    const auto a = static_cast<Eigen::Index>(index);
    double squared = std::numeric_limits<double>::infinity();
    if (within[a] == densest) {
      squared = (points.rowwise() - points.row(a)).rowwise().squaredNorm().maxCoeff();
    }
    for (Eigen::Index b = 0; b < n; ++b) {
      if (within[b] > within[a]) {
        squared = std::min(squared, (points.row(a) - points.row(b)).squaredNorm());
      }
    }
    density[a] = static_cast<double>(within[a]);
    separation[a] = std::sqrt(squared);
  });
  const Eigen::ArrayXd merit = unitRange(density) + unitRange(separation);
  std::vector<int> order = sequence<int>(n);
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return merit[a] > merit[b]; });
  order.resize(count);
  return points(order, Eigen::indexing::all);
}

}  // namespace pcl::lodd::detail
