#include <pcl/lodd/detail/blend.h>

#include <algorithm>

namespace pcl::lodd::detail {
namespace {

// The jump from the hole's last row to an island's first is no length of edge, so a row's length is
// capped at this many of its shorter steps. Chosen.
constexpr double kMaxSteps = 4;
// Rows within this share of their distance are lumped together, as in Barnes-Hut. A point then
// weighs some tens of rows, however long the border is. Chosen.
constexpr double kDetail = 0.05;

}  // namespace

void Border::measure() {
  const std::size_t size = positions_.size();
  edge_ = {0};
  for (std::size_t i = 0; i < size; ++i) {
    const double before = (positions_[(i + size - 1) % size] - positions_[i]).norm();
    const double after = (positions_[(i + 1) % size] - positions_[i]).norm();
    edge_.push_back(edge_.back() + std::min(before + after, kMaxSteps * std::min(before, after)));
    travel_.push_back(i == 0 ? 0 : travel_.back() + before);
  }
}

// The weight, length over squared distance, is a disc's Poisson kernel, which keeps linear
// gradients.
Blend::Blend(const HolePatch& patch, const Border& border, std::size_t point)
    : normal_(patch.normals[point]) {
  const auto distance = [&](std::size_t i) {
    return (border.positions_[i] - patch.points[point]).norm();
  };
  const std::vector<double>& travel = border.travel_;
  std::size_t nearest = 0;
  double least = distance(0);
  for (std::size_t first = 0, end = 0; first < travel.size(); first = end) {
    const double lumped_until = travel[first] + kDetail * distance(first);
    end = first + 1;
    if (end < travel.size() && travel[end] < lumped_until) {
      end = std::lower_bound(travel.begin() + end, travel.end(), lumped_until) - travel.begin();
    }
    const std::size_t middle = (first + end) / 2;
    const double apart = distance(middle);
    rows_.push_back(patch.border[middle]);
    weights_.push_back((border.edge_[end] - border.edge_[first]) / (apart * apart));
    if (apart < least) least = apart, nearest = middle;
  }
  nearest_ = patch.border[nearest];
  nearest_normal_ = patch.border_normals[nearest];
}

}  // namespace pcl::lodd::detail
