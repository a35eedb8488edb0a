#include "io/mesh/why_open.h"

#include <set>

#include "io/text/text.h"
#include "mesh/stitch.h"

namespace pcl::lodd::detail {

std::string whyOpen(const Mesh& mesh, const std::vector<Loop>& loops, const Filling& filling) {
  if (mesh.open_loops == 0) return {};
  std::set<int> chosen, joined_rows;
  bool partial = false;
  std::size_t holes = 0, rims = 0;
  for (const SkippedHole& hole : filling.skipped) chosen.insert(hole.loop_id);
  for (const HolePatch& patch : filling.patches) {
    chosen.insert(patch.loop_id);
    joined_rows.insert(patch.border.begin(), patch.border.end());
    partial = partial || isPartial(patch, loops.at(patch.loop_id));
  }
  for (const Loop& loop : loops) {
    const auto joined = [&](int row) { return joined_rows.count(row) != 0; };
    if (chosen.count(loop.id) == 0 &&
        !std::all_of(loop.indices.begin(), loop.indices.end(), joined))
      ++(loop.kind == LoopKind::hole ? holes : rims);
  }
  std::vector<std::string> reasons;
  const auto add = [&](std::size_t count, const std::string& noun, const std::string& rest) {
    if (count > 0) reasons.push_back(countOf(count, noun) + rest);
  };
  add(filling.skipped.size(), "hole", " that could not be filled");
  if (partial) reasons.emplace_back("shadows of which only the background is filled");
  add(holes, "hole", " not chosen");
  add(rims, "rim", " that only --holes would cap");
  if (reasons.empty()) reasons.emplace_back("open edges along no reported loop");
  return "It is not closed, since it has " + listOf(reasons, "and") + ".\n";
}

}  // namespace pcl::lodd::detail
