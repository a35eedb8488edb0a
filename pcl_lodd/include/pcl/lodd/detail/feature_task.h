#pragma once

#include <pcl/lodd/matrix.h>
#include <pcl/lodd/options.h>
#include <pcl/lodd/result.h>

#include <future>

namespace pcl::lodd::detail {

class BufferPool;

/// One call of LoDDBoundaryEstimation::compute, free of point types.
struct FeatureTask {
  MatrixRef<float> input;
  MatrixRef<float> surface;
  Sensor sensor;
  Options options;
  /// The rows of the input to answer for; null for all.
  const std::vector<int>* indices = nullptr;
  /// Above 0 for a radius search.
  double radius = 0;
  /// The user's search: the surface's rows near an input row, `count` of them or within the radius.
  std::function<void(int row, int count, std::vector<int>& found)> search;
  /// False if the output has no use for scores and loop ids, so that the loops or their shapes can
  /// wait until they are asked for.
  bool needs_loop_ids = true;
  /// Where the Feature keeps its memory from one call to the next.
  std::shared_ptr<BufferPool>* buffers = nullptr;

  bool onSurface() const { return input.data() == surface.data(); }
};

struct FeatureAnswer {
  /// One entry for each index, and no loops.
  Result points;
  std::shared_future<std::vector<Loop>> loops;
};

/// Throws std::invalid_argument for bad parameters.
FeatureAnswer answer(const FeatureTask& task);

}  // namespace pcl::lodd::detail
