#include <gmock/gmock.h>
#include <pcl/lodd/io/writer.h>

#include <thread>

#include "support/reference.h"
#include "support/scratch.h"
#include "support/shapes.h"
#include "viewer/captions.h"
#include "viewer/panel.h"

namespace pcl::lodd::test {
namespace {

using app::Session;
using testing::ElementsAre;
using testing::HasSubstr;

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

app::Inputs inputsOf(const Points3& points, const std::string& path = "") {
  return {{path}, [cloud = tableOf(points)](const std::string& /*path*/) { return cloud; }};
}

app::Inputs fileAt(const std::string& path) {
  return {{path}, [](const std::string& name) { return io::read(name); }};
}

/// A line for each row, with a bar after each cell.
std::string panelText(const Session& session) {
  std::string text;
  for (const app::PanelRow& row : panelOf(session)) {
    for (const app::Cell& cell : row.cells) text += cell.text + "|";
    text += "\n";
  }
  return text;
}

std::vector<int> listedIds(const Session& session) {
  std::vector<int> ids;
  for (const picture::Entry& entry : session.list.listed()) ids.push_back(entry.loop->id);
  return ids;
}

class Viewer : public testing::Test {
 public:
  Scratch folder;
  Session session{inputsOf(plate(20000), folder.path("plate.xyz")), {}};
};

TEST_F(Viewer, StepsThroughTheHolesAndPassesOverTheRim) {
  for (const auto& [key, id] : {std::pair('n', 1), {'n', 2}, {'n', 3}, {'n', 1}, {'b', 3}}) {
    EXPECT_EQ(press(session, key), app::Effect::fly);
    EXPECT_EQ(session.list.selected()->loop->id, id);
  }
  EXPECT_THAT(status(session), HasSubstr("Hole 3: circle, diameter 0.14"));
  press(session, 'B');
  EXPECT_THAT(status(session), HasSubstr("Rim 0: rectangle"));
}

TEST_F(Viewer, ScrollsTheListToTheSelectedHoleAndNoFartherThanItsEnd) {
  session.list.setLength(2);
  type(session, "b");
  EXPECT_EQ(session.list.first(), 1);
  session.list.scroll(5);
  EXPECT_EQ(session.list.first(), 2);
  type(session, "n");
  EXPECT_EQ(session.list.first(), 0);
  EXPECT_THAT(panelText(session), testing::ContainsRegex("\n1.circle.0\\.2[0-9]*.hole.\n"));
}

TEST_F(Viewer, FiltersByKindShapeAndSizeAndSaysWhatThatHides) {
  EXPECT_THAT(listedIds(session), ElementsAre(1, 2, 3, 0));
  type(session, ";;");
  EXPECT_THAT(listedIds(session), ElementsAre(0));
  type(session, ";/");
  EXPECT_THAT(listedIds(session), ElementsAre(1, 2, 3));
  // The smallest hole is 0.14 wide, and the largest 0.28.
  type(session, "b}");
  EXPECT_EQ(session.list.filter().least_size, 0.2);
  EXPECT_EQ(session.list.selected(), nullptr);
  type(session, "}");
  EXPECT_THAT(panelText(session), HasSubstr("The filter hides 3 holes, 1 rim."));
  type(session, "{{");
  EXPECT_THAT(listedIds(session), ElementsAre(1, 2, 3));
}

TEST_F(Viewer, StatesTheHolesThatTheOptionsLeaveOut) {
  Options options;
  options.max_diameter = 0.25;
  session.setOptions(options);
  type(session, "");
  EXPECT_THAT(panelText(session), HasSubstr("at most 0.25"));
}

TEST_F(Viewer, FillsNoHoleThatTheFilterHides) {
  session.list.setFilter({{}, {}, 0.17});
  type(session, "a*");
  ASSERT_EQ(session.result().loops.size(), 2U);
  EXPECT_NEAR(session.result().loops[1].diameter, 0.14, 0.01);
}

TEST_F(Viewer, DetectsAndFillsWithinChosenPointsAndTheirRepeats) {
  Points3 points = plate(20000);
  const Points3 once = points;
  points.insert(points.end(), once.begin(), once.end());
  Session own(inputsOf(points), {});
  std::vector<int> right;
  const std::vector<std::uint32_t>& rows = own.document().splats.rows;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (points[rows[i]].x() > 0.5) right.push_back(static_cast<int>(i));
  }
  own.detectWithin(own.document().rowsAt(right));
  type(own, "");
  EXPECT_EQ(own.options().surface_indices->size(), 2 * right.size());
  ASSERT_EQ(own.result().loops.size(), 2U);
  EXPECT_NEAR(own.result().loops[1].center.x(), 0.72, 0.01);
  type(own, "a");
  EXPECT_EQ(own.result().loops.size(), 1U);
}

TEST_F(Viewer, NamesAHoleThatStaysOpenByItsNewId) {
  Result result = session.result();
  result.loops[3].closed = false;
  const app::Shown shown = app::filled({session.document().cloud, result}, {}, {});
  ASSERT_EQ(shown.report.result().loops.size(), 2U);
  EXPECT_NEAR(shown.report.result().loops[1].diameter, 0.14, 0.01);
  EXPECT_THAT(shown.message, testing::EndsWith("\nHole 1 is left open: its loop is not closed."));
}

TEST_F(Viewer, ShowsTheResultOfTheLastOfSeveralChanges) {
  type(session, "k]..,");
  EXPECT_EQ(session.options().k, 25);
  EXPECT_NEAR(session.result().ratio, 0.1 * std::sqrt(2), 1e-12);
  EXPECT_THAT(panelText(session), HasSubstr("lodd, k 25, ratio 0.141, sensitivity 1.41"));
}

TEST_F(Viewer, FillsTheSelectedHoleAndThenTheRestAndUndoesEach) {
  type(session, "na");
  EXPECT_EQ(loopsOfKind(session.result(), LoopKind::hole).size(), 2U);
  type(session, "a");
  EXPECT_TRUE(loopsOfKind(session.result(), LoopKind::hole).empty());
  type(session, "A");
  EXPECT_EQ(loopsOfKind(session.result(), LoopKind::hole).size(), 2U);
  type(session, "AA");
  EXPECT_EQ(session.document().cloud.size(), plate(20000).size());
  EXPECT_THAT(listedIds(session), ElementsAre(1, 2, 3, 0));
  EXPECT_EQ(status(session), "There is no fill to undo.");
}

TEST_F(Viewer, KeepsTheMeshInStepWithAFillAndSaysWhyAMethodHasNone) {
  type(session, "T");
  EXPECT_THAT(status(session), HasSubstr("1 piece, 4 open loops"));
  type(session, "a");
  EXPECT_EQ(session.shown().meshing->mesh().open_loops, 1U);
  type(session, "d");
  EXPECT_FALSE(session.shown().meshing);
  EXPECT_THAT(status(session), HasSubstr("No mesh: "));
}

TEST_F(Viewer, CapsTheRimThatIsChosen) {
  Random random(1);
  Points3 bowl;
  for (const Eigen::Vector3d& point : sphere(12000, random)) {
    if (point.z() < 0) bowl.push_back(point);
  }
  Session own(inputsOf(bowl), {});
  type(own, "a");
  ASSERT_EQ(loopsOfKind(own.result(), LoopKind::rim).size(), 1U);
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
  const Session saved(fileAt(folder.path("plate_lodd.ply")), {});
  EXPECT_TRUE(saved.shown().saved);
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
  io::write(io::Report(session.document().cloud, result), {{folder.path("a.csv")}});
  EXPECT_THAT(panelText(Session(fileAt(folder.path("a.csv")), {})), HasSubstr("unchecked point ("));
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
