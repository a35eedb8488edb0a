#pragma once

#include "score/site_scores.h"

namespace pcl::lodd::detail {

/// Neighbours in the score that screens for boundaries. The scales in this stage are set for it.
constexpr std::size_t kScreenK = 20;

/// How a cloud's nearby parallel sheets mostly lie: beside each other, as the terraces of a depth
/// image do, or over each other, as a thin wall's faces do.
enum class Sheets { rare, beside, over };

/// A cloud's sites with their LoDD at kScreenK, and which of them float off the surface.
struct Surface {
  const Points& points;
  const SiteTree& tree;
  const SiteScores& scores;
  std::vector<std::uint8_t> stray;
  Sheets sheets = Sheets::rare;

  bool terraced() const { return sheets == Sheets::beside; }

  Surface(const Points& cloud, const SiteTree& sites, const SiteScores& screen);
};

}  // namespace pcl::lodd::detail
