#pragma once

#include <pcl/lodd/detail/search_index.h>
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
  /// The rows of the input to answer for, if not all.
  std::optional<std::vector<int>> indices = {};
  /// Above 0 for a radius search.
  double radius = 0;
  /// The index of the Feature's LoDDKdTree over the surface; null if it has another search.
  const SearchIndex* index = nullptr;
  /// That other search: the surface's rows near a row of the input or of the surface, `count` of
  /// them or within the radius.
  std::function<void(bool of_surface, int row, int count, std::vector<int>& found)> search = {};
  /// False if the output has no use for scores and loop ids, so that the loops or their shapes can
  /// wait until they are asked for.
  bool needs_scores = true;
  /// Where the Feature keeps its memory from one call to the next.
  std::shared_ptr<BufferPool>* buffers = nullptr;

  bool onSurface() const { return input.data() == surface.data(); }
};

/// A result without its points and loops.
inline Result verdictOf(Result result) {
  result.scores = std::vector<float>();
  result.classes = std::vector<PointClass>();
  result.loop_ids = std::vector<int>();
  result.face_ids = std::vector<int>();
  return result;
}

struct FeatureAnswer {
  /// One entry for each index, and no loops.
  Result points;
  std::shared_future<std::vector<Loop>> loops;
};

/// Throws std::invalid_argument for bad parameters, and std::runtime_error if the search fails.
FeatureAnswer answer(const FeatureTask& task);

}  // namespace pcl::lodd::detail
