#include <gtest/gtest.h>

#include <Eigen/Geometry>

#include "support/scratch.h"
#include "support/shapes.h"
#include "survey/survey.h"

namespace pcl::lodd::test {
namespace {

/// The points that a survey fetches from its tiles, its own included.
struct Work {
  double in_all = 0;
  /// While it detects in one tile, which is what it then holds in memory.
  double most_at_once = 0;
};

/// Flight lines of 200 by 50 spacings, side by side. Each has a hole, and is a tile.
Work workOfLines(int lines, double degrees, bool with_strays) {
  const Scratch scratch;
  Random random(1);
  const Eigen::Matrix2d turn = Eigen::Rotation2Dd(degrees * M_PI / 180).matrix();
  detail::SurveyPlan plan;
  plan.folder = scratch.path("out");
  plan.extension = ".ply";
  for (int line = 0; line < lines; ++line) {
    Points3 points(with_strays ? 1 : 0, Eigen::Vector3d::Zero());
    for (const Eigen::Vector2d& place : randomSquare(10000, random)) {
      const Eigen::Vector2d at(200 * place.x(), 50 * place.y());
      if ((at - Eigen::Vector2d(100, 25)).norm() < 8) continue;
      points.emplace_back(5e5, 54e5, 300).head<2>() += turn * (at + Eigen::Vector2d(0, 50 * line));
    }
    plan.tiles.push_back(scratch.write(
        std::to_string(line) + ".pcd",
        "VERSION 0.7\nFIELDS x y z\nSIZE 8 8 8\nTYPE F F F\nCOUNT 1 1 1\nHEIGHT 1\nWIDTH " +
            std::to_string(points.size()) + "\nPOINTS " + std::to_string(points.size()) +
            "\nDATA binary\n" +
            std::string(reinterpret_cast<const char*>(points.data()),
                        points.size() * sizeof points[0])));
  }
  Work work;
  double at_once = 0;
  plan.announce = [&](const std::string& /*step*/, std::size_t /*tile*/) { at_once = 0; };
  plan.count_fetched = [&](std::size_t count) {
    work.in_all += static_cast<double>(count);
    work.most_at_once = std::max(work.most_at_once, at_once += static_cast<double>(count));
  };
  const detail::Report report = detail::runSurvey(plan);
  EXPECT_EQ(report.loops.size(), lines + 1U);
  return work;
}

TEST(SurveyWork, AStrayInEachTileAddsNone) {
  const Work clean = workOfLines(12, 0, false), strayed = workOfLines(12, 0, true);
  EXPECT_LT(strayed.in_all, 1.05 * clean.in_all);
  EXPECT_LT(strayed.most_at_once, 1.05 * clean.most_at_once);
}

TEST(SurveyWork, GrowsInStepWithDiagonalLines) {
  // The outer lines of a survey have one neighbour less, so equal steps are compared.
  const Work few = workOfLines(5, 45, true), more = workOfLines(10, 45, true),
             most = workOfLines(15, 45, true);
  EXPECT_LT(most.in_all - more.in_all, 1.1 * (more.in_all - few.in_all));
  EXPECT_LT(more.in_all - few.in_all, 1.4 * few.in_all);
}

}  // namespace
}  // namespace pcl::lodd::test
