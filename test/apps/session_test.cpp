#include <gmock/gmock.h>

#include <thread>

#include "io/cloud_file.h"
#include "support/reference.h"
#include "support/scratch.h"
#include "support/shapes.h"
#include "viewer/camera.h"
#include "viewer/captions.h"
#include "viewer/keys.h"

namespace pcl::lodd::test {
namespace {

using app::Session;

detail::Cloud tableOf(const Points3& points) {
  std::ostringstream text;
  text << matrixOf(points);
  return detail::parseCloud(text.str(), ".xyz");
}

/// Types the keys, and waits for the work that they start.
void type(Session& session, const std::string& keys) {
  for (const char key : keys) press(session, key);
  while (session.busy()) {
    session.poll();
    std::this_thread::yield();
  }
}

class Viewer : public testing::Test {
 public:
  Scratch folder;
  Session session{folder.path("plate.xyz"), tableOf(plate(20000)), {}, true};
};

TEST_F(Viewer, StepsThroughTheHolesAndPassesOverTheRim) {
  for (const auto& [key, id] : {std::pair('n', 1), {'n', 2}, {'n', 3}, {'n', 1}, {'b', 3}}) {
    EXPECT_EQ(press(session, key), app::Effect::fly);
    EXPECT_EQ(session.selectedHole()->id, id);
  }
  EXPECT_THAT(status(session), testing::HasSubstr("Hole 3: circle, diameter 0.14"));
}

TEST_F(Viewer, ShowsTheResultOfTheLastOfSeveralChanges) {
  type(session, "k]..,");
  EXPECT_EQ(session.options().k, 25);
  EXPECT_NEAR(session.result().ratio, 0.1 * std::sqrt(2), 1e-12);
  EXPECT_THAT(legend(session)[1].text,
              testing::HasSubstr("lodd, k 25, ratio 0.141, sensitivity 1.41"));
}

TEST_F(Viewer, FillsTheSelectedHoleAndThenTheRest) {
  type(session, "na");
  EXPECT_EQ(loopsOfKind(session.result(), LoopKind::hole).size(), 2U);
  type(session, "a");
  EXPECT_TRUE(loopsOfKind(session.result(), LoopKind::hole).empty());
}

TEST_F(Viewer, OpensASavedResultAsItWasSaved) {
  Options options;
  options.min_diameter = 0.17;
  session.setOptions(options);
  type(session, "");
  type(session, "yy");
  EXPECT_EQ(folder.fileCount(), 2U);
  const Session saved("", detail::readCloud(folder.path("plate_lodd.ply")), {}, true);
  EXPECT_TRUE(saved.showsSavedResult());
  EXPECT_EQ(saved.result().classes, session.result().classes);
  ASSERT_EQ(saved.result().loops.size(), 3U);
  for (const Loop& loop : saved.result().loops) {
    const Loop& original = session.result().loops[loop.id];
    EXPECT_TRUE(loop.closed && loop.kind == original.kind);
    EXPECT_NEAR(loop.diameter / original.diameter, 1, 0.005);
    EXPECT_NEAR(loop.perimeter / original.perimeter, 1, 0.02);
  }
}

TEST(ViewerKeys, ClashNeitherWithEachOtherNorWithPclVisualizers) {
  std::string taken = "cefghjlmopqrsuwxCEFGHJLMOPQRSUWX+-0123456789";
  for (const app::Key& key : app::keys()) {
    EXPECT_EQ(taken.find(key.character), std::string::npos) << key.character;
    taken += key.character;
  }
}

TEST(ViewerCamera, LooksDownOnGroundInUtm) {
  const Matrix<double> ground =
      (100 * matrixOf(plate(5000))).rowwise() + Eigen::RowVector3d(5e5, 54e5, 300);
  const app::Appearance look(ground);
  const app::Pose pose = frameCloud(look, firstView(look, ground, {}, {}), 1.5);
  EXPECT_GT(pose.viewing.back.z(), 0.9);
  EXPECT_LT(pose.focus.norm(), 0.05);
}

TEST(ViewerCamera, LooksAlongACamerasAxisIntoADeepScene) {
  const Matrix<double> strip =
      matrixOf(depthFrame(160, 20, [](int column, int) { return column < 80 ? 1 : 4; }));
  EXPECT_LT(firstView(app::Appearance(strip), strip, {}, {}).back.z(), -0.9);
}

TEST(ViewerCamera, LooksDownOnARoom) {
  Points3 points = plate(5000);
  for (const Eigen::Vector3d& p : plate(5000)) points.emplace_back(p.x(), p.y(), 0.5);
  const Matrix<double> room = matrixOf(points);
  EXPECT_GT(firstView(app::Appearance(room), room, {}, {}).back.z(), 0.9);
}

TEST(ViewerCamera, FacesAWallThatTheOriginSeesEdgeOn) {
  const Matrix<double> wall = matrixOf(plate(5000, 1, [](const Eigen::Vector2d& at) {
    return Eigen::Vector3d(0.05, at.x() - 0.5, 2 + at.y());
  }));
  EXPECT_GT(std::abs(firstView(app::Appearance(wall), wall, {}, {}).back.x()), 0.9);
}

}  // namespace
}  // namespace pcl::lodd::test
