#include "paper/ratio.h"

#include <atomic>
#include <limits>

#include "core/disjoint_sets.h"
#include "core/parallel.h"
#include "os/memory.h"
#include "paper/baselines/components.h"

namespace pcl::lodd::detail {
namespace {

// Both are the paper's.
constexpr double kExplainedVariance = 0.8;
constexpr double kLargestRatio = 0.5;

/// The authors' code, which the published tables follow, counts the components that stay below the
/// share: one fewer than their text says.
double intrinsicDimension(const DistinctRows& rows, double count) {
  const Eigen::Map<const Eigen::Matrix<std::uint32_t, Eigen::Dynamic, 1>> copies(
      rows.copies.data(), rows.points.rows());
  const Eigen::VectorXd variances = componentVariances(rows.points, copies.cast<double>());
  double below = 0;
  double sum = 0;
  for (const double variance : variances) {
    sum += variance;
    below += sum < kExplainedVariance * variances.sum() ? 1 : 0;
  }
  return std::max(2.0, std::min(below, std::floor(std::log2(count)) + 1));
}

std::vector<double> componentSizes(const DistinctRows& rows, const NeighbourGraph& graph) {
  DisjointSets components(rows.size());
  for (std::size_t edge = 0; edge < graph.indices.size(); ++edge) {
    components.join(edge / graph.k, graph.indices[edge]);
  }
  std::vector<double> sizes(rows.size(), 0);
  for (std::size_t i = 0; i < rows.size(); ++i) sizes[components.find(i)] += rows.copies[i];
  eraseIf(sizes, [](double size) { return size == 0; });
  return sizes;
}

/// The value of the given share's rank among sign * scores. A sample brackets it, so that one
/// parallel pass leaves few values to sort.
float threshold(const std::vector<float>& scores, float sign, double ratio) {
  constexpr float kInfinity = std::numeric_limits<float>::infinity();
  constexpr std::size_t kSampleSize = 4096;
  constexpr double kLikelyMargin = 0.025;  // Three standard errors of that sample's median.
  std::vector<float> sample = {-kInfinity, kInfinity};
  for (std::size_t i = 0; i < scores.size(); i += strideFor(scores.size(), kSampleSize)) {
    if (!std::isnan(scores[i])) sample.push_back(sign * scores[i]);
  }
  for (const double margin : {kLikelyMargin, 1.0}) {
    const float low = quantile(sample, std::max(0.0, ratio - margin));
    const float high = quantile(sample, ratio + margin);
    std::atomic<std::size_t> valid{0}, below{0};
    auto between = parallelCollect<std::vector<float>>(
        pieceCount(scores.size(), kLightGrain), 1,
        [&](std::size_t piece, std::vector<float>& found) {
          std::size_t own_valid = 0, own_below = 0;
          for (std::size_t i = piece * kLightGrain;
               i < std::min(scores.size(), (piece + 1) * kLightGrain); ++i) {
            const float value = sign * scores[i];
            own_valid += std::isnan(value) ? 0 : 1;
            own_below += value < low ? 1 : 0;
            if (value >= low && value <= high) found.push_back(value);
          }
          valid += own_valid;
          below += own_below;
        });
    // 0.07 * 100 is a little above 7 in binary, and must not round up to 8.
    const auto rank =
        static_cast<std::size_t>(std::ceil(static_cast<double>(valid) * ratio * (1 - 1e-12)));
    if (rank <= below || rank > below + between.size()) continue;
    std::nth_element(between.data(), &between[rank - below - 1], between.data() + between.size());
    return between[rank - below - 1];
  }
  return -kInfinity;
}

}  // namespace

double estimateRatio(const DistinctRows& rows, const NeighbourGraph& graph, int clusters) {
  const double count = std::accumulate(rows.copies.begin(), rows.copies.end(), 0.0);
  if (rows.size() < 2) return kLargestRatio;
  const double dimension = intrinsicDimension(rows, count);
  const auto inside = [&](double size) {
    return std::pow(std::max(0.0, std::pow(size, 1 / dimension) - 2), dimension);
  };
  double interior = 0;
  if (clusters > 0) {
    interior = clusters * inside(count / clusters);
  } else {
    for (const double size : componentSizes(rows, graph)) interior += inside(size);
  }
  return std::min(kLargestRatio, 1 - interior / count);
}

Result unlabelled(std::vector<float> scores) {
  Result result;
  result.classes = pointVector(scores.size(), PointClass::interior);
  result.loop_ids = pointVector(scores.size(), -1);
  parallelEach(scores.size(), kLightGrain, [&](std::size_t row) {
    if (std::isnan(scores[row])) result.classes[row] = PointClass::invalid;
  });
  result.scores = std::move(scores);
  return result;
}

Result cutAtRatio(std::vector<float> scores, Method method, double ratio) {
  const float sign = method == Method::dcm || method == Method::ldiv ? -1.0F : 1.0F;
  const float limit = threshold(scores, sign, ratio);
  Result result = unlabelled(std::move(scores));
  result.ratio = ratio;
  parallelEach(result.scores.size(), kLightGrain, [&](std::size_t i) {
    if (sign * result.scores[i] <= limit) result.classes[i] = PointClass::boundary;
  });
  return result;
}

}  // namespace pcl::lodd::detail
