#include "picture/edge_distance.h"

namespace pcl::lodd::picture {

EdgeDistance::EdgeDistance(const std::vector<Trace>& traces, bool from_above)
    : from_above_(from_above) {
  // A traced line's steps are about a spacing, and this many pieces place it to a sixth of that.
  constexpr std::size_t kPiecesInStep = 3;
  // A fitted shape has few steps, so its pieces go by its whole length.
  constexpr std::size_t kFewestPieces = 200;
  Positions middles;
  for (const Trace& trace : traces) {
    float length = 0;
    for (std::size_t i = 1; i < trace.line.size(); ++i) {
      length += (trace.line[i] - trace.line[i - 1]).norm();
    }
    const float piece = length / std::max(kFewestPieces, kPiecesInStep * trace.line.size());
    for (std::size_t i = 1; piece > 0 && i < trace.line.size(); ++i) {
      const Eigen::Vector3f step = trace.line[i] - trace.line[i - 1];
      const int pieces = static_cast<int>(std::ceil(step.norm() / piece));
      for (int j = 0; j < pieces; ++j) {
        middles.emplace_back(trace.line[i - 1] + step * (j + 0.5F) / pieces);
        if (from_above) middles.back().z() = 0;
        halves_.push_back(step.norm() / pieces / 2);
      }
    }
  }
  if (!middles.empty()) tree_.emplace(detail::Points::ofLocal(detail::asRows(middles)));
}

float EdgeDistance::operator()(Eigen::Vector3f position, float limit) const {
  if (!tree_) return limit;
  if (from_above_) position.z() = 0;
  // A piece's middle is farther than its nearest point, so the search goes beyond the limit.
  const detail::Neighbour nearest = tree_->closest(position, 4 * limit * limit);
  if (nearest.id == detail::kNoPointId) return limit;
  const float half = halves_[tree_->row(nearest.id)];
  return std::min(limit, std::sqrt(std::max(nearest.squared_distance - half * half, 0.0F)));
}

}  // namespace pcl::lodd::picture
