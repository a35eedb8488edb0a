#pragma once

#include <functional>
#include <memory>
#include <thread>

namespace pcl::lodd::detail {

/// Is told the share of a stage that is done, from any thread. It may be empty.
using Progress = std::function<void(double)>;

/// The progress of a stage that takes the whole from share `from` to share `to`.
inline Progress stageOf(const Progress& whole, double from, double to) {
  if (!whole) return {};
  return [=](double share) { whole(from + (to - from) * share); };
}

/// Passes on only what this thread reports, and only while the share rises.
inline Progress onThisThread(const Progress& user) {
  if (!user) return {};
  return [user, thread = std::this_thread::get_id(),
          last = std::make_shared<double>(-1)](double share) {
    if (std::this_thread::get_id() == thread && share > *last) user(*last = share);
  };
}

inline void advance(const Progress& progress, std::size_t done, std::size_t total) {
  if (progress) progress(static_cast<double>(done) / static_cast<double>(total));
}

}  // namespace pcl::lodd::detail
