#include "boundary/trace.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "support/shapes.h"

namespace pcl::lodd::test {
namespace {

using detail::Corner;
using Rows = std::vector<detail::Row>;

/// Appends the corners of a polygon through these rows of `places`.
void addPolygon(std::vector<Corner>& corners, const Points3& places, const Rows& rows) {
  for (std::size_t i = 0; i < rows.size(); ++i) {
    Corner& corner = corners.emplace_back();
    corner.vertex = rows[i];
    corner.from = rows[(i + rows.size() - 1) % rows.size()];
    corner.to = rows[(i + 1) % rows.size()];
    corner.place = places[rows[i]];
  }
}

/// Appends a regular polygon's places, and returns their rows.
Rows addCircle(Points3& places, double x, int count) {
  Rows rows;
  for (int i = 0; i < count; ++i) {
    rows.push_back(places.size());
    places.emplace_back(x + std::cos(2 * M_PI * i / count), std::sin(2 * M_PI * i / count), 0);
  }
  return rows;
}

/// The one way to write a cycle that starts at its lowest row, and goes on to the lower neighbour.
Rows canonical(Rows rows) {
  std::rotate(rows.begin(), std::min_element(rows.begin(), rows.end()), rows.end());
  if (rows[1] > rows.back()) std::reverse(rows.begin() + 1, rows.end());
  return rows;
}

std::multiset<Rows> traced(const std::vector<Corner>& corners, bool as_walked = false) {
  std::multiset<Rows> cycles;
  for (const detail::Cycle& cycle : detail::traceCycles(corners)) {
    Rows rows;
    for (const detail::Pass& pass : cycle) rows.push_back(pass.corner->vertex);
    cycles.insert(as_walked ? rows : canonical(rows));
  }
  return cycles;
}

TEST(TraceCycles, SeparatePolygonsComeBackWholeInAnyOrderOfTheirCorners) {
  Points3 places;
  std::vector<Corner> corners;
  std::multiset<Rows> polygons;
  // The last is long enough to be linked on several threads.
  for (const int count : {3, 4, 17, 3000}) {
    const Rows rows = addCircle(places, 3.0 * static_cast<double>(polygons.size()), count);
    addPolygon(corners, places, rows);
    polygons.insert(rows);
  }
  EXPECT_EQ(traced(corners), polygons);
  const std::multiset<Rows> walked = traced(corners, true);
  Random random(1);
  for (std::size_t i = corners.size(); i > 1; --i) {
    std::swap(corners[i - 1], corners[random.below(i)]);
  }
  EXPECT_EQ(traced(corners, true), walked);
}

TEST(TraceCycles, ACornerWithAFlippedNormalIsPassedBackwards) {
  Points3 places;
  std::vector<Corner> corners;
  const Rows rows = addCircle(places, 0, 10);
  addPolygon(corners, places, rows);
  for (const int i : {2, 3, 7}) std::swap(corners[i].from, corners[i].to);
  ASSERT_EQ(traced(corners), std::multiset<Rows>{rows});
  const detail::Cycle cycle = detail::traceCycles(corners)[0];
  for (std::size_t i = 0; i < cycle.size(); ++i) {
    const Corner& corner = *cycle[i].corner;
    EXPECT_EQ(cycle[i].backwards ? corner.from : corner.to, cycle[(i + 1) % 10].corner->vertex);
  }
}

TEST(TraceCycles, AFigureOfEightPartsWhereItTouchesItself) {
  const Points3 places = {{0, 0, 0},   {1, 1, 0},  {2, 0, 0}, {1, -1, 0},
                          {-1, -1, 0}, {-2, 0, 0}, {-1, 1, 0}};
  std::vector<Corner> corners;
  addPolygon(corners, places, {0, 1, 2, 3, 0, 4, 5, 6});
  EXPECT_EQ(traced(corners), (std::multiset<Rows>{{0, 1, 2, 3}, {0, 4, 5, 6}}));
}

TEST(TraceCycles, TheEndsOfAMissingCornerAreJoinedToEachOther) {
  Points3 places;
  std::vector<Corner> corners;
  std::multiset<Rows> expected;
  for (const double x : {0.0, 3.0}) {
    Rows rows = addCircle(places, x, 20);
    addPolygon(corners, places, rows);
    corners.pop_back();
    rows.pop_back();
    expected.insert(rows);
  }
  EXPECT_EQ(traced(corners), expected);
}

TEST(TraceCycles, FewerThanThreeCornersEncloseNothing) {
  std::vector<Corner> corners;
  EXPECT_TRUE(traced(corners).empty());
  addPolygon(corners, {{0, 0, 0}, {1, 0, 0}}, {0, 1});
  EXPECT_TRUE(traced(corners).empty());
}

}  // namespace
}  // namespace pcl::lodd::test
