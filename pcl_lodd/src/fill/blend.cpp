#include <pcl/lodd/detail/blend.h>

#include <algorithm>

namespace pcl::lodd::detail {
namespace {

// The step from the hole's last row to an island's first is no length of edge, so a row stands for
// at most this many of its shorter steps.
constexpr double kMostSteps = 4;

}  // namespace

// Length over squared distance is a disc's Poisson kernel, so an even gradient goes on evenly.
Blend::Blend(const HolePatch& patch, const std::vector<Eigen::Vector3d>& border, std::size_t point)
    : rows_(patch.border), weights_(border.size()) {
  const std::size_t size = border.size();
  for (std::size_t i = 0; i < size; ++i) {
    const double before = (border[(i + size - 1) % size] - border[i]).norm();
    const double after = (border[(i + 1) % size] - border[i]).norm();
    const double length = std::min(before + after, kMostSteps * std::min(before, after));
    weights_[i] = length / (border[i] - patch.points[point]).squaredNorm();
  }
  nearest_ = rows_[std::max_element(weights_.begin(), weights_.end()) - weights_.begin()];
}

}  // namespace pcl::lodd::detail
