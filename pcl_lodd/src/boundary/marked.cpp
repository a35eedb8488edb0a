#include "boundary/marked.h"

#include "boundary/measure.h"
#include "boundary/tidy.h"
#include "core/statistics.h"

namespace pcl::lodd::detail {
namespace {

constexpr std::size_t kFewestPoints = 4;
// Shares of the traced outline: the least that must be marked, and the longest break in a closed
// one.
constexpr double kLeastMarked = 0.25;
constexpr double kLongestBreak = 0.25;

/// Opens a closed outline at its longest unmarked run, if that is long.
void openAtBreak(Outline& outline, const std::function<bool(Site)>& marked) {
  auto& v = outline.vertices;
  std::size_t run = 0, longest = 0, resume = 0;
  // Twice round, as the run may span the start.
  for (std::size_t i = 0; i < 2 * v.size(); ++i) {
    run = marked(v[i % v.size()].site) ? 0 : run + 1;
    if (run <= longest) continue;
    longest = run;
    resume = (i + 1) % v.size();
  }
  if (static_cast<double>(longest) <= kLongestBreak * static_cast<double>(v.size())) return;
  outline.loop.closed = false;
  std::rotate(v.data(), v.data() + resume, v.data() + v.size());
}

}  // namespace

void keepMarked(Boundary& boundary, const std::function<bool(Site)>& marked) {
  const auto shorter = [](const Outline& a, const Outline& b) {
    return a.vertices.size() < b.vertices.size();
  };
  std::vector<Outline> kept;
  for (Outline& outline : boundary.outlines) {
    auto& v = outline.vertices;
    const auto traced = static_cast<double>(v.size());
    if (outline.loop.closed) openAtBreak(outline, marked);
    eraseIf(v, [&](const Vertex& vertex) { return !marked(vertex.site); });
    if (v.size() < kFewestPoints || static_cast<double>(v.size()) < kLeastMarked * traced) continue;
    const LoopKind kind = outline.loop.kind;
    const std::vector<Outline> parts = makeSimple(std::move(outline));
    if (parts.empty()) continue;
    kept.push_back(*std::max_element(parts.begin(), parts.end(), shorter));
    measure(kept.back());
    kept.back().loop.kind = kind;
  }
  boundary = {std::move(kept), {}};
}

}  // namespace pcl::lodd::detail
