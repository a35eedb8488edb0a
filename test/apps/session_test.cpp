#include <gmock/gmock.h>
#include <pcl/lodd/io/writer.h>

#include <thread>

#include "support/reference.h"
#include "support/scratch.h"
#include "support/shapes.h"
#include "viewer/captions.h"
#include "viewer/keys.h"

namespace pcl::lodd::test {
namespace {

using app::Session;

io::Cloud tableOf(const Points3& points) {
  std::vector<io::Field> axes;
  axes.reserve(3);
  for (int i = 0; i < 3; ++i) {
    axes.push_back({{"xyz"[i]}, io::Field::Type::f64, &points[0][i], 1, false, sizeof points[0]});
  }
  return {points.size(), axes};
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

TEST_F(Viewer, ScrollsTheListToTheSelectedHoleAndNoFartherThanItsEnd) {
  session.setListLength(2);
  type(session, "b");
  EXPECT_EQ(session.firstListed(), 1);
  session.scrollList(5);
  EXPECT_EQ(session.firstListed(), 1);
  type(session, "n");
  EXPECT_EQ(session.firstListed(), 0);
  EXPECT_THAT(app::cellsOf(*session.selectedHole()),
              testing::ElementsAre("1", "circle", testing::StartsWith("0.2"), "unknown"));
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

TEST_F(Viewer, CapsTheRimThatIsChosen) {
  Random random(1);
  Points3 bowl;
  for (const Eigen::Vector3d& point : sphere(12000, random)) {
    if (point.z() < 0) bowl.push_back(point);
  }
  Session own("", tableOf(bowl), {}, true);
  type(own, "a");
  ASSERT_EQ(own.loopsOf(LoopKind::rim).size(), 1U);
  type(own, "Na");
  EXPECT_TRUE(own.result().loops.empty());
}

TEST_F(Viewer, OpensASavedResultAsItWasSaved) {
  Options options;
  options.min_diameter = 0.17;
  session.setOptions(options);
  type(session, "");
  type(session, "yy");
  EXPECT_EQ(folder.fileCount(), 2U);
  const Session saved("", io::read(folder.path("plate_lodd.ply")), {}, true);
  EXPECT_TRUE(saved.showsSavedResult());
  EXPECT_EQ(saved.result().classes, session.result().classes);
  ASSERT_EQ(saved.result().loops.size(), 3U);
  for (const Loop& loop : saved.result().loops) {
    const Loop& original = session.result().loops[loop.id];
    EXPECT_TRUE(loop.closed && loop.kind == original.kind);
    EXPECT_NEAR(loop.diameter / original.diameter, 1, 0.005);
    EXPECT_EQ(loop.indices, original.indices);
  }
}

TEST_F(Viewer, NamesTheUncheckedPointsOfASavedResultInTheLegend) {
  Result result = session.result();
  std::replace(result.classes.begin(), result.classes.end(), PointClass::interior,
               PointClass::unchecked);
  io::write(io::Report(session.report().cloud(), result), {{folder.path("a.csv")}});
  const app::Caption last = legend(Session("", io::read(folder.path("a.csv")), {}, true)).back();
  EXPECT_THAT(last.text, testing::EndsWith(" unchecked points"));
  EXPECT_EQ(last.colour, colorOf(PointClass::unchecked));
}

TEST(ViewerKeys, ClashNeitherWithEachOtherNorWithPclVisualizers) {
  std::string taken = "cefghjlmopqrsuwxCEFGHJLMOPQRSUWX+-0123456789";
  for (const app::Key& key : app::keys()) {
    EXPECT_EQ(taken.find(key.character), std::string::npos) << key.character;
    taken += key.character;
  }
}

}  // namespace
}  // namespace pcl::lodd::test
