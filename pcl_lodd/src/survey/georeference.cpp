#include "survey/georeference.h"

#include <set>

namespace pcl::lodd::detail {
namespace {

/// The facts about a tile's position that its WKT does not hold.
struct Place {
  PlanSum sum;
  Crs::Kind kind;
  double horizontal_unit;
  double height_unit;
  std::optional<Crs::Mercator> mercator;
  bool is_lidar;
};

std::string describe(const Crs& crs) {
  const std::string unit = crs.kind == Crs::Kind::geographic ? "degree" : crs.unitName();
  const Crs height{"", "", Crs::Kind::flat, crs.heightScale() * crs.lengthUnit()};
  return (crs.name.empty() ? "unnamed" : crs.name) + " (x and y: " + unit +
         "; z: " + height.unitName() + ")";
}

}  // namespace

void savePlace(const Journal& journal, std::size_t tile, const Cloud& cloud,
               const Matrix<double>& points) {
  const Crs& crs = cloud.crs;
  journal.save(tile, "place",
               std::vector{Place{planSumOf(points), crs.kind, crs.horizontal_unit, crs.height_unit,
                                 crs.mercator, !cloud.las.empty()}},
               crs.wkt);
}

Georeference loadPlaces(const Journal& journal, const SurveyPlan& plan, bool warns) {
  Georeference all;
  PlanSum sum = PlanSum::Zero();
  std::size_t first = 0;
  std::vector<std::size_t> unknown;
  std::set<std::tuple<std::string, double, double>> seen;
  for (std::size_t tile = 0; tile < plan.tiles.size(); ++tile) {
    const Record record = journal.load(tile, "place");
    const Place place = record.list<Place>(0).at(0);
    const std::vector<char> wkt = record.list<char>(1);
    Crs crs = crsOfWkt({wkt.data(), wkt.size()});
    std::tie(crs.kind, crs.horizontal_unit, crs.height_unit, crs.mercator) =
        std::tie(place.kind, place.horizontal_unit, place.height_unit, place.mercator);
    sum += place.sum;
    all.is_lidar = all.is_lidar || place.is_lidar;
    if (crs.kind == Crs::Kind::unknown) {
      unknown.push_back(tile);
      continue;
    }
    if (!seen.emplace(crs.wkt, crs.horizontal_unit, crs.height_unit).second) continue;
    if (all.crs.kind != Crs::Kind::unknown && !sameSystem(all.crs, crs)) {
      throw FileError(plan.tiles[tile], "its coordinate system, " + describe(crs) +
                                            ", is not that of " + plan.tiles[first] + ", " +
                                            describe(all.crs) +
                                            "; reproject it, or survey it apart");
    }
    if (all.crs.wkt.empty()) std::tie(all.crs, first) = std::tie(crs, tile);
  }
  for (const std::size_t tile : unknown) {
    if (!warns || all.crs.kind == Crs::Kind::unknown) break;
    plan.warn(plan.tiles[tile],
              "it names no coordinate system, and is taken to be in that of " + plan.tiles[first]);
  }
  all.frame = WorkFrame(all.crs, sum);
  return all;
}

}  // namespace pcl::lodd::detail
