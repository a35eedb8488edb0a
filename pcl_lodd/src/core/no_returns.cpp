#include "core/no_returns.h"

#include <algorithm>
#include <array>
#include <limits>
#include <map>

#include "core/parallel.h"
#include "core/statistics.h"

namespace pcl::lodd::detail {
namespace {

using Triple = std::array<double, 3>;
/// The number of rows at each position, in the order of the squared distance from some centre.
using NearestRows = std::map<std::pair<double, Triple>, std::size_t>;

/// The `count` distinct positions that are nearest to the centre, other than the origin.
NearestRows nearestRowsTo(const Eigen::Vector3d& centre, std::size_t count, std::size_t size,
                          const std::function<Eigen::Vector3d(std::size_t)>& position_of) {
  NearestRows nearest;
  double farthest = std::numeric_limits<double>::max();
  for (std::size_t row = 0; row < size; ++row) {
    const Eigen::Vector3d p = position_of(row);
    const double squared = (p - centre).squaredNorm();
    if (!(squared <= farthest) || p.isZero(0)) continue;
    ++nearest[{squared, {p.x(), p.y(), p.z()}}];
    if (nearest.size() > count) nearest.erase(std::prev(nearest.end()));
    if (nearest.size() == count) farthest = nearest.rbegin()->first.first;
  }
  return nearest;
}

}  // namespace

bool areNoReturns(std::size_t zeros, std::size_t size, bool from_driver,
                  const std::function<Eigen::Vector3d(std::size_t)>& position_of) {
  // The origin is off the surface if its nearest point is this many of that point's k-NN radii
  // away. Derived: the corner of a random sheet is so far from it less than once in 3^k times.
  constexpr double kApartInRadii = 2;
  constexpr std::size_t kNeighbours = 8;
  // Chosen above the number of triangles that share a vertex, in a list of triangles' corners.
  constexpr std::size_t kMostCopies = 16;
  if (zeros == 0 || (zeros == 1 && !from_driver)) return false;
  if (zeros > 1 && from_driver) return true;
  const NearestRows next = nearestRowsTo(Eigen::Vector3d::Zero(), 1, size, position_of);
  if (next.empty()) return false;
  const auto& [place, copies] = *next.begin();
  const NearestRows around =
      nearestRowsTo(Eigen::Vector3d(place.second.data()), kNeighbours + 1, size, position_of);
  const bool apart = around.size() > kNeighbours &&
                     place.first > square(kApartInRadii) * around.rbegin()->first.first;
  if (from_driver) return apart;
  // A cloud that repeats all its points repeats a true one at the origin as often.
  if (zeros <= (apart ? 1 : kMostCopies) * copies) return false;
  // Two-dimensional data may come with a column of zeros.
  for (std::size_t row = 0; row < size; ++row) {
    if (std::abs(position_of(row).z()) > 0) return true;
  }
  return false;
}

template <typename Scalar>
Returns<Scalar>::Returns(const MatrixRef<Scalar>& rows, const Sensor& sensor) : rows_(rows) {
  if (rows.cols() != 3) return;
  const auto zeros = parallelCollect<std::vector<int>>(
      rows.rows(), kLightGrain, [&](std::size_t row, std::vector<int>& found) {
        const Scalar* p = rows.data() + row * rows.outerStride();
        if (p[0] == 0 && p[1] == 0 && p[2] == 0) found.push_back(static_cast<int>(row));
      });
  const auto position_of = [&](std::size_t row) {
    const Scalar* p = rows.data() + row * rows.outerStride();
    return Eigen::Vector3d(p[0], p[1], p[2]);
  };
  if (!areNoReturns(zeros.size(), rows.rows(), sensor.width > 0, position_of)) return;
  copy_.resize(rows.rows(), 3);
  parallelEach(rows.rows(), kLightGrain, [&](std::size_t row) {
    std::copy_n(rows.data() + row * rows.outerStride(), 3, copy_.data() + 3 * row);
  });
  for (const int row : zeros) copy_.row(row).setConstant(std::numeric_limits<Scalar>::quiet_NaN());
}

template class Returns<float>;
template class Returns<double>;

}  // namespace pcl::lodd::detail
