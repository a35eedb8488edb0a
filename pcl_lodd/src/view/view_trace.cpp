#include "view/view_trace.h"

#include "boundary/measure.h"
#include "core/parallel.h"
#include "view/view_mesh.h"

namespace pcl::lodd::detail {
namespace {

// In pixels. 3 x 3 missing rays leave a circle of radius 2, and 4 x 4 one of 2.5.
constexpr double kSmallestHole = 2.3;
// A shadow has no missing rays, only a jump in range; its loop must pass this many pixels.
constexpr double kShortestShadow = 40;
constexpr double kShortestRim = 20;

/// Headings are east, south, west and north in the image.
constexpr std::array<std::ptrdiff_t, 4> kColumnStep = {1, 0, -1, 0};
constexpr std::array<std::ptrdiff_t, 4> kRowStep = {0, 1, 0, -1};
using Heading = std::uint8_t;
constexpr Heading kNoHeading = 4;

struct Ring {
  std::vector<std::size_t> pixels;
  /// The same in the image's plane, not wrapped.
  Polygon path;
  /// Quarter turns toward the empty side: 4 round a hole, -4 round a rim, 0 round the sensor.
  int turns = 0;
};

/// Where the mesh's edge leaves a pixel, with the surface on its left.
Heading headingAt(const ViewMesh& mesh, std::ptrdiff_t row, std::ptrdiff_t column) {
  const std::array<bool, 4> left = {mesh.solid(row - 1, column), mesh.solid(row, column),
                                    mesh.solid(row, column - 1), mesh.solid(row - 1, column - 1)};
  for (Heading heading = 0; heading < 4; ++heading) {
    if (left[heading] && !left[(heading + 1) % 4]) return heading;
  }
  return kNoHeading;
}

/// Walks the edge from a pixel back to it, and clears the headings on the way.
Ring follow(const View& view, std::size_t start, std::vector<Heading>& headings) {
  Ring ring;
  const auto width = static_cast<std::ptrdiff_t>(view.width);
  auto row = static_cast<std::ptrdiff_t>(start) / width;
  auto column = static_cast<std::ptrdiff_t>(start) % width;

  bool cut_last = false;
  for (Heading heading = headings[start]; true;) {
    row += kRowStep[heading];
    column += kColumnStep[heading];
    const std::size_t pixel = row * width + (column % width + width) % width;
    const Heading next = std::exchange(headings[pixel], kNoHeading);
    const int turn = (next - heading + 5) % 4 - 1;
    ring.turns += turn;
    // Cutting the inner corners of stairs keeps a slanted edge's length true.
    cut_last = turn > 0 && !cut_last && pixel != start;
    if (!cut_last) {
      ring.pixels.push_back(pixel);
      ring.path.emplace_back(column, row);
    }
    heading = next;
    if (pixel == start) return ring;
  }
}

class ViewTracer {
 public:
  ViewTracer(const View& view, const Points& points, const SiteTree* tree, double sensitivity)
      : view_(view), points_(points), tree_(tree), shrink_(std::pow(sensitivity, -0.5)) {}

  std::uint32_t id(std::size_t pixel) const {
    return view_.sites.empty() ? static_cast<std::uint32_t>(pixel) : view_.sites[pixel];
  }

  Vertex vertex(std::size_t pixel) const {
    Vertex vertex;
    vertex.site = id(pixel);
    vertex.row = view_.sites.empty() ? pixel : tree_->row(vertex.site);
    vertex.position = points_.world(vertex.row);
    vertex.radius =
        view_.ranges[pixel] * std::max(view_.steps[0], view_.steps[1]) / points_.scale();
    return vertex;
  }

  void judge(const Ring& ring, std::vector<Outline>& outlines) const {
    const auto length = static_cast<double>(ring.pixels.size());
    const bool hole = ring.turns > 0;
    if (length < (hole ? 4 * kSmallestHole : kShortestRim) * shrink_) return;
    const bool wide = !hole || inscribedRadius(ring.path) >= kSmallestHole * shrink_;
    if (!wide && length < kShortestShadow * shrink_) return;
    Outline outline;
    double spacing = 0;
    for (const std::size_t pixel : ring.pixels) {
      outline.vertices.push_back(vertex(pixel));
      spacing += outline.vertices.back().radius / length;
    }
    measure(outline);
    outline.loop.kind = hole ? LoopKind::hole : LoopKind::rim;
    if (wide || outline.loop.diameter / 2 >= kSmallestHole * shrink_ * spacing) {
      outlines.push_back(std::move(outline));
    }
  }

 private:
  const View& view_;
  const Points& points_;
  const SiteTree* tree_;
  double shrink_;
};

}  // namespace

ViewBoundary traceView(const View& view, const Points& points, const SiteTree* tree,
                       double sensitivity) {
  const ViewMesh mesh(view, sensitivity);
  const ViewTracer tracer(view, points, tree, sensitivity);
  std::vector<Heading> headings(view.ranges.size());
  using Pixels = std::vector<std::size_t>;
  const auto unmeshed =
      parallelCollect<Pixels>(view.height, kImageGrain, [&](std::size_t index, Pixels& found) {
        const auto row = static_cast<std::ptrdiff_t>(index);
        for (std::ptrdiff_t column = 0; column < static_cast<std::ptrdiff_t>(view.width);
             ++column) {
          const std::size_t pixel = index * view.width + column;
          headings[pixel] = headingAt(mesh, row, column);
          if (view.ranges[pixel] > 0 && headings[pixel] == kNoHeading && !mesh.solid(row, column)) {
            found.push_back(pixel);
          }
        }
      });
  std::vector<Ring> rings;
  for (std::size_t pixel = 0; pixel < headings.size(); ++pixel) {
    if (headings[pixel] != kNoHeading) rings.push_back(follow(view, pixel, headings));
  }
  ViewBoundary result;
  result.boundary.outlines = parallelCollect<std::vector<Outline>>(
      rings.size(), 1,
      [&](std::size_t i, std::vector<Outline>& outlines) { tracer.judge(rings[i], outlines); });
  // What is left is too thin to mesh: all edge, or on its own.
  for (const std::size_t pixel : unmeshed) {
    if (mesh.attached(pixel / view.width, pixel % view.width)) {
      result.boundary.loose.push_back(tracer.vertex(pixel));
    } else {
      result.strays.push_back(tracer.id(pixel));
    }
  }
  return result;
}

}  // namespace pcl::lodd::detail
