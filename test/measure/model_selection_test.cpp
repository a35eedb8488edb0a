#include "measure/primitive/model_selection.h"

#include <gtest/gtest.h>

namespace pcl::lodd::test {
namespace {

TEST(ModelSelection, RejectsAPrimitiveThatRunsOnPastItsLoop) {
  constexpr double kLength = 20, kWidth = 3, kBandRadius = 5;
  const Eigen::Vector2d axis(0.6, 0.8);
  for (const ShapeType type : {ShapeType::slot, ShapeType::rectangle}) {
    const detail::Primitive hole{type, {0, 0}, axis, kLength, kWidth};
    detail::Polygon loop;
    for (int i = 0; i < 48; ++i) loop.push_back(hole.pointAt(i * hole.perimeter() / 48));
    // Both long sides and one end fit exactly, and no residual shows the other end.
    const auto accepts = [&](double extra) {
      detail::PrimitiveFit fit{
          {type, extra / 2 * axis, axis, kLength + extra, kWidth}, 0, {}, 0.05};
      for (std::size_t bin = 0; bin < detail::kMaxBins; ++bin) {
        fit.bins.push_back({detail::phaseOf(bin, detail::kMaxBins), 0, 0.01});
      }
      return detail::selectModel({fit}, loop, kBandRadius, 0).has_value();
    };
    EXPECT_TRUE(accepts(0));
    EXPECT_TRUE(accepts(1));
    EXPECT_FALSE(accepts(kWidth));
    EXPECT_FALSE(accepts(5 * kLength));
  }
}

}  // namespace
}  // namespace pcl::lodd::test
