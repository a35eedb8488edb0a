// What the viewer and the page draw, and from where, without a window.
#include <gtest/gtest.h>
#include <pcl/lodd/detect.h>

#include "core/points.h"
#include "io/crs/crs.h"
#include "picture/hole_view.h"
#include "picture/levels.h"
#include "support/shapes.h"
#include "viewer/layout.h"

namespace pcl::lodd::test {
namespace {

using Eigen::Vector2d;
using Eigen::Vector3d;

struct Drawn {
  explicit Drawn(const Points3& cloud, View view = View::automatic)
      : points(matrixOf(cloud)), frame(points, {}) {
    Options options;
    options.view = view;
    const Result result = detect(points, options);
    const auto path_of = [&](const Loop& loop) {
      Points3 path;
      for (const int row : loop.indices) path.push_back(cloud[row]);
      return path;
    };
    traces = picture::tracesOf(result.loops, path_of, frame);
    splats = picture::splatsOf(frame.toScene(MatrixRef<double>(points)));
    first = firstView(splats, traces, result.view, Vector3d::Zero(), frame);
    keepOutOfGaps(splats.list, traces, first);
  }

  const picture::Trace& holeNear(const Vector3d& place) const {
    const auto distance = [&](const picture::Trace& trace) {
      return (trace.centre.cast<double>() - frame.toScene(place)).norm();
    };
    return *std::min_element(traces.begin(), traces.end(), [&](const auto& a, const auto& b) {
      return distance(a) < distance(b);
    });
  }

  bool hides(const picture::Shot& shot, const Vector3d& place, const Vector3d& normal) const {
    return shot.cut.hides(frame.toScene(place).cast<float>(), normal.cast<float>(),
                          shot.pose.eye());
  }

  Matrix<double> points;
  picture::Frame frame;
  std::vector<picture::Trace> traces;
  picture::Splats splats;
  picture::FirstView first;
};

/// The six faces of a box from (10, 10, 0), with the three holes in the face at the greatest x.
Points3 boxOf(const Vector3d& size) {
  Random random(1);
  Points3 points;
  for (int face = 0; face < 6; ++face) {
    const Points2 places = randomSquare(4000, random);
    for (const Vector2d& place : face == 3 ? drilled(places) : places) {
      Vector3d unit;
      unit[face % 3] = face < 3 ? 0 : 1;
      unit[(face + 1) % 3] = place.x();
      unit[(face + 2) % 3] = place.y();
      points.emplace_back(Vector3d(10, 10, 0) + unit.cwiseProduct(size));
    }
  }
  return points;
}

TEST(Splats, LieInTheSurfaceCoverItAndLeaveASlitOpen) {
  // A grid of unit spacing, without two columns along a part of its middle.
  Points3 grid;
  for (const Vector2d& place : gridSquare(81, 81)) {
    const Vector2d at = (80 * place).array().round();
    if (at.x() < 40 || at.x() > 41 || std::abs(at.y() - 40) > 20) {
      grid.emplace_back(at.x(), 0.6 * at.y(), 0.8 * at.y());
    }
  }
  const Drawn drawn(grid, View::surface);
  ASSERT_EQ(drawn.splats.list.size(), grid.size());
  for (std::size_t i = 0; i < grid.size(); ++i) {
    const Vector3d& point = grid[drawn.splats.rows[i]];
    const double radius = drawn.splats.list[i].radius() * drawn.frame.scale();
    const double aside = std::abs(point.x() - 40.5), along = std::abs(point.z() / 0.8 - 40);
    EXPECT_GT(std::abs(drawn.splats.list[i].normal().dot(Eigen::Vector3f(0, 0.8, -0.6))), 0.99);
    EXPECT_LT(radius, 1.6);
    // The missing columns stand half a spacing from the slit's middle.
    EXPECT_TRUE(along > 18 || aside - radius > 0.5) << point.transpose();
    EXPECT_TRUE(aside < 4 || aside > 37 || along > 37 || radius > M_SQRT1_2) << point.transpose();
  }
}

TEST(Splats, FindThePlaneOfScanLinesThatAreFarApart) {
  const Drawn drawn(
      lifted(gridSquare(2000, 20), [](const Vector2d& at) { return Vector3d(at.x(), 3, at.y()); }));
  for (const picture::Splat& splat : drawn.splats.list)
    ASSERT_GT(std::abs(splat.normal().y()), 0.99);
}

TEST(Traces, FollowTheEdgeWhereTheSurfaceBendsAwayFromTheFigureButNotItsNoise) {
  Loop hole;
  hole.shape = {ShapeType::circle, Vector3d::Zero(), Vector3d::UnitX(), Vector3d::UnitZ(), 2, 2, 0};
  const Points3 none;
  const picture::Frame frame(detail::asRows(none), {});
  const auto highest = [&](int waves) {
    Points3 path;
    for (int i = 0; i < 100; ++i) {
      const double angle = 2 * M_PI * i / 100;
      path.emplace_back(std::cos(angle), std::sin(angle), 0.2 * std::cos(waves * angle));
    }
    const auto traces = picture::tracesOf(
        {hole}, [&](const Loop&) { return path; }, frame);
    float top = 0;
    for (const Eigen::Vector3f& point : traces[0].line) top = std::max(top, point.z());
    return top;
  };
  EXPECT_FLOAT_EQ(highest(2), 0.2F);
  EXPECT_FLOAT_EQ(highest(50), 0);
}

TEST(FirstView, LooksStraightDownOnAirborneDataWithNorthUp) {
  const Drawn drawn(plate(5000, 1,
                          [](const Vector2d& at) {
                            return Vector3d(5e5 + 100 * at.x(), 54e5 + 100 * at.y(),
                                            300 + 40 * at.x());
                          }),
                    View::top);
  const picture::Pose& pose = drawn.first.shot.pose;
  EXPECT_GT(pose.back.z(), 0.999);
  EXPECT_GT(pose.up.y(), 0.999);
  EXPECT_LT((pose.focus - drawn.frame.toScene(Vector3d(500050, 5400050, 320))).norm(), 0.05);
}

TEST(FirstView, StandsAtACameraWithItsRowsRunningDown) {
  const Drawn drawn(depthFrame(160, 60, [](int column, int) { return column < 80 ? 1 : 4; }));
  const picture::Pose& pose = drawn.first.shot.pose;
  EXPECT_LT((pose.eye() - drawn.frame.toScene(Vector3d(0, 0, 0))).norm(), 1e-6);
  EXPECT_LT(pose.back.z(), -0.99);
  EXPECT_LT(pose.up.y(), -0.99);
}

TEST(FirstView, StandsAtASweepsSensorAndTurnsToItsHole) {
  Points3 sweep;
  for (const Vector2d& at : gridSquare(900, 40)) {
    const double azimuth = 6.27 * at.x(), rise = 0.5 * at.y() - 0.25;
    if (std::hypot(azimuth - 2, rise) < 0.1) continue;
    sweep.emplace_back(5 * std::cos(azimuth), 5 * std::sin(azimuth), 5 * rise);
  }
  const Drawn drawn(sweep, View::sensor);
  const picture::Pose& pose = drawn.first.shot.pose;
  EXPECT_LT((pose.eye() - drawn.frame.toScene(Vector3d(0, 0, 0))).norm(), 1e-6);
  EXPECT_LT(pose.back.dot(Vector3d(std::cos(2), std::sin(2), 0)), -0.98);
}

TEST(FirstView, FacesAWallThatTheOriginSeesEdgeOn) {
  const Drawn drawn(
      plate(5000, 1, [](const Vector2d& at) { return Vector3d(0.05, at.x() - 0.5, 2 + at.y()); }));
  EXPECT_GT(std::abs(drawn.first.shot.pose.back.x()), 0.9);
}

TEST(FirstView, CutsARoomsCeilingAndNearWallAndFacesTheWallWithTheHoles) {
  const Drawn room(boxOf({5, 4, 3}));
  picture::Shot shot = room.first.shot;
  EXPECT_LT(shot.pose.back.x(), -0.7);
  EXPECT_TRUE(room.hides(shot, {12, 12, 3}, Vector3d::UnitZ()));
  EXPECT_TRUE(room.hides(shot, {10, 12, 1}, Vector3d::UnitX()));
  EXPECT_FALSE(room.hides(shot, {15, 12, 2}, Vector3d::UnitX()));
  EXPECT_FALSE(room.hides(shot, {10.1, 12, 0}, Vector3d::UnitZ()));
  shot.cut = room.first.shot.cut.moved(-6);
  EXPECT_TRUE(room.hides(shot, {15, 12, 2}, Vector3d::UnitX()));
  shot.cut = room.first.shot.cut.moved(shot.cut.last_step);
  EXPECT_FALSE(room.hides(shot, {12, 12, 3}, Vector3d::UnitZ()));
  EXPECT_LT(holeView(room.holeNear({15, 11.2, 2}), room.first).pose.back.x(), -0.99);
}

TEST(FirstView, TakesNeitherAPartNorALargeBallForARoom) {
  EXPECT_FALSE(Drawn(boxOf({30, 20, 12})).first.shot.cut.inside);
  const Drawn box(boxOf({0.5, 0.4, 0.3}));
  EXPECT_FALSE(box.first.shot.cut.inside);
  EXPECT_GT(holeView(box.holeNear({10.5, 10.12, 0.2}), box.first).pose.back.x(), 0.99);
  Random random(1);
  Points3 ball = sphere(10000, random);
  for (Vector3d& point : ball) point = 3 * point + Vector3d(20, 0, 0);
  EXPECT_FALSE(Drawn(ball).first.shot.cut.inside);
}

TEST(HoleView, CutsAwayWhatStandsBeforeTheHoleAndKeepsItsSurroundings) {
  const Drawn drawn(plate(10000));
  const picture::Shot shot = holeView(drawn.holeNear({0.3, 0.68, 0}), drawn.first);
  EXPECT_GT(shot.pose.back.z(), 0.99);
  EXPECT_LT((shot.pose.focus - drawn.frame.toScene(Vector3d(0.3, 0.68, 0))).norm(), 0.01);
  EXPECT_TRUE(drawn.hides(shot, {0.43, 0.68, 0.1}, Vector3d::Zero()));
  EXPECT_FALSE(drawn.hides(shot, {0.45, 0.68, 0}, Vector3d::UnitZ()));
  EXPECT_FALSE(drawn.hides(shot, {0.6, 0.68, 0.1}, Vector3d::Zero()));
}

TEST(HoleView, CutsNoWiderThanASlitNeeds) {
  picture::Trace slit;
  slit.line = {{-1, -0.1, 0}, {1, -0.1, 0}, {1, 0.1, 0}, {-1, 0.1, 0}, {-1, -0.1, 0}};
  const picture::Shot shot = holeView(slit, picture::FirstView());
  const auto hides = [&](const Eigen::Vector3f& point) {
    return shot.cut.hides(point, Eigen::Vector3f::Zero(), shot.pose.eye());
  };
  for (const Eigen::Vector3f& corner : slit.line) {
    EXPECT_TRUE(hides(corner + Eigen::Vector3f::UnitZ()));
  }
  EXPECT_FALSE(hides({0, 0.6, 1}));
}

TEST(Levels, ThinEvenlyToTheBudgetAndDrawAllOfACloseView) {
  picture::Positions positions;
  for (const Vector2d& at : gridSquare(512, 512)) {
    positions.emplace_back(2 * at.x() - 1, 2 * at.y() - 1, 0);
  }
  picture::Splats splats = picture::splatsOf(positions);
  const std::vector<picture::Chunk> chunks = picture::chunksOf(splats);
  // The points that are drawn in each of 16 by 16 cells of the window.
  const auto drawn = [&](double zoom) {
    const Eigen::Matrix4d to_clip = Eigen::Vector4d(zoom, zoom, 1, 1).asDiagonal();
    const picture::Level level = levelFor(chunks, to_clip, 400 * zoom, 30000);
    Eigen::ArrayXXi cells = Eigen::ArrayXXi::Zero(16, 16);
    for (std::size_t run = 0; run < level.counts.size(); ++run) {
      for (int i = level.firsts[run]; i < level.firsts[run] + level.counts[run]; ++i) {
        EXPECT_EQ(splats.list[i].position, positions[splats.rows[i]]);
        const Eigen::Array3f at = 7.999F * zoom * splats.list[i].position.array() + 8;
        if (at.minCoeff() >= 0 && at.maxCoeff() < 16) ++cells(int(at.x()), int(at.y()));
      }
    }
    return cells;
  };
  const Eigen::ArrayXXi whole = drawn(1);
  EXPECT_LE(whole.sum(), 30000);
  EXPECT_GT(whole.minCoeff(), 30000 / 256 / 2);
  EXPECT_EQ(drawn(8).sum(), 64 * 64);
}

TEST(Layout, LabelsCoverNeitherEachOtherNorTheTextNorASmallHole) {
  Random random(1);
  std::vector<app::Label> labels;
  for (const Vector2d& at : randomSquare(40, random)) labels.push_back({{30, 18}, {300 * at}});
  const app::Pixels frame(Vector2d(0, 0), Vector2d(300, 300));
  std::vector<app::Pixels> seen = {{Vector2d(0, 250), Vector2d(300, 300)}};
  for (const auto& place : placeLabels(labels, frame, seen)) {
    if (!place) continue;
    EXPECT_TRUE(frame.contains(*place));
    for (const app::Pixels& other : seen) EXPECT_FALSE(place->intersects(other));
    for (const app::Label& label : labels) EXPECT_FALSE(place->contains(label.line[0]));
    seen.push_back(*place);
  }
  EXPECT_GT(seen.size(), 20U);
}

TEST(Layout, WrapsAtSpacesAndNeverWithinACharacter) {
  EXPECT_EQ(app::wrapped("one two three\nfour", 9), "one two\nthree\nfour");
  EXPECT_EQ(app::wrapped("a\u00E9\u00E9", 2), "a\u00E9\n\u00E9");
}

}  // namespace
}  // namespace pcl::lodd::test
