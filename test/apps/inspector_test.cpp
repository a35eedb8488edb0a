#include "ros_core/inspector.h"

#include <gmock/gmock.h>
#include <pcl/common/io.h>
#include <pcl/conversions.h>

#include "support/pcl_clouds.h"

namespace pcl::lodd::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class NodeCore : public testing::Test {
 protected:
  void send(const Points3& points, const app::Inspector::Locate& locate = {}) {
    const auto message = std::make_shared<PCLPointCloud2>();
    toPCLPointCloud2(*cloudOf(points), *message);
    inspector.take(message, locate);
  }

  std::vector<std::string> warnings;
  app::Inspector inspector{[this](const std::string& text) { warnings.push_back(text); }};
};

TEST_F(NodeCore, UsesTheSettingsThatHeldWhenTheCloudCame) {
  inspector.configure({{"min_diameter", "0.17"}, {"shapes", ""}});
  send(plate(10000));
  inspector.configure({});
  EXPECT_EQ(inspector.measurements().width, 2U);
  send(plate(10000));
  EXPECT_EQ(inspector.measurements().width, 3U);
  EXPECT_THAT(warnings, ElementsAre());
}

TEST_F(NodeCore, KeepsTheLastGoodSettingsAndWarnsOnce) {
  inspector.configure({{"min_diameter", "0.17"}});
  inspector.configure({{"viewpoint", "0,0,1"}, {"sensor_frame", "camera"}});
  inspector.configure({{"min_diameter", "wide"}});
  send({});
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("cannot both be set"), HasSubstr("is empty")));
  send(plate(10000));
  EXPECT_EQ(inspector.measurements().width, 2U);
}

TEST_F(NodeCore, TellsASkippedCloudFromOneWithNoHoles) {
  send(lifted(gridSquare(30, 30)));
  EXPECT_EQ(inspector.measurements().width, 0U);
  EXPECT_EQ(inspector.measurements().height, 1U);
  send({});
  EXPECT_TRUE(inspector.loops().empty());
  for (const auto& cloud : {inspector.measurements(), inspector.labelled(), inspector.boundary()}) {
    EXPECT_EQ(cloud.height, 0U);
    EXPECT_TRUE(cloud.data.empty());
  }
}

TEST_F(NodeCore, WaitsForATransformThatIsLateButNotForEver) {
  inspector.configure({{"sensor_frame", "/camera"}});
  for (const double side : {1, -1}) {
    send(plate(10000), [side, late = true](const std::string& frame) mutable {
      if (frame != "camera" || std::exchange(late, false)) throw std::runtime_error("not yet");
      return Eigen::Vector3d(0.5, 0.5, 2 * side);
    });
    EXPECT_NEAR(inspector.loops().at(1).normal.z(), side, 1e-3);
  }
  send(plate(10000),
       [](const std::string&) -> Eigen::Vector3d { throw std::runtime_error("no such frame"); });
  EXPECT_TRUE(inspector.loops().empty());
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("camera: no such frame")));
}

TEST(NodeTables, GiveEachFaceAndReliefWithNanForWhatIsAbsent) {
  Result result;
  result.loops.emplace_back().depth = 7;
  result.loops[0].shape.area = 5;
  const std::size_t plain = app::measurementsOf(result).fields.size();
  result.face_ids = {0};
  result.faces.resize(2);
  result.faces[1].radius = 3;
  const auto value = [](const PCLPointCloud2& table, int row, const std::string& name) {
    return table.at<float>(row, table.fields.at(getFieldIndex(table, name)).offset);
  };
  const PCLPointCloud2 holes = app::measurementsOf(result), faces = app::facesOf(result);
  EXPECT_EQ(holes.fields.size(), plain + 4);
  EXPECT_EQ(value(holes, 0, "depth"), 7);
  EXPECT_EQ(value(holes, 0, "shape_area"), 5);
  EXPECT_TRUE(std::isnan(value(holes, 0, "volume")) && std::isnan(value(faces, 0, "radius")));
  EXPECT_EQ(value(faces, 1, "radius"), 3);
  EXPECT_EQ(faces.data.size(), 2 * faces.point_step);
}

}  // namespace
}  // namespace pcl::lodd::test
