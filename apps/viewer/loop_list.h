#pragma once

#include <optional>
#include <set>

#include "picture/legend.h"

namespace pcl::lodd::app {

/// Which loops are listed and drawn.
struct Filter {
  std::set<picture::Category> hidden;
  std::optional<ShapeType> shape;
  /// Compared with Entry::size().
  double least_size = 0;

  bool admits(const picture::Entry& entry) const;
};

/// The loops that pass a filter, the selected one, and the rows that are in sight.
class LoopList {
 public:
  /// Keeps the filter, and the selection if it is among them.
  void setEntries(std::vector<picture::Entry> entries);
  void setFilter(Filter filter);
  const Filter& filter() const { return filter_; }

  const std::vector<picture::Entry>& all() const { return all_; }
  const std::vector<picture::Entry>& listed() const { return listed_; }

  /// Null selects none. The list scrolls to the loop.
  void select(const Loop* loop);
  /// Null if there is none.
  const picture::Entry* selected() const;
  /// The next listed loop of a kind, or with -1 the previous. Null if there is none.
  const Loop* following(LoopKind kind, int step) const;

  /// The place of the top row, and how many rows are in sight.
  int first() const { return first_; }
  int inSight() const { return std::min(length_, static_cast<int>(listed_.size())); }
  void scroll(int rows);
  void setLength(int rows);

 private:
  std::vector<picture::Entry> all_;
  Filter filter_;
  std::vector<picture::Entry> listed_;
  const Loop* selected_ = nullptr;
  int first_ = 0;
  int length_ = 1;
};

}  // namespace pcl::lodd::app
