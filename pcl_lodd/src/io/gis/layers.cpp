#include "io/gis/layers.h"

#include <pcl/lodd/option_text.h>

#include "core/statistics.h"

namespace pcl::lodd::detail {
namespace {

// A loop that crosses itself does so between neighbouring points, and the twist encloses less than
// a square of this many of its mean sides. Unlike the spacing, those do not depend on the tiling.
constexpr double kSliverSide = 1.5;

Layer::Feature featureOf(const Region& region, const Report& report,
                         std::vector<Layer::Value> values) {
  Layer::Feature feature{{}, std::move(values)};
  for (const Polygon& ring : region.rings) {
    Layer::Ring& copy = feature.rings.emplace_back();
    for (const Eigen::Vector2d& vertex : ring) copy.push_back({vertex.x(), vertex.y()});
  }
  // Data voids are exact, and their rings never cross.
  if (report.coverage->pulse_spacing == 0 && region.area > 0) {
    const double side =
        report.loops.at(region.loop).perimeter / static_cast<double>(region.rings[0].size());
    feature.sliver_share = square(kSliverSide * side) / region.area;
  }
  return feature;
}

}  // namespace

Layer coverageLayer(const Report& report) {
  Layer layer{"coverage", {{"id", 0}, {"area", 0.0}}, {}, true};
  for (const Region& region : report.coverage->land) {
    layer.features.push_back(featureOf(region, report, {region.loop, region.area}));
  }
  return layer;
}

Layer holesLayer(const Report& report) {
  Layer layer{"holes",
              {{"id", 0},
               {"area", 0.0},
               {"diameter", 0.0},
               {"perimeter", 0.0},
               {"missing", 0.0},
               {"x", 0.0},
               {"y", 0.0},
               {"z", 0.0},
               {"at_edge", 0}},
              {}};
  if (report.has_faces) {
    layer.columns.insert(layer.columns.end(),
                         {{"face", 0}, {"relief", std::string()}, {"depth", 0.0}, {"volume", 0.0}});
  }
  for (const Region& region : report.coverage->holes) {
    const Loop& loop = report.loops.at(region.loop);
    layer.features.push_back(
        featureOf(region, report,
                  {loop.id, region.area, loop.diameter, loop.perimeter, std::round(loop.missing),
                   loop.center.x(), loop.center.y(), loop.center.z(), region.at_edge ? 1 : 0}));
    if (!report.has_faces) continue;
    std::vector<Layer::Value>& values = layer.features.back().values;
    values.emplace_back(loop.face);
    values.emplace_back(loop.relief ? nameOf(*loop.relief) : "");
    for (const auto& size : {loop.depth, loop.volume}) {
      values.emplace_back();
      if (size) values.back().emplace<double>(*size);
    }
  }
  return layer;
}

}  // namespace pcl::lodd::detail
