#pragma once

#include <array>
#include <atomic>
#include <filesystem>
#include <random>

namespace pcl::lodd::detail {

constexpr const char* kDraftPrefix = ".pcl_lodd-";

/// A new name in the target's folder.
inline std::filesystem::path draftBeside(std::filesystem::path target) {
  return target.replace_filename(kDraftPrefix + std::to_string(std::random_device()()) + ".part");
}

using DraftName = const std::filesystem::path::value_type*;

/// The drafts to remove if the process is interrupted. A signal handler may not lock, so they stand
/// in a fixed table.
inline std::array<std::atomic<DraftName>, 16> open_drafts;

inline void replaceDraft(DraftName old_draft, DraftName new_draft) {
  for (auto& slot : open_drafts) {
    DraftName expected = old_draft;
    if (slot.compare_exchange_strong(expected, new_draft)) return;
  }
}

}  // namespace pcl::lodd::detail
