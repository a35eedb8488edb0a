#include "picture/legend.h"

#include <pcl/lodd/overview.h>

namespace pcl::lodd::picture {
namespace {

Category categoryOfHole(const Loop& hole) {
  if (hole.relief == Relief::through) return Category::through;
  if (hole.relief == Relief::recess) return Category::recess;
  if (hole.relief == Relief::raised) return Category::raised;
  switch (hole.cause) {
    case Cause::opening:
      return Category::opening;
    case Cause::shadow:
      return Category::shadow;
    case Cause::mixed:
      return Category::mixed;
    case Cause::no_return:
      return Category::no_return;
    case Cause::unknown:
      break;
  }
  return Category::hole;
}

}  // namespace

const LegendKey& keyOf(Category category) {
  static const std::vector<LegendKey> keys = {
      {"opening", "the sensor saw through it", {214, 20, 130}},
      {"shadow", "something nearer hid it", {70, 30, 140}},
      {"mixed", "part opening, part shadow", {0, 165, 175}},
      {"no return", "no ray came back from it", {225, 165, 0}},
      {"through", "it leads through the body", {170, 0, 50}},
      {"recess", "it has a floor below the face", {120, 60, 200}},
      {"raised", "something stands in it", {100, 150, 0}},
      {"hole", "points are missing, cause unknown", colorOf(LoopKind::hole)},
      {"rim", "where a surface ends", colorOf(LoopKind::rim)},
      {"depth step", "the gap behind a near edge", {70, 70, 70}},
      {"speck", "only a few points wide", {165, 120, 85}}};
  return keys[static_cast<std::size_t>(category)];
}

const std::vector<Mark>& marks() {
  static const std::vector<Mark> table = {
      {PointClass::crease, "crease point", "where faces meet"},
      {PointClass::boundary, "boundary point", "on no loop"},
      {PointClass::stray, "stray point", "off the surface"},
      {PointClass::unchecked, "unchecked point", "may hide holes"}};
  return table;
}

double Entry::size() const {
  if (loop->depth_step) return 0;
  return loop->closed ? loop->shape.length : loop->diameter;
}

std::vector<Entry> entriesOf(const std::vector<Loop>& loops) {
  const Overview overview = overviewOf(loops);
  std::vector<Entry> entries;
  entries.reserve(loops.size());
  for (const int i : overview.holes) entries.push_back({&loops[i], categoryOfHole(loops[i])});
  for (const int i : overview.rims) entries.push_back({&loops[i], Category::rim});
  for (const int i : overview.depth_steps) entries.push_back({&loops[i], Category::depth_step});
  for (const int i : overview.specks) entries.push_back({&loops[i], Category::speck});
  return entries;
}

}  // namespace pcl::lodd::picture
