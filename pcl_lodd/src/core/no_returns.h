// Drivers write 0 0 0 for a ray that brought no return.
#pragma once

#include <pcl/lodd/matrix.h>

#include <functional>
#include <vector>

namespace pcl::lodd::detail {

/// Whether the `zeros` rows of 0 0 0 in a 3-D cloud of `size` rows are missing returns, and not a
/// point that lies at the origin. `from_driver` is for an organised cloud or a message.
bool areNoReturns(std::size_t zeros, std::size_t size, bool from_driver,
                  const std::function<Eigen::Vector3d(std::size_t row)>& position_of);

/// A view of some rows in which the missing returns are NaN. It copies them only if they have any.
template <typename Scalar>
class Returns {
 public:
  /// The rows must outlive it.
  Returns(const MatrixRef<Scalar>& rows, const Sensor& sensor);

  bool anyMissing() const { return copy_.size() > 0; }
  MatrixRef<Scalar> rows() const { return anyMissing() ? MatrixRef<Scalar>(copy_) : rows_; }

 private:
  const MatrixRef<Scalar>& rows_;
  Matrix<Scalar> copy_;
};

}  // namespace pcl::lodd::detail
