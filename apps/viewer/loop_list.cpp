#include "viewer/loop_list.h"

#include <algorithm>

namespace pcl::lodd::app {

bool Filter::admits(const picture::Entry& entry) const {
  return hidden.count(entry.category) == 0 && entry.size() >= least_size &&
         (!shape || (entry.loop->closed && entry.loop->shape.type == shape));
}

void LoopList::setEntries(std::vector<picture::Entry> entries) {
  all_ = std::move(entries);
  setFilter(filter_);
}

void LoopList::setFilter(Filter filter) {
  filter_ = std::move(filter);
  listed_.clear();
  std::copy_if(all_.begin(), all_.end(), std::back_inserter(listed_),
               [&](const picture::Entry& entry) { return filter_.admits(entry); });
  first_ = 0;
  select(selected() != nullptr ? selected_ : nullptr);
}

void LoopList::select(const Loop* loop) {
  selected_ = loop;
  if (const picture::Entry* entry = selected()) {
    const auto place = static_cast<int>(entry - listed_.data());
    first_ = std::clamp(first_, place - length_ + 1, place);
  }
}

const picture::Entry* LoopList::selected() const {
  for (const picture::Entry& entry : listed_) {
    if (entry.loop == selected_) return &entry;
  }
  return nullptr;
}

const Loop* LoopList::following(LoopKind kind, int step) const {
  const auto count = static_cast<int>(listed_.size());
  const int none = step > 0 ? -1 : count;
  const int from = selected_ != nullptr ? static_cast<int>(selected() - listed_.data()) : none;
  for (int i = 1; i <= count; ++i) {
    const Loop* loop = listed_[(from + i * step + count) % count].loop;
    if (loop->kind == kind) return loop;
  }
  return nullptr;
}

void LoopList::scroll(int rows) {
  first_ = std::clamp(first_ + rows, 0, static_cast<int>(listed_.size()) - inSight());
}

void LoopList::setLength(int rows) {
  length_ = rows;
  scroll(0);
}

}  // namespace pcl::lodd::app
