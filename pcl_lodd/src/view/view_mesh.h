#pragma once

#include "view/view.h"

namespace pcl::lodd::detail {

/// Which 2 x 2 blocks of a view's pixels are surface. No two touch at a corner alone, so every
/// pixel is on at most one edge loop.
class ViewMesh {
 public:
  ViewMesh(const View& view, double sensitivity);

  /// Whether the block with this top left pixel is surface. Takes -1 for either.
  bool solid(std::ptrdiff_t row, std::ptrdiff_t column) const {
    return solid_[cell(row, column)] != 0;
  }
  /// Whether the pixel's ray has a neighbour at a like range.
  bool attached(std::size_t row, std::size_t column) const;

 private:
  std::size_t cell(std::ptrdiff_t row, std::ptrdiff_t column) const {
    if (column < 0 && view_.wraps) column += static_cast<std::ptrdiff_t>(view_.width);
    return (row + 1) * (view_.width + 1) + column + 1;
  }
  float range(std::ptrdiff_t row, std::ptrdiff_t column) const;
  bool joinsNext(std::ptrdiff_t row, std::ptrdiff_t column, std::size_t axis) const;
  /// Where two blocks touch at a corner alone, removes one.
  void openPinches();

  const View& view_;
  std::array<float, 2> largest_jump_{};
  /// Range noise does not shrink close to the sensor, so nearer rays are judged as if this far.
  float nearest_range_ = 0;
  /// For each pixel, whether it joins the one to its right and the one below.
  Buffer<std::uint8_t> joins_;
  std::vector<std::uint8_t> solid_;
};

}  // namespace pcl::lodd::detail
