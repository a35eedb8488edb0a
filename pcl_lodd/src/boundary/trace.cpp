#include "boundary/trace.h"

#include "boundary/judge.h"
#include "boundary/link.h"
#include "boundary/tidy.h"
#include "boundary/vicinity.h"
#include "core/parallel.h"
#include "core/statistics.h"

namespace pcl::lodd::detail {
namespace {

Boundary traceAlike(std::vector<Gap> gaps) {
  std::vector<Outline> linked = linkGaps(std::move(gaps));
  std::vector<Boundary> parts(linked.size());
  // The longest first, so that no thread is left with it at the end.
  std::vector<std::size_t> order = sequence<std::size_t>(linked.size());
  std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
    return linked[a].vertices.size() > linked[b].vertices.size();
  });
  parallelEach(order.size(), 1, [&](std::size_t place) {
    const std::size_t i = order[place];
    for (Outline& simple : makeSimple(std::move(linked[i]))) judge(std::move(simple), parts[i]);
  });
  Boundary boundary;
  for (Boundary& part : parts) {
    std::move(part.outlines.begin(), part.outlines.end(), std::back_inserter(boundary.outlines));
    boundary.loose.insert(boundary.loose.end(), part.loose.begin(), part.loose.end());
  }
  return boundary;
}

}  // namespace

std::vector<Gap> collectGaps(const Surface& surface, double sensitivity) {
  constexpr std::size_t kShortestUnfinished = 3;
  std::vector<Gap> gaps = findGaps(surface, sensitivity);
  std::vector<Site> loose_ends;
  std::vector<Outline> runs = linkGaps(gaps);
  eraseIf(runs, [](const Outline& run) {
    return run.vertices.size() < (run.loop.closed ? 4 : 1) * kShortestUnfinished;
  });
  const Vicinity finished(runs);
  for (const Outline& run : runs) {
    if (run.loop.closed || finished.holdsHalfOf(run)) continue;
    loose_ends.insert(loose_ends.end(), {run.vertices.front().site, run.vertices.back().site});
  }
  const std::vector<Gap> more = findGapsFromAfar(surface, sensitivity, loose_ends);
  gaps.insert(gaps.end(), more.begin(), more.end());
  return gaps;
}

Boundary traceGaps(std::vector<Gap> gaps) {
  const auto afar =
      std::partition(gaps.begin(), gaps.end(), [](const Gap& gap) { return !gap.from_afar; });
  std::vector<Outline> more = traceAlike({afar, gaps.end()}).outlines;
  gaps.erase(afar, gaps.end());
  Boundary boundary = traceAlike(std::move(gaps));
  if (more.empty()) return boundary;
  // A loop seen from afar counts only where the close looks closed none, and replaces their scraps.
  const Vicinity known(boundary.outlines);
  eraseIf(more, [&](const Outline& outline) {
    return !outline.loop.closed || known.holdsHalfOf(outline);
  });
  const Vicinity added(more);
  eraseIf(boundary.outlines, [&](const Outline& outline) {
    return !outline.loop.closed && added.holdsHalfOf(outline);
  });
  eraseIf(boundary.loose, [&](const Vertex& vertex) { return added.holds(vertex); });
  std::move(more.begin(), more.end(), std::back_inserter(boundary.outlines));
  return boundary;
}

}  // namespace pcl::lodd::detail
