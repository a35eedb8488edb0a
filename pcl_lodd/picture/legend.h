// The colours by which people tell loops apart, and the order in which they are listed.
#pragma once

#include <pcl/lodd/color.h>

namespace pcl::lodd::picture {

/// A clear hole goes by its relief or its cause, and any other loop by its group in the Overview.
enum class Category {
  opening,
  shadow,
  mixed,
  no_return,
  through,
  recess,
  raised,
  hole,
  rim,
  depth_step,
  speck
};

struct LegendKey {
  const char* name;
  const char* meaning;
  Rgb colour;
};

const LegendKey& keyOf(Category category);

/// A class of points that are drawn as dots, and lie on no loop.
struct Mark {
  PointClass kind;
  const char* name;
  const char* meaning;
};

const std::vector<Mark>& marks();

/// A loop in a list.
struct Entry {
  const Loop* loop;
  Category category;

  bool isClearHole() const { return category <= Category::hole; }
  /// A depth step lies in no surface, so it has no inside.
  bool isTinted() const {
    return loop->kind == LoopKind::hole && loop->closed && !loop->depth_step;
  }
  /// The larger of the figures that are shown as its size; 0 if none is.
  double size() const;
};

/// Every loop, in the order of the Overview.
std::vector<Entry> entriesOf(const std::vector<Loop>& loops);

}  // namespace pcl::lodd::picture
