#include "boundary/marked.h"

#include "boundary/measure.h"
#include "boundary/path.h"
#include "core/statistics.h"

namespace pcl::lodd::detail {
namespace {

constexpr std::size_t kFewestPoints = 4;
// Shares of the traced contour: the least that must be marked, and the longest break in a closed
// one.
constexpr double kLeastMarked = 0.25;
constexpr double kLongestBreak = 0.25;

/// Opens a closed contour at its longest unmarked run, if that is long.
void openAtBreak(Contour& contour, const std::function<bool(Row)>& marked) {
  auto& v = contour.vertices;
  std::size_t run = 0, longest = 0, resume = 0;
  // Twice round, as the run may span the start.
  for (std::size_t i = 0; i < 2 * v.size(); ++i) {
    run = marked(v[i % v.size()].row) ? 0 : run + 1;
    if (run <= longest) continue;
    longest = run;
    resume = (i + 1) % v.size();
  }
  if (static_cast<double>(longest) <= kLongestBreak * static_cast<double>(v.size())) return;
  contour.loop.closed = false;
  std::rotate(v.data(), v.data() + resume, v.data() + v.size());
}

}  // namespace

void keepMarked(TracedBoundary& boundary, const std::function<bool(Row)>& marked) {
  std::vector<Contour> kept;
  for (Contour& contour : boundary.contours) {
    auto& v = contour.vertices;
    const auto traced = static_cast<double>(v.size());
    if (contour.loop.closed) openAtBreak(contour, marked);
    eraseIf(v, [&](const Vertex& vertex) { return !marked(vertex.row); });
    if (v.size() < kFewestPoints || static_cast<double>(v.size()) < kLeastMarked * traced) continue;
    if (contour.loop.closed) uncross(v, contour.loop.normal);
    measure(contour);
    kept.push_back(std::move(contour));
  }
  boundary = {std::move(kept), {}};
}

}  // namespace pcl::lodd::detail
