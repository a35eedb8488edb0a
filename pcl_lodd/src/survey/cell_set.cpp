#include "survey/cell_set.h"

#include <limits>

namespace pcl::lodd::detail {
namespace {

// Along each axis. A surface then touches about ten thousand cells.
constexpr double kMostCells = 128;

}  // namespace

CellSet::CellSet(const Eigen::AlignedBox3d& bounds, double finest, bool from_above)
    : bounds_(bounds), origin_(bounds.min()), cells_per_unit_(0, 0, 0), counts_(1, 1, 1) {
  for (int axis = 0; axis < (from_above ? 2 : 3); ++axis) {
    const double size = bounds.sizes()[axis];
    if (!(size > 0 && std::isfinite(size))) continue;
    cells_per_unit_[axis] = 1 / std::max(finest, size / kMostCells);
    counts_[axis] = static_cast<int>(size * cells_per_unit_[axis]) + 1;
  }
  if (from_above) {
    bounds_.max().z() = std::numeric_limits<double>::max();
    bounds_.min().z() = -bounds_.max().z();
  }
  cells_.resize(counts_.prod());
}

template <typename Visit>
void CellSet::forEachCell(const Eigen::Array3i& low, const Eigen::Array3i& high,
                          const Visit& visit) const {
  for (int z = low.z(); z <= high.z(); ++z) {
    for (int y = low.y(); y <= high.y(); ++y) {
      for (int x = low.x(); x <= high.x(); ++x) visit(Eigen::Array3i(x, y, z));
    }
  }
}

void CellSet::add(const Eigen::AlignedBox3d& box) {
  if (!bounds_.intersects(box)) return;
  forEachCell(cellOf(box.min()), cellOf(box.max()),
              [&](const Eigen::Array3i& cell) { cells_[indexOf(cell)] = true; });
}

void CellSet::grow() {
  const std::vector<bool> before = cells_;
  forEachCell(Eigen::Array3i::Zero(), counts_ - 1, [&](const Eigen::Array3i& cell) {
    if (!before[indexOf(cell)]) return;
    forEachCell((cell - 1).max(0), (cell + 1).min(counts_ - 1),
                [&](const Eigen::Array3i& next) { cells_[indexOf(next)] = true; });
  });
}

bool CellSet::meets(const Eigen::AlignedBox3d& box) const {
  if (box.isEmpty() || !bounds_.intersects(box)) return false;
  bool met = false;
  forEachCell(cellOf(box.min()), cellOf(box.max()),
              [&](const Eigen::Array3i& cell) { met = met || cells_[indexOf(cell)]; });
  return met;
}

}  // namespace pcl::lodd::detail
